package infeasible

import (
	"slices"

	"github.com/relayplan/relayplan/internal/sitegraph"
)

// weakPoints is the dominator tree of the link graph, rooted at the bases. The kinds of one
// site are merged into its first node, which can only hide a dominator.
type weakPoints struct {
	g    *sitegraph.Graph
	root int32
	// rank orders the nodes so that each follows its dominators, and parent is -1 for a node
	// that has no path.
	rank, parent []int32
}

// newWeakPoints uses the iterative algorithm of Cooper, Harvey and Kennedy, in breadth-first order.
func newWeakPoints(g *sitegraph.Graph, depth []int32) *weakPoints {
	n := len(g.Nodes)
	w := &weakPoints{g: g, root: int32(n), rank: make([]int32, n+1), parent: slices.Repeat([]int32{-1}, n+1)}
	var order []int32
	for v := range int32(n) {
		if depth[v] > 0 {
			order = append(order, v)
		}
	}
	slices.SortStableFunc(order, func(a, b int32) int { return int(depth[a] - depth[b]) })
	for k, v := range order {
		if w.rank[w.unit(v)] == 0 {
			w.rank[w.unit(v)] = int32(k + 1)
		}
	}
	w.parent[w.root] = w.root
	for changed := true; changed; {
		changed = false
		for _, v := range order {
			u := w.unit(v)
			parent := w.root
			if !g.ToBase[v] {
				parent = w.common(w.parent[u], g.Out.Of(v))
			}
			changed = changed || parent != w.parent[u]
			w.parent[u] = parent
		}
	}
	return w
}

// unit is the node that stands for all of v's site.
func (w *weakPoints) unit(v int32) int32 {
	if site := w.g.Nodes[v].Site; site >= 0 {
		v, _ = w.g.SiteNodes(int(site))
	}
	return v
}

// common is the lowest common ancestor of a unit, or -1 for none, and those nodes that have a path.
func (w *weakPoints) common(a int32, nodes []int32) int32 {
	for _, v := range nodes {
		b := w.unit(v)
		switch {
		case a == w.root:
			return a
		case w.parent[b] < 0:
			continue
		case a < 0:
			a = b
		}
		for a != b {
			if w.rank[a] > w.rank[b] {
				a = w.parent[a]
			} else {
				b = w.parent[b]
			}
		}
	}
	return a
}

// of gives the node nearest to a base through which all of a source's paths pass, and
// where only one relay can stand. It gives -1 if there is none.
func (w *weakPoints) of(s source) int32 {
	var v int32
	if s.fixed {
		v = w.parent[s.index]
	} else {
		v = w.common(-1, w.g.Hosts.Of(int32(s.index)))
	}
	found := int32(-1)
	for ; v != w.root; v = w.parent[v] {
		if site := w.g.Nodes[v].Site; site < 0 || w.g.Problem.Sites[site].Limit == 1 {
			found = v
		}
	}
	return found
}
