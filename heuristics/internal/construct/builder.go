// Package construct holds the second-phase heuristics of Wang, Xu, Takahara and Hassanein:
// NTBF, MRCF and BER.
package construct

import (
	"cmp"
	"container/heap"
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
)

// builder grows a second phase in which all traffic moves toward the base.
type builder struct {
	p      *network.Problem
	layout *network.Layout
	depth  []float64 // each relay's distance to the base
	work   []float64
	// open indexes the relays that may take more traffic. all indexes every
	// relay, and is nil unless some relay has no traffic and needs only a path.
	open, all *geom.Grid
	found     []int
}

func newBuilder(p *network.Problem) *builder {
	b := &builder{p: p, layout: &network.Layout{}, open: geom.NewGrid(p.Range, nil)}
	if slices.ContainsFunc(p.Fixed, func(f network.Fixed) bool { return f.Load == 0 }) {
		b.all = geom.NewGrid(p.Range, nil)
	}
	for _, f := range p.Fixed {
		b.add(f.At, f.Load)
	}
	return b
}

// add places a relay and returns its index.
func (b *builder) add(at geom.Point, load float64) int {
	i := len(b.depth)
	b.layout.Relays = append(b.layout.Relays, at)
	b.depth, b.work = append(b.depth, at.Norm()), append(b.work, load)
	if !b.full(i) {
		b.open.Insert(i, at)
	}
	if b.all != nil {
		b.all.Insert(i, at)
	}
	return i
}

func (b *builder) spare(i int) float64 { return b.p.Capacity - b.work[i] }

func (b *builder) full(i int) bool { return b.spare(i) <= b.p.LoadSlack() }

func (b *builder) reachesBase(i int) bool { return b.depth[i] <= b.p.Reach() }

// neighbours lists the relays in range of i and nearer the base that can take
// some of the given load, nearest to the base first. The next call reuses the list.
func (b *builder) neighbours(i int, load float64) []int {
	index := b.open
	if load == 0 && b.all != nil {
		index = b.all
	}
	b.found = index.Within(b.found[:0], b.layout.Relays[i], b.p.Reach())
	b.found = slices.DeleteFunc(b.found, func(j int) bool { return b.depth[j] >= b.depth[i] })
	slices.SortFunc(b.found, func(j, k int) int { return cmp.Or(cmp.Compare(b.depth[j], b.depth[k]), j-k) })
	return b.found
}

// send passes as much of load from i to j as fits, and returns that amount.
func (b *builder) send(i, j int, load float64) float64 {
	if load > b.spare(j)+b.p.LoadSlack() {
		load = max(0, b.spare(j))
	}
	b.layout.Links = append(b.layout.Links, network.Link{From: i, To: j, Flow: load})
	b.work[j] += load
	if b.full(j) {
		b.open.Remove(j)
	}
	return load
}

// finish links the relays in range of the base to it, and merges repeated links.
func (b *builder) finish() *network.Layout {
	for i := range b.depth {
		if b.reachesBase(i) {
			b.layout.Links = append(b.layout.Links, network.Link{From: i, To: network.Base, Flow: b.work[i]})
		}
	}
	b.layout.MergeLinks()
	return b.layout
}

// farFirst orders relays by falling distance to the base.
func (b *builder) farFirst(i, j int) int { return cmp.Or(cmp.Compare(b.depth[j], b.depth[i]), i-j) }

// farQueue holds relays beyond the base's range, and yields the farthest first.
type farQueue struct {
	b      *builder
	relays []int
	queued []bool
}

// add queues relay i, unless it is queued already or reaches the base.
func (q *farQueue) add(i int) {
	for i >= len(q.queued) {
		q.queued = append(q.queued, false)
	}
	if !q.queued[i] && !q.b.reachesBase(i) {
		q.queued[i] = true
		heap.Push(q, i)
	}
}

func (q *farQueue) take() int {
	i := q.relays[0]
	heap.Pop(q)
	q.queued[i] = false
	return i
}

func (q *farQueue) Len() int           { return len(q.relays) }
func (q *farQueue) Less(a, b int) bool { return q.b.farFirst(q.relays[a], q.relays[b]) < 0 }
func (q *farQueue) Swap(a, b int)      { q.relays[a], q.relays[b] = q.relays[b], q.relays[a] }
func (q *farQueue) Push(i any)         { q.relays = append(q.relays, i.(int)) }
func (q *farQueue) Pop() any           { q.relays = q.relays[:len(q.relays)-1]; return nil }
