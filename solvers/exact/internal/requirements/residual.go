package requirements

import "slices"

// negligible is the flow that counts as none.
const negligible = 1e-4

// residual is a network for many small maximum flows. Unlike Dinic's algorithm, which labels
// the whole network for each, it searches depth first toward the sink and touches little else.
type residual struct {
	sink int32
	// The arcs of a node lie from its first to the next one's, nearest to the sink first.
	first []int32
	arcs  []residualArc
	// position gives each given arc's place in arcs.
	position []int32
	capacity []float64

	// seen has the stamp of the last search that entered each node, and reached lists that search's.
	seen, reached []int32
	stamp         int32
	touched       []int32
}

type residualArc struct {
	to, reverse int32
	left        float64
}

// edge is an arc as it is given.
type edge struct {
	from, to int32
	capacity float64
}

func newResidual(nodes int, sink int32, edges []edge) *residual {
	n := &residual{sink: sink, first: make([]int32, nodes+1), arcs: make([]residualArc, 2*len(edges)),
		position: make([]int32, len(edges)), capacity: make([]float64, 2*len(edges)), seen: make([]int32, nodes)}
	for _, e := range edges {
		n.first[e.from+1]++
		n.first[e.to+1]++
	}
	for v := range nodes {
		n.first[v+1] += n.first[v]
	}
	next, order := slices.Clone(n.first), towardSink(nodes, sink, edges)
	for _, k := range order {
		n.position[k] = next[edges[k].from]
		next[edges[k].from]++
	}
	for k, e := range edges {
		n.arcs[n.position[k]] = residualArc{e.to, next[e.to], e.capacity}
		n.arcs[next[e.to]] = residualArc{e.from, n.position[k], 0}
		n.capacity[n.position[k]] = e.capacity
		next[e.to]++
	}
	return n
}

// towardSink orders the edges by a breadth-first search from the sink, over wide edges first.
func towardSink(nodes int, sink int32, edges []edge) (order []int32) {
	last, previous := slices.Repeat([]int32{-1}, nodes), make([]int32, len(edges))
	for k, e := range edges {
		previous[k] = last[e.to]
		last[e.to] = int32(k)
	}
	listed, queued, queue := make([]bool, len(edges)), make([]bool, nodes), []int32{sink}
	queued[sink] = true
	for _, width := range []float64{0.05, 0} {
		for head := 0; head < len(queue); head++ {
			for k := last[queue[head]]; k >= 0; k = previous[k] {
				e := edges[k]
				if listed[k] || e.capacity < width {
					continue
				}
				listed[k] = true
				order = append(order, k)
				if !queued[e.from] {
					queued[e.from] = true
					queue = append(queue, e.from)
				}
			}
		}
	}
	for k := range edges {
		if !listed[k] {
			order = append(order, int32(k))
		}
	}
	return order
}

// fork returns a network without flow that another goroutine may use.
func (n *residual) fork() *residual {
	n.reset()
	return &residual{sink: n.sink, first: n.first, arcs: slices.Clone(n.arcs), position: n.position, capacity: n.capacity, seen: make([]int32, len(n.seen))}
}

// reset takes away all flow, and what widen gave.
func (n *residual) reset() {
	for _, k := range n.touched {
		back := n.arcs[k].reverse
		n.arcs[k].left, n.arcs[back].left = n.capacity[k], n.capacity[back]
	}
	n.touched = n.touched[:0]
}

// widen adds to the capacity of a given arc.
func (n *residual) widen(edge int32, by float64) {
	n.arcs[n.position[edge]].left += by
	n.touched = append(n.touched, n.position[edge])
}

// send moves up to amount from the sources to the sink, and returns what is left of it.
// If that is not negligible, reached is the source side of a minimum cut.
func (n *residual) send(sources []int32, amount float64) float64 {
	for before := amount + 1; amount > negligible && amount < before; {
		before = amount
		n.stamp++
		n.reached = n.reached[:0]
		for _, v := range sources {
			if amount > negligible && !n.holds(v) {
				amount -= n.push(v, amount)
			}
		}
	}
	return amount
}

// holds reports whether the last search entered a node.
func (n *residual) holds(v int32) bool { return n.seen[v] == n.stamp }

// include adds a node to those that the last search entered.
func (n *residual) include(v int32) {
	n.seen[v] = n.stamp
	n.reached = append(n.reached, v)
}

func (n *residual) push(v int32, amount float64) (sent float64) {
	if v == n.sink {
		return amount
	}
	n.include(v)
	for k := n.first[v]; k < n.first[v+1]; k++ {
		a := &n.arcs[k]
		if a.left <= negligible || n.holds(a.to) {
			continue
		}
		through := n.push(a.to, min(a.left, amount-sent))
		if through == 0 {
			continue
		}
		a.left -= through
		n.arcs[a.reverse].left += through
		n.touched = append(n.touched, k)
		sent += through
		if amount-sent <= negligible {
			n.seen[v] = 0 // it may take more
			break
		}
	}
	return sent
}
