package exact

import (
	"context"
	"slices"

	"github.com/relayplan/relayplan/internal/stage"
	"github.com/relayplan/relayplan/solvers/exact/internal/bounds"
	"github.com/relayplan/relayplan/solvers/exact/internal/lattice"
)

// bundled is the share of the best bound that bands around the base give, from which a plan is
// taken for a bundle of full chains. The lattice does not round their number up, and so gains nothing.
const bundled = 0.8

type bandKey struct{}

// branching holds where the lattice may beat the bounds so far.
func branching(s *stage.State) bool {
	p := s.Problem
	band := stage.Memo(s, bandKey{}, func() int {
		if !p.Routed() || !lattice.Attempts(p) {
			return -1
		}
		return bounds.Band(p)
	})
	return band >= 0 && (p.Budget > 0 || len(p.Kinds()) > 1 || float64(band) < bundled*float64(s.Proof.Total))
}

type proverKey struct{ budget float64 }

// boundOnLattice bounds the cost, and under a budget the weight that is lost. The cost is then that
// of serving as much as the incumbent.
func boundOnLattice(ctx context.Context, t *stage.Turn) error {
	p, budget := *t.Problem, t.Problem.Budget
	lost := 0.0
	if t.Best != nil {
		lost = p.Lost(t.Best)
		if lost == 0 && !slices.Contains(p.Weights, 0) { // only plans that serve all can match it
			p.Budget = 0
		}
	}
	prover := stage.Memo(t.State, proverKey{p.Budget}, func() *lattice.Prover {
		return lattice.New(&p, lattice.Options{Threads: t.Threads, Known: t.LeastCost, Lost: lost})
	})
	prover.Run(ctx, func(c *lattice.Certificate) {
		if p.Budget > 0 {
			t.RaiseLost(c.Lost(bounds.RoundDown(&p, budget)))
		}
		if budget == 0 || t.Best != nil {
			t.RaiseCost(bounds.RoundUp(&p, c.Cost(lost)))
		}
	})
	return nil
}
