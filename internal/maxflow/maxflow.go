// Package maxflow finds maximum flows by Dinic's algorithm. Unlike gonum's, a flow can
// be continued after capacities have been raised, and read arc by arc.
package maxflow

import (
	"context"
	"slices"
)

// none stands for no arc, no node and no level.
const none = -1

// Network is a residual graph. Capacities may be infinite, so long as no path from an
// unlimited source to the sink has only such arcs.
type Network struct {
	// Tolerance is the greatest residual capacity or excess that counts as zero.
	Tolerance float64

	arcs  []arc // arc k^1 is the reverse of arc k
	first []int // each node's last added arc

	level, current []int
	// queue lists the nodes that have a level, nearest to the sink first.
	queue []int
}

type arc struct {
	to, next int
	residual float64
}

// New returns a network of the given nodes without arcs.
func New(nodes int, tolerance float64) *Network {
	return &Network{
		Tolerance: tolerance,
		first:     slices.Repeat([]int{none}, nodes),
		level:     make([]int, nodes),
		current:   make([]int, nodes),
		queue:     make([]int, 0, nodes),
	}
}

// Reserve makes room for so many more arcs.
func (n *Network) Reserve(arcs int) { n.arcs = slices.Grow(n.arcs, 2*arcs) }

// Add makes an arc and returns its index, which is twice the number of earlier arcs.
func (n *Network) Add(from, to int, capacity float64) int {
	k := len(n.arcs)
	n.arcs = append(n.arcs, arc{to, n.first[from], capacity}, arc{from, n.first[to], 0})
	n.first[from], n.first[to] = k, k+1
	return k
}

// Raise adds to the capacity of arc k.
func (n *Network) Raise(k int, by float64) { n.arcs[k].residual += by }

// Residual is the capacity that arc k has left.
func (n *Network) Residual(k int) float64 { return n.arcs[k].residual }

// Flow is what arc k carries.
func (n *Network) Flow(k int) float64 { return n.arcs[k^1].residual }

// Run adds as much flow as fits, up to limit, and returns that amount.
func (n *Network) Run(source, sink int, limit float64) float64 {
	total := 0.0
	for limit-total > n.Tolerance {
		n.buildLevels(source, sink)
		if n.level[source] == none {
			break
		}
		total += n.blockingFlow(source, sink, limit-total)
	}
	return total
}

// OnSinkSide reports on which side of a minimum cut v lies, after a Run that fell
// short of its limit.
func (n *Network) OnSinkSide(v int) bool { return n.level[v] != none }

// Drain moves as much of each node's excess to the sink as fits, and takes that off
// excess. It reports false if ctx ends first.
func (n *Network) Drain(ctx context.Context, excess []float64, sink int) bool {
	for ctx.Err() == nil {
		n.buildLevels(none, sink)
		done := true
		for _, v := range n.queue {
			if excess[v] > n.Tolerance {
				excess[v] -= n.augment(v, none, sink, excess[v])
				done = false
			}
		}
		if done {
			return true
		}
	}
	return false
}

// SourceSide marks the nodes that the excess left by Drain can reach. They are the
// source side of a minimum cut.
func (n *Network) SourceSide(excess []float64) []bool {
	reached := make([]bool, len(n.first))
	var queue []int
	for v, amount := range excess {
		if amount > n.Tolerance {
			reached[v] = true
			queue = append(queue, v)
		}
	}
	for head := 0; head < len(queue); head++ {
		for k := n.first[queue[head]]; k != none; k = n.arcs[k].next {
			if a := n.arcs[k]; a.residual > n.Tolerance && !reached[a.to] {
				reached[a.to] = true
				queue = append(queue, a.to)
			}
		}
	}
	return reached
}

// buildLevels starts a phase. It sets each node's level to its distance from the sink
// in the residual graph, on paths that do not pass through the source.
func (n *Network) buildLevels(source, sink int) {
	arcs, level, tolerance := n.arcs, n.level, n.Tolerance
	for v := range level {
		level[v] = none
	}
	level[sink] = 0
	queue := append(n.queue[:0], sink)
	for head := 0; head < len(queue); head++ {
		v := queue[head]
		if v == source {
			continue
		}
		for k := n.first[v]; k >= 0; k = arcs[k].next {
			if u := arcs[k].to; level[u] == none && arcs[k^1].residual > tolerance {
				level[u] = level[v] + 1
				queue = append(queue, u)
			}
		}
	}
	n.queue = queue
	copy(n.current, n.first)
}

// blockingFlow sends up to amount down the levels. The source may send to any level,
// which saves a phase for each distance at which traffic starts.
func (n *Network) blockingFlow(source, sink int, amount float64) float64 {
	total := 0.0
	for k := n.first[source]; k != none && amount-total > n.Tolerance; k = n.arcs[k].next {
		if a := &n.arcs[k]; a.residual > n.Tolerance && n.level[a.to] != none {
			total += n.send(k, n.augment(a.to, source, sink, min(a.residual, amount-total)))
		}
	}
	return total
}

// augment sends up to amount from v down the levels, and returns what arrived.
func (n *Network) augment(v, source, sink int, amount float64) float64 {
	if v == sink {
		return amount
	}
	total, below := 0.0, n.level[v]-1
	for k := n.current[v]; k >= 0; k = n.arcs[k].next {
		if a := &n.arcs[k]; a.residual > n.Tolerance && n.level[a.to] == below && a.to != source {
			total += n.send(k, n.augment(a.to, source, sink, min(a.residual, amount-total)))
			if amount-total <= n.Tolerance {
				n.current[v] = k
				return total
			}
		}
	}
	n.current[v] = none
	return total
}

func (n *Network) send(k int, amount float64) float64 {
	n.arcs[k].residual -= amount
	n.arcs[k^1].residual += amount
	return amount
}
