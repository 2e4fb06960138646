package requirements

import (
	"context"
	"math"
	"slices"
	"sync"
)

const (
	// leastViolation is how far a row must be broken to be of use.
	leastViolation = 0.01
	// A round finds up to mostNested cuts for a terminal, and about mostNewTerms in all.
	mostNested, mostNewTerms = 8, 3_000_000
	// Capacity cuts are slow to find. They are sought every capacityRounds, or once a round has fewCuts others.
	capacityRounds, fewCuts = 4, 5
)

// separate adds rows that the solution breaks, and counts them. Each working column gets creep
// on top of its value, which favours the cuts with few such columns.
func (l *relaxation) separate(ctx context.Context, creep float64, threads int) (added int) {
	p := l.g.Problem
	var rows []*row
	if l.firstState != nil {
		rows = l.eachTerminal(ctx, l.arcNetwork(creep), threads, l.arcCuts)
	}
	if l.firstState == nil || p.Survive {
		nodes := l.newNodeNetwork(0, false, func(v int32) float64 { return l.y[v] + creep })
		rows = append(rows, l.eachTerminal(ctx, nodes.residual, threads, nodes.pathCuts)...)
	}
	l.separations++
	if len(rows) < fewCuts || l.separations%capacityRounds == 0 {
		rows = append(rows, l.capacityCuts(ctx)...)
	}
	for _, r := range rows {
		if l.terms < 2*mostTerms && l.add(r) {
			added++
		}
	}
	return added
}

// eachTerminal gathers the terminals' cuts, in an order that does not depend on the threads.
func (l *relaxation) eachTerminal(ctx context.Context, n *residual, threads int, cuts func(*residual, *terminal) []*row) []*row {
	found := make([][]*row, len(l.terminals))
	threads = max(1, min(threads, len(n.arcs)/1000))
	networks := []*residual{n}
	for len(networks) < threads {
		networks = append(networks, n.fork())
	}
	share := mostNewTerms / max(1, len(found))
	var group sync.WaitGroup
	for first, n := range networks {
		group.Go(func() {
			for k := first; k < len(found) && ctx.Err() == nil; k += threads {
				if t := &l.terminals[k]; !t.implied {
					n.reset()
					found[k] = within(cuts(n, t), share)
				}
			}
		})
	}
	group.Wait()
	return slices.Concat(found...)
}

// within keeps the first rows, up to a number of terms.
func within(rows []*row, terms int) []*row {
	for k, r := range rows {
		terms -= len(r.arcs) + len(r.variables)
		if terms < 0 {
			return slices.Clone(rows[:k+1])
		}
	}
	return rows
}

// wanted is the share of a terminal that the solution serves.
func (l *relaxation) wanted(t *terminal) float64 {
	if t.lost < 0 {
		return 1
	}
	return 1 - l.y[t.lost]
}

// arcNetwork joins the states by the working columns. A node at one depth can stand in at any greater one.
func (l *relaxation) arcNetwork(creep float64) *residual {
	var edges []edge
	for state, columns := range l.arcs {
		for j := columns[0]; j < columns[1]; j++ {
			if l.slot[j] >= 0 && l.x[j]+creep > negligible {
				edges = append(edges, edge{int32(state), l.head[j], l.x[j] + creep})
			}
		}
	}
	for v := range l.g.Nodes {
		for state := l.firstState[v] + 1; state < l.firstState[v+1]; state++ {
			edges = append(edges, edge{state, state - 1, math.Inf(1)})
		}
	}
	return newResidual(len(l.arcs)+1, l.root(), edges)
}

