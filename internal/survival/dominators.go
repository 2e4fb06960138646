package survival

import "slices"

// dominators returns each node's immediate dominator on its paths to the last node, or None.
// It is the simple form of Lengauer and Tarjan's algorithm (1979). Unlike gonum's it does not
// recurse and keeps no maps, so it takes a chain of a million relays.
func dominators(next [][]int32) []int32 {
	node, number, parent := depthFirst(next)
	// From here on, nodes go by their preorder numbers.
	n := len(node)
	f := forest{ancestor: slices.Repeat([]int32{None}, n), least: make([]int32, n), semi: make([]int32, n)}
	for v := range int32(n) {
		f.least[v] = v
		f.semi[v] = v
	}
	idom := make([]int32, n)
	bucket := slices.Repeat([]int32{None}, n)
	nextInBucket := make([]int32, n)
	for w := int32(n - 1); w > 0; w-- {
		for _, to := range next[node[w]] {
			if number[to] != None {
				f.semi[w] = min(f.semi[w], f.semi[f.eval(number[to])])
			}
		}
		nextInBucket[w] = bucket[f.semi[w]]
		bucket[f.semi[w]] = w
		up := parent[w]
		f.ancestor[w] = up
		for v := bucket[up]; v != None; v = nextInBucket[v] {
			idom[v] = up
			if u := f.eval(v); f.semi[u] < f.semi[v] {
				idom[v] = u
			}
		}
		bucket[up] = None
	}
	result := slices.Repeat([]int32{None}, len(next))
	for w := 1; w < n; w++ {
		if idom[w] != f.semi[w] {
			idom[w] = idom[idom[w]]
		}
		result[node[w]] = node[idom[w]]
	}
	return result
}

// depthFirst searches from the last node against the arcs. It returns the nodes in preorder,
// each node's number in that order or None, and by number the number of its parent.
func depthFirst(next [][]int32) (node, number, parent []int32) {
	n := len(next)
	senders := transpose(n, func(v int) []int32 { return next[v] })
	number = slices.Repeat([]int32{None}, n)
	tried := make([]int32, n)
	node = append(make([]int32, 0, n), int32(n-1))
	parent = append(make([]int32, 0, n), None)
	number[n-1] = 0
	for at := int32(0); at != None; {
		list := senders.of(node[at])
		if int(tried[at]) == len(list) {
			at = parent[at]
			continue
		}
		v := list[tried[at]]
		tried[at]++
		if number[v] == None {
			number[v] = int32(len(node))
			node = append(node, v)
			parent = append(parent, at)
			at = number[v]
		}
	}
	return node, number, parent
}

// forest is the algorithm's link-eval structure, with path compression.
type forest struct {
	ancestor, least, semi []int32
	path                  []int32
}

// eval returns the node of least semidominator on the way from v to its root, the root aside.
func (f *forest) eval(v int32) int32 {
	if f.ancestor[v] == None {
		return v
	}
	f.path = f.path[:0]
	for u := v; f.ancestor[f.ancestor[u]] != None; u = f.ancestor[u] {
		f.path = append(f.path, u)
	}
	for _, u := range slices.Backward(f.path) {
		up := f.ancestor[u]
		if f.semi[f.least[up]] < f.semi[f.least[u]] {
			f.least[u] = f.least[up]
		}
		f.ancestor[u] = f.ancestor[up]
	}
	return f.least[v]
}
