package lifetime

import (
	"context"
	"math"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/pqueue"
)

// byDescent is the approximate router for any radios. It lowers the sum of
// exp(sharpness·strain) by moving traffic from costly paths to the cheapest, and makes the
// given number of rounds at each sharpness.
func (g *graph) byDescent(rounds int) router {
	into := make([][]int, len(g.relays)+1) // the hops to the base, then those to each relay
	for k, h := range g.hops {
		into[h.to+1] = append(into[h.to+1], k)
	}
	return func(ctx context.Context, l *network.Layout) ([]network.Link, []float64) {
		n := len(g.relays)
		d := &descent{
			graph: g, into: into, flows: make([]float64, len(g.hops)), used: make([][]int, n), next: make([]int, n), costs: make([]float64, n),
			strains: make([]float64, 2*n), weights: make([]float64, 2*n), change: make([]float64, 2*n), seen: make([]int, n),
		}
		best, least := l, g.peak(l)
		for sharpness := 8.0; sharpness < 3000 && least > 0; sharpness *= 2 {
			for round := 0; round < rounds && ctx.Err() == nil; round++ {
				d.load(l, sharpness)
				d.findCheapest()
				for range 3 {
					d.shiftAll(ctx)
				}
				l = g.routed(l, d.links())
				if peak := g.peak(l); peak < least {
					best, least = l, peak
				}
			}
		}
		return best.Links, d.costs
	}
}

// descent is the state of a round. Relay i has two budgets: its battery is number 2i,
// and its capacity 2i+1.
type descent struct {
	*graph
	into  [][]int
	flows []float64
	used  [][]int // the hops from each relay that have, or may get, a flow
	// A budget's weight is exp(rate·(strain−top)).
	rate, top        float64
	strains, weights []float64
	// next is the first hop of each relay's cheapest path, and costs holds that path's cost.
	next  []int
	costs []float64

	change        []float64
	seen          []int
	stamp         int
	cheap, costly []int
}

func (d *descent) load(l *network.Layout, sharpness float64) {
	for i, used := range d.used {
		for _, k := range used {
			d.flows[k] = 0
		}
		d.used[i] = used[:0]
	}
	clear(d.strains)
	for _, link := range l.Links {
		k := d.hopOf(link)
		d.flows[k] = link.Flow
		d.used[link.From] = append(d.used[link.From], k)
		d.charge(d.strains, k, link.Flow)
	}
	d.top = d.peak(l)
	d.rate = sharpness / d.top
	for b := range d.weights {
		d.weigh(b)
	}
}

// charge adds to budgets the strain of some traffic on hop k.
func (d *descent) charge(budgets []float64, k int, traffic float64) {
	h := d.hops[k]
	budgets[2*h.from] += traffic * h.drain
	budgets[2*h.from+1] += traffic * ownCapacity(d.kinds[h.from])
}

func (d *descent) weigh(b int) { d.weights[b] = math.Exp(max(-60, d.rate*(d.strains[b]-d.top))) }

func (d *descent) cost(k int) float64 {
	h := d.hops[k]
	return d.weights[2*h.from]*h.drain + d.weights[2*h.from+1]*ownCapacity(d.kinds[h.from])
}

// findCheapest is Dijkstra's method, from the base.
func (d *descent) findCheapest() {
	for i := range d.costs {
		d.costs[i] = math.Inf(1)
	}
	var queue pqueue.Queue[int]
	for queue.Push(0, network.Base); queue.Len() > 0; {
		onward, relay := queue.Pop()
		if relay != network.Base && onward > d.costs[relay] {
			continue
		}
		for _, k := range d.into[relay+1] {
			if i := d.hops[k].from; onward < d.costs[i] {
				if cost := onward + d.cost(k); cost < d.costs[i] {
					d.costs[i], d.next[i] = cost, k
					queue.Push(cost, i)
				}
			}
		}
	}
	for i, k := range d.next {
		if d.flows[k] == 0 {
			d.used[i] = append(d.used[i], k)
		}
	}
}

func (d *descent) shiftAll(ctx context.Context) {
	for i, used := range d.used {
		if i%64 == 0 && ctx.Err() != nil {
			return
		}
		for _, k := range used {
			if k != d.next[i] && d.flows[k] > 0 && d.trace(k) {
				d.shift()
			}
		}
	}
}

// trace follows the busiest hops from hop k, and the cheapest path from the same relay,
// until they meet. It reports false if the first runs dry or in a circle.
func (d *descent) trace(k int) bool {
	d.stamp += 2
	onCheap, onCostly := d.stamp, d.stamp+1
	d.cheap = d.cheap[:0]
	d.costly = append(d.costly[:0], k)
	from := d.hops[k].from
	for i := from; i != network.Base; i = d.hops[d.next[i]].to {
		d.seen[i] = onCheap
	}
	meet := d.hops[k].to
	for ; meet != network.Base && d.seen[meet] != onCheap; meet = d.hops[k].to {
		k = d.used[meet][0]
		for _, other := range d.used[meet] {
			if d.flows[other] > d.flows[k] {
				k = other
			}
		}
		if d.flows[k] == 0 || d.seen[meet] == onCostly {
			return false
		}
		d.seen[meet] = onCostly
		d.costly = append(d.costly, k)
	}
	for i := from; i != meet; i = d.hops[d.next[i]].to {
		d.cheap = append(d.cheap, d.next[i])
	}
	return true
}

// shift takes a damped Newton step from the costly path to the cheap one, or back.
func (d *descent) shift() {
	back, forth := math.Inf(1), math.Inf(1)
	for _, k := range d.cheap {
		d.charge(d.change, k, 1)
		back = min(back, d.flows[k])
	}
	for _, k := range d.costly {
		d.charge(d.change, k, -1)
		forth = min(forth, d.flows[k])
	}
	budgets := func(visit func(b int)) {
		for _, path := range [][]int{d.cheap[min(1, len(d.cheap)):], d.costly} { // both start at one relay
			for _, k := range path {
				visit(2 * d.hops[k].from)
				visit(2*d.hops[k].from + 1)
			}
		}
	}
	slope, curve := 0.0, 0.0
	budgets(func(b int) {
		slope += d.weights[b] * d.change[b]
		curve += d.weights[b] * d.change[b] * d.change[b] * d.rate
	})
	step := 0.0
	if curve > 0 {
		step = max(-back, min(forth, -slope/curve))
	}
	budgets(func(b int) { // a weight may at most double, or catch up with half the way to the top
		room := max(0.7/d.rate, (d.top-d.strains[b])/2)
		if step*d.change[b] > room {
			step = room / d.change[b]
		}
	})
	budgets(func(b int) {
		if d.change[b] != 0 {
			d.strains[b] += step * d.change[b]
			d.change[b] = 0
			d.weigh(b)
		}
	})
	for _, k := range d.cheap {
		d.flows[k] += step
	}
	for _, k := range d.costly {
		d.flows[k] -= step
	}
}

// links lists the hops with a flow, each once.
func (d *descent) links() (links []network.Link) {
	for i, used := range d.used {
		for _, k := range used {
			if d.flows[k] > 0 {
				links = append(links, network.Link{From: i, To: d.hops[k].to, Flow: d.flows[k]})
				d.flows[k] = 0
			}
		}
	}
	return links
}