// arcCuts finds nested sets of states that hold a terminal, and which too little leaves.
func (l *relaxation) arcCuts(n *residual, t *terminal) (rows []*row) {
	var sources []int32
	for _, v := range t.starts {
		sources = append(sources, l.state(v, l.hopsLeft(t)))
	}
	for len(rows) < mostNested && n.send(sources, l.wanted(t)-leastViolation) > negligible {
		r := &row{need: 1}
		if t.lost >= 0 {
			r.addVariable(t.lost, 1)
		}
		sources = append(sources[:0], n.reached...)
		for _, state := range n.reached {
			for j := l.arcs[state][0]; j < l.arcs[state][1]; j++ {
				if !n.holds(l.head[j]) {
					r.arcs = append(r.arcs, j)
				}
			}
		}
		rows = append(rows, r)
		for _, j := range r.arcs {
			if head := l.head[j]; !n.holds(head) {
				n.include(head)
				sources = append(sources, head)
			}
		}
		if len(r.arcs) == 0 || n.holds(l.root()) {
			break
		}
		n.reset()
	}
	return rows
}

// nodeNetwork has the capacities on the nodes: v is entered at 2v and left at 2v+1.
type nodeNetwork struct {
	*relaxation
	*residual
}

// newNodeNetwork joins the working nodes. The edge through a node has the node's number.
// The first so many terminals follow the sink. If direct is set, every node leads to the sink.
func (l *relaxation) newNodeNetwork(terminals int, direct bool, capacity func(v int32) float64) nodeNetwork {
	g := l.g
	sink := int32(2 * len(g.Nodes))
	edges := make([]edge, len(g.Nodes))
	for v := range int32(len(g.Nodes)) {
		edges[v] = edge{from: 2 * v, to: 2*v + 1}
		if l.variableSlot[v] >= 0 {
			edges[v].capacity = capacity(v)
		}
	}
	for v := range int32(len(g.Nodes)) {
		if g.ToBase[v] || direct {
			edges = append(edges, edge{2*v + 1, sink, math.Inf(1)})
			continue
		}
		for _, to := range g.Out.Of(v) {
			if edges[v].capacity > 0 && edges[to].capacity > 0 {
				edges = append(edges, edge{2*v + 1, 2 * to, math.Inf(1)})
			}
		}
	}
	for k, t := range l.terminals[:terminals] {
		for _, v := range t.starts {
			edges = append(edges, edge{sink + 1 + int32(k), 2 * v, math.Inf(1)})
		}
	}
	return nodeNetwork{l, newResidual(int(sink)+1+terminals, sink, edges)}
}

// separator completes a source side, and lists the nodes that it enters and does not leave.
func (l *relaxation) separator(n *residual) (nodes []int32) {
	for _, at := range n.reached {
		if at%2 == 0 || at > n.sink {
			continue
		}
		for _, to := range l.g.Out.Of(at / 2) {
			if !n.holds(2 * to) {
				n.include(2 * to)
			}
		}
	}
	for _, at := range n.reached {
		if at%2 == 0 && at < n.sink && !n.holds(at+1) && l.whole.most[at/2] > 0 {
			nodes = append(nodes, at/2)
		}
	}
	return nodes
}

// pathCuts finds nested sets of nodes that part a terminal from the bases, and hold fewer
// relays than it needs disjoint paths.
func (l nodeNetwork) pathCuts(n *residual, t *terminal) (rows []*row) {
	paths, starts, side := 1.0, t.starts, int32(0)
	if l.g.Problem.Survive {
		paths, starts = 2, t.reaches
	}
	if t.fixed { // its own failure is no loss
		side = 1
	}
	var sources []int32
	for _, v := range starts {
		sources = append(sources, 2*v+side)
	}
	for len(rows) < mostNested && n.send(sources, paths*l.wanted(t)-leastViolation) > negligible {
		r := &row{need: paths}
		nodes := l.separator(n)
		sources = append(sources[:0], n.reached...)
		for _, v := range nodes {
			r.addVariable(v, 1)
			sources = append(sources, 2*v+1)
		}
		if t.lost >= 0 {
			r.addVariable(t.lost, paths)
		}
		rows = append(rows, r)
		if len(nodes) == 0 || slices.ContainsFunc(nodes, func(v int32) bool { return l.g.ToBase[v] }) {
			break
		}
		n.reset()
	}
	return rows
}
