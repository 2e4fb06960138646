// Package prooftest gives the tests of the heuristics lower bounds to compare with.
package prooftest

import (
	"context"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/stage"
	"github.com/relayplan/relayplan/solvers/exact"
)

var stages = stage.NewSet(exact.Stages())

func run(ctx context.Context, p *network.Problem, best *network.Layout, name string) *stage.State {
	s := stage.NewProblemState(p, stage.Settings{Threads: 2})
	s.Best = best
	if err := stages.Run(ctx, s, stage.Step{Stage: name}); err != nil {
		panic(err)
	}
	return s
}

// Band is the band bound.
func Band(p *network.Problem) int { return run(context.Background(), p, nil, "band bound").Proof.Total }

// Shell is the paper's bound for a problem without sensors.
func Shell(p *network.Problem) int {
	return run(context.Background(), p, p.NewLayout(), "second-phase bound").Proof.Shell
}

// Prove works on a proof for start, and returns its bound and its best plan.
func Prove(ctx context.Context, p *network.Problem, start *network.Layout) network.Result {
	s := run(ctx, p, start, "cell proof")
	return network.Result{Layout: s.Best, Bound: s.Proof.Total}
}
