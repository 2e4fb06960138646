package construct

import (
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
)

// SpanningTree plans the second phase of a routed problem without sensors by spacing relays
// along a minimum spanning tree, with Steiner points wherever they save a relay. It returns
// nil if that would overload a relay.
func SpanningTree(p *network.Problem) *network.Layout {
	t := &tree{hop: p.Range + p.Slack(p.Range)/2, points: make([]geom.Point, 1, 1+len(p.Fixed))}
	for _, f := range p.Fixed {
		t.points = append(t.points, f.At)
	}
	parent, order := geom.SpanningTree(t.points, 1)
	t.parent = parent
	t.children = make([][]int, len(parent))
	for _, v := range order[1:] {
		if t.hops(t.points[v], t.points[0]) == 1 { // as cheap as any link, and it loads no relay
			parent[v] = 0
		}
		t.children[parent[v]] = append(t.children[parent[v]], v)
	}
	plain := t.layout(p)
	if plain == nil {
		return nil
	}
	for _, v := range order {
		t.addSteinerPoint(v)
	}
	if shorter := t.layout(p); shorter != nil {
		return shorter
	}
	return plain
}

// tree has the base at node 0, then the fixed relays, then Steiner points.
type tree struct {
	hop      float64
	points   []geom.Point
	parent   []int
	children [][]int
}

// mostPairs limits the neighbours of a node that are tried in pairs. Only nodes that
// share a spot, and the base, have more.
const mostPairs = 6

func (t *tree) hops(a, b geom.Point) int { return max(1, int(math.Ceil(a.Dist(b)/t.hop))) }

// addSteinerPoint replaces two edges at v by three that meet at their Fermat point, if that
// saves relays.
func (t *tree) addSteinerPoint(v int) {
	near := slices.Clone(t.children[v][:min(mostPairs, len(t.children[v]))])
	if v != 0 {
		near = append(near, t.parent[v])
	}
	var child, other int
	var best geom.Point
	most := 0
	for k, a := range near {
		for _, b := range near[k+1:] {
			pv, pa, pb := t.points[v], t.points[a], t.points[b]
			at := geom.Fermat(pv, pa, pb)
			saved := t.hops(pv, pa) + t.hops(pv, pb) - t.hops(at, pv) - t.hops(at, pa) - t.hops(at, pb)
			if saved > most {
				most = saved
				best = at
				child, other = a, b
			}
		}
	}
	if most == 0 {
		return
	}
	s := len(t.points)
	t.points = append(t.points, best)
	t.children = append(t.children, nil)
	t.parent = append(t.parent, v)
	t.children[v] = append(t.children[v], s)
	t.hang(child, s)
	if other == t.parent[v] {
		t.hang(s, other)
		t.hang(v, s)
	} else {
		t.hang(other, s)
	}
}

// hang gives v a new parent.
func (t *tree) hang(v, parent int) {
	old := t.parent[v]
	t.children[old] = slices.DeleteFunc(t.children[old], func(c int) bool { return c == v })
	t.children[parent] = append(t.children[parent], v)
	t.parent[v] = parent
}

// layout spaces relays evenly along the edges, or returns nil if one would be overloaded.
func (t *tree) layout(p *network.Problem) *network.Layout {
	order := []int{0}
	for k := 0; k < len(order); k++ {
		order = append(order, t.children[order[k]]...)
	}
	work := make([]float64, len(t.points))
	for i, f := range p.Fixed {
		work[i+1] = f.Load
	}
	for _, v := range slices.Backward(order[1:]) {
		if work[v] > p.Capacity+p.LoadSlack() {
			return nil
		}
		work[t.parent[v]] += work[v]
	}
	l := &network.Layout{Relays: slices.Clone(t.points[1:])}
	for _, v := range order[1:] {
		from, to := t.points[v], t.points[t.parent[v]]
		hops := t.hops(from, to)
		last := v - 1
		for k := 1; k < hops; k++ {
			l.Links = append(l.Links, network.Link{From: last, To: len(l.Relays), Flow: work[v]})
			last = len(l.Relays)
			l.Relays = append(l.Relays, from.Add(to.Sub(from).Scale(float64(k)/float64(hops))))
		}
		l.Links = append(l.Links, network.Link{From: last, To: t.parent[v] - 1, Flow: work[v]}) // node 0 becomes network.Base
	}
	return l
}
