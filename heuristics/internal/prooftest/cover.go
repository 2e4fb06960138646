package prooftest

import (
	"context"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/stage"
)

// Options tune Solve.
type Options = stage.Settings

// Solve runs the first phase, and returns its cover and its bound.
func Solve(ctx context.Context, p *network.Problem, opt Options) (network.Result, error) {
	s := stage.NewProblemState(p, opt)
	err := stages.Run(ctx, s, stage.Step{Stage: "cover"})
	return network.Result{Layout: s.Cover, Bound: s.Proof.FirstPhase}, err
}
