package relayplan

import (
	"testing"

	"github.com/relayplan/relayplan/benchmarks/generate"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/stage"
)

func TestAdoptPairsABoundWithOurPlan(t *testing.T) {
	s, err := generate.Spec{Kind: generate.Grid}.Scenario()
	if err != nil {
		t.Fatal(err)
	}
	frame, err := network.NewFrame(s)
	if err != nil {
		t.Fatal(err)
	}
	// BER adds 7 relays, and the bands prove 6.
	for claimed, want := range map[int]int{1: 6, 7: 7, 8: 6} {
		plan, doubts, err := adopt(t.Context(), frame, stage.Outside{Claim: network.Proof{Total: claimed}}, Options{Method: BER})
		if err != nil {
			t.Fatal(err)
		}
		if plan.Added != 7 || plan.LowerBound != want || (doubts != nil) != (claimed > 7) {
			t.Errorf("claim %d: added %d, bound %d, doubts %q", claimed, plan.Added, plan.LowerBound, doubts)
		}
	}
}
