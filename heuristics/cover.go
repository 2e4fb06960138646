package heuristics

import (
	"context"

	"github.com/relayplan/relayplan/internal/cover"
	"github.com/relayplan/relayplan/internal/network"
)

// GreedyCover is the paper's baseline for the first phase. It fills the fixed
// relays, then keeps adding the relay that serves the most sensors not yet
// served. The cover is always valid: if ctx ends, a quicker rule completes it.
func GreedyCover(ctx context.Context, p *network.Problem) *network.Layout {
	return cover.Greedy(ctx, p)
}
