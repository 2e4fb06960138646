package lifetime

import (
	"context"
	"math"

	"github.com/relayplan/relayplan/internal/network"
)

// byFlow is the exact router for fixed radios: a parametric maximum flow. It starts from
// a strain that is too low, and while a cut holds traffic back, raises the strain to the
// least at which that cut would not. The flow so far is kept.
func (g *graph) byFlow(ctx context.Context, l *network.Layout) ([]network.Link, []float64) {
	loads, n := g.p.Loads(l), len(g.relays)
	// Relay i receives at node 2i and sends from node 2i+1, over arc 2i.
	r := newResidual(2*n+1, n+len(g.hops))
	for i, load := range loads {
		room := 0.0
		if math.IsInf(g.kinds[i].Capacity, 1) {
			room = math.Inf(1)
		}
		r.add(2*i, 2*i+1, room)
		r.excess[2*i], r.dust = load, max(r.dust, 1e-13*load)
	}
	for _, h := range g.hops {
		to := 2 * h.to
		if h.to == network.Base {
			to = r.sink
		}
		r.add(2*h.from+1, to, math.Inf(1))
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
				r.arcs[2*i].room += rise * h.Capacity
			}
		}
		if !r.drain(ctx) {
			return nil, nil
		}
		behind, held, cut := r.behindCut(), 0.0, 0.0
		for i, h := range g.kinds {
			if behind[2*i] {
				held += r.excess[2*i]
			}
			if behind[2*i] && !behind[2*i+1] {
				cut += h.Capacity
			}
		}
		if held == 0 {
			break
		}
		rise = max(held, 2*r.dust) / cut
		for i := range duals {
			duals[i] = 0
			if behind[2*i] {
				duals[i] = 1
			}
		}
	}
	links := []network.Link{}
	for k, h := range g.hops {
		if sent := r.arcs[2*(n+k)+1].room; sent > r.dust {
			links = append(links, network.Link{From: h.from, To: h.to, Flow: sent})
		}
	}
	return links, duals
}

// residual moves the excess of its nodes to the last one, by Dinic's method.
type residual struct {
	arcs   []arc // arc k^1 is the reverse of arc k
	last   []int // each node's last added arc, or -1
	excess []float64
	sink   int
	// dust is the most traffic that still counts as none.
	dust float64

	level, current []int
}

type arc struct {
	to, next int
	room     float64
}

func newResidual(nodes, arcs int) *residual {
	r := &residual{
		arcs: make([]arc, 0, 2*arcs), last: make([]int, nodes), excess: make([]float64, nodes),
		sink: nodes - 1, level: make([]int, nodes), current: make([]int, nodes),
	}
	for v := range r.last {
		r.last[v] = -1
	}
	return r
}

func (r *residual) add(from, to int, room float64) {
	k := len(r.arcs)
	r.arcs = append(r.arcs, arc{to, r.last[from], room}, arc{from, r.last[to], 0})
	r.last[from], r.last[to] = k, k+1
}

// drain moves all the excess that fits. It reports false if ctx ends first.
func (r *residual) drain(ctx context.Context) bool {
	for ctx.Err() == nil {
		clear(r.level)
		r.level[r.sink] = 1
		queue := []int{r.sink}
		for head := 0; head < len(queue); head++ {
			v := queue[head]
			for k := r.last[v]; k >= 0; k = r.arcs[k].next {
				if u := r.arcs[k].to; r.level[u] == 0 && r.arcs[k^1].room > r.dust {
					r.level[u] = r.level[v] + 1
					queue = append(queue, u)
				}
			}
		}
		copy(r.current, r.last)
		done := true
		for _, v := range queue {
			if r.excess[v] > r.dust {
				r.excess[v] -= r.push(v, r.excess[v])
				done = false
			}
		}
		if done {
			return true
		}
	}
	return false
}

// push sends up to amount from v down the levels, and returns what arrived.
func (r *residual) push(v int, amount float64) float64 {
	if v == r.sink {
		return amount
	}
	total := 0.0
	for ; r.current[v] >= 0; r.current[v] = r.arcs[r.current[v]].next {
		k := r.current[v]
		if a := &r.arcs[k]; a.room > r.dust && r.level[a.to] == r.level[v]-1 {
			sent := r.push(a.to, min(a.room, amount-total))
			a.room -= sent
			r.arcs[k^1].room += sent
			total += sent
			if amount-total <= r.dust {
				break
			}
		}
	}
	return total
}

// behindCut marks the nodes that the remaining excess can reach.
func (r *residual) behindCut() []bool {
	behind := make([]bool, len(r.last))
	var queue []int
	for v, excess := range r.excess {
		if excess > r.dust {
			behind[v] = true
			queue = append(queue, v)
		}
	}
	for head := 0; head < len(queue); head++ {
		for k := r.last[queue[head]]; k >= 0; k = r.arcs[k].next {
			if a := r.arcs[k]; a.room > r.dust && !behind[a.to] {
				behind[a.to] = true
				queue = append(queue, a.to)
			}
		}
	}
	return behind
}
