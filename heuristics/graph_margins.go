package heuristics

import (
	"context"

	"github.com/relayplan/relayplan/heuristics/internal/margin"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/sitegraph"
	"github.com/relayplan/relayplan/internal/stage"
)

// strengthen gives the incumbent stronger links at the same cost.
func strengthen(ctx context.Context, t *stage.Turn) error {
	if ctx.Err() != nil {
		return nil
	}
	if t.Proof.SecondPhase > 0 && t.Features == 0 && strengthenSecondPhase(ctx, t) {
		return nil
	}
	var g *sitegraph.Graph
	if t.Problem.OnSites {
		g, _ = t.Graph(ctx) // without it, the relays stay where they are
	}
	t.Replace(margin.Strengthen(ctx, t.Frame, g, t.Best, t.Seed))
	return nil
}

// strengthenSecondPhase leaves the first phase as it is, if a proof would be lost otherwise.
func strengthenSecondPhase(ctx context.Context, t *stage.Turn) bool {
	second, l := t.Split()
	if count := second.Added(l); t.Settled() || t.Proof.SecondPhase < count {
		return false
	}
	frame := *t.Frame
	frame.Problem = second
	stronger := *margin.Strengthen(ctx, &frame, nil, &network.Layout{Relays: l.Relays, Links: l.Links}, t.Seed)
	stronger.Assign = l.Assign
	t.Best = &stronger
	return true
}
