package plane

import (
	"testing"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
	"github.com/relayplan/relayplan/model"
)

func TestAnyPricesGiveAValidBound(t *testing.T) {
	for seed := range 60 {
		rng := scenarios.Rand(seed)
		s, added := plant(rng)
		n := newNode(firstGraph(scenarios.Frame(t, s).Problem, 0), &scratch{}, nil)
		n.seed(t.Context(), 0)
		for i := range n.lp.rows {
			n.lp.tight = append(n.lp.tight, tightRow{i, 3*rng.Float64() - 1})
		}
		if bound, _ := n.lp.certify(n.cells, len(added)); bound > float64(len(added)) {
			t.Fatalf("seed %d: bound %g for a plan of %d", seed, bound, len(added))
		}
	}
}

func TestABranchLeftOpenFailsTheTree(t *testing.T) {
	for name, c := range map[string]struct {
		outcome
		budget int
		stop   bool
	}{
		"unsettled":     {outcome{}, 9, false},
		"out of budget": {outcome{settled: true, children: []*node{{}}}, 0, false},
		"out of time":   {outcome{settled: true, children: []*node{{}}}, 9, true},
	} {
		tree := &tree{budget: c.budget}
		tree.give(c.outcome, c.stop)
		if !tree.failed {
			t.Errorf("%s: the tree counts as refuted", name)
		}
	}
}

func TestHopsThatTheCheckerForgivesAreNotRefuted(t *testing.T) {
	const hop = 1 + 9e-10
	s := &model.Scenario{Base: &model.Point{}, Relay: model.RelaySpec{Range: 1}, Relays: []model.ExistingRelay{{ID: "a", At: model.Point{X: hop}}}}
	frame := scenarios.Frame(t, s)
	direct := frame.Problem.NewLayout()
	direct.Links = []network.Link{{From: 0, To: network.Base}}
	if added, got := scenarios.Checked(t, frame, direct), briefly(t, frame.Problem, crowd(frame.Problem, 2), 0); got.Bound > added {
		t.Errorf("bound %d for a plan of %d", got.Bound, added)
	}
}
