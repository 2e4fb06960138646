package lifetime

import (
	"context"
	"math"

	"github.com/relayplan/relayplan/internal/maxflow"
	"github.com/relayplan/relayplan/internal/network"
)

// byFlow is the exact router for fixed radios: a parametric maximum flow, by the
// discrete Newton method (Dinkelbach's). It starts from a strain that is too low, and
// while a cut holds traffic back, raises the strain to the least at which that cut would
// not. The flow so far is kept.
func (g *graph) byFlow(ctx context.Context, l *network.Layout) ([]network.Link, []float64) {
	loads, n := g.p.Loads(l), len(g.relays)
	// Relay i receives at node 2i and sends from node 2i+1, over arc 2i.
	sink, excess := 2*n, make([]float64, 2*n+1)
	r := maxflow.New(2*n+1, 0)
	r.Reserve(n + len(g.hops))
	for i, load := range loads {
		room := 0.0
		if math.IsInf(g.kinds[i].Capacity, 1) {
			room = math.Inf(1)
		}
		r.Add(2*i, 2*i+1, room)
		excess[2*i] = load
		r.Tolerance = max(r.Tolerance, 1e-13*load)
	}
	for _, h := range g.hops {
		to := 2 * h.to
		if h.to == network.Base {
			to = sink
		}
		r.Add(2*h.from+1, to, math.Inf(1))
	}

	rise, duals := 0.0, make([]float64, n)
	for i, load := range loads {
		if strain := load / g.kinds[i].Capacity; strain > rise {
			rise = strain
		}
	}
	for i, load := range loads {
		if load > 0 && load/g.kinds[i].Capacity >= rise*(1-tieTolerance) {
			duals[i] = 1
		}
	}
	for {
		for i, h := range g.kinds {
			if !math.IsInf(h.Capacity, 1) {
				r.Raise(2*i, rise*h.Capacity)
			}
		}
		if !r.Drain(ctx, excess, sink) {
			return nil, nil
		}
		behind, held, cut := r.SourceSide(excess), 0.0, 0.0
		for i, h := range g.kinds {
			if behind[2*i] {
				held += excess[2*i]
			}
			if behind[2*i] && !behind[2*i+1] {
				cut += h.Capacity
			}
		}
		if held == 0 {
			break
		}
		rise = max(held, 2*r.Tolerance) / cut
		for i := range duals {
			duals[i] = 0
			if behind[2*i] {
				duals[i] = 1
			}
		}
	}
	links := []network.Link{}
	for k, h := range g.hops {
		if sent := r.Flow(2 * (n + k)); sent > r.Tolerance {
			links = append(links, network.Link{From: h.from, To: h.to, Flow: sent})
		}
	}
	return links, duals
}
