// Package plantest gives the tests of the proofs good plans to compare with.
package plantest

import (
	"context"

	"github.com/relayplan/relayplan/heuristics"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/stage"
)

var stages = stage.NewSet(heuristics.Stages())

func run(ctx context.Context, s *stage.State, names ...string) *network.Layout {
	for _, name := range names {
		if err := stages.Run(ctx, s, stage.Step{Stage: name}); err != nil {
			panic(err)
		}
	}
	return s.Best
}

func construct(name string, p *network.Problem) *network.Layout {
	s := stage.NewProblemState(p.Envelope(), stage.Settings{})
	s.Cover = p.NewLayout()
	return run(context.Background(), s, name)
}

// BER plans a problem without sensors by best-effort relaying.
func BER(p *network.Problem) *network.Layout { return construct("ber", p) }

// NTBF plans a problem without sensors by nearest-to-base-first.
func NTBF(p *network.Problem) *network.Layout { return construct("ntbf", p) }

// Annealed improves a plan of a plain problem by so many moves.
func Annealed(ctx context.Context, p *network.Problem, start *network.Layout, moves int) *network.Layout {
	s := stage.NewProblemState(p, stage.Settings{Iterations: moves})
	s.Best = start
	return run(ctx, s, "chain annealing")
}

// Searched returns a first plan of a problem with options, and that plan after so many
// moves of the large neighbourhood search. Both are nil if it finds none.
func Searched(ctx context.Context, p *network.Problem, moves int) (first, best *network.Layout) {
	s := stage.NewProblemState(p, stage.Settings{Seed: 1, Iterations: moves})
	s.Features |= network.Catalogue // a plain problem gets this search too
	if s.Survey().CutOff != nil {
		return nil, nil
	}
	return run(ctx, s, "repair cover"), run(ctx, s, "large neighbourhoods")
}

// Constructed is the best plan of the paper's heuristics, for a problem without sensors.
func Constructed(p *network.Problem) *network.Layout { return construct("best construction", p) }
