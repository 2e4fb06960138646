package planner

import (
	"testing"

	"github.com/relayplan/relayplan/benchmarks/generate"
	"github.com/relayplan/relayplan/internal/network"
)

func TestAdoptPairsABoundWithOurPlan(t *testing.T) {
	s, err := generate.Spec{Kind: generate.Grid}.Scenario()
	if err != nil {
		t.Fatal(err)
	}
	frame, err := NewFrame(s)
	if err != nil {
		t.Fatal(err)
	}
	// BER adds 7 relays, and the bands prove 6.
	for claimed, want := range map[int]int{1: 6, 7: 7, 8: 6} {
		plan, doubts, err := Adopt(t.Context(), frame, Outside{Claim: network.Proof{Total: claimed}}, Settings{Method: "ber"})
		if err != nil {
			t.Fatal(err)
		}
		if plan.Added != 7 || plan.LowerBound != want || (doubts != nil) != (claimed > 7) {
			t.Errorf("claim %d: added %d, bound %d, doubts %q", claimed, plan.Added, plan.LowerBound, doubts)
		}
	}
}
