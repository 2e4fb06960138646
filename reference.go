package relayplan

import (
	"context"
	"slices"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/stage"
)

// The effort spent on the plan that an exported program is built round. The moves of the
// large neighbourhood search are far slower.
const chainMoves, neighbourhoodMoves, graphMoves = 20000, 2000, 400

// referenceSteps plan a problem with features. They are kept apart from the methods, since
// any change to them changes the exported programs.
var referenceSteps = table{
	{Stage: "band bound"},
	{Stage: "tree bound"},
	{Stage: "cost bound"},
	{Stage: "repair cover"},
	{Stage: "repair drafts"},
	{Stage: "large neighbourhoods"},
}

// candidateReference plans a problem that only the link graph expresses, where it has no sites.
var candidateReference = table{{Stage: "open feasibility"}, {Stage: "terrain candidates"}, {Stage: "candidate plan"}}

// reference is the stage.Reference of exported programs.
type reference struct{}

func (reference) Construct(p *network.Problem, cover *network.Layout) *network.Layout {
	state := stage.NewProblemState(p, stage.Settings{})
	state.Cover = cover
	_ = stages.Run(context.Background(), state, stage.Step{Stage: "best construction"}) // it cannot fail
	return state.Best
}

func (reference) Search(ctx context.Context, frame *network.Frame, cover *network.Layout) (*stage.State, error) {
	ctx, cancel := stage.Timeless(ctx)
	defer cancel()
	state := stage.NewState(frame, stage.Settings{Threads: 1, Iterations: chainMoves})
	state.Cover = cover
	steps := table{{Stage: "best construction"}, {Stage: "chain annealing"}}
	switch {
	case onCandidates(state):
		state.Iterations = graphMoves
		state.Follow = schedules[Search].perform
		steps = candidateReference
	case cover == nil:
		state.Iterations = neighbourhoodMoves
		steps = slices.Concat(firstPhase(false), referenceSteps)
	}
	if err := stages.Run(ctx, state, steps...); err != nil {
		return nil, err
	}
	if state.Best == nil {
		return nil, stage.ErrNoPlanFound
	}
	return state, nil
}
