package plane

import (
	"cmp"
	"slices"

	"github.com/relayplan/relayplan/internal/bitset"
	"github.com/relayplan/relayplan/solvers/exact/internal/cells"
)

type kind uint8

const (
	cell kind = iota
	fixedRelay
	sensor
)

// place is a node of the graph: a cell, or a source of traffic.
type place struct {
	cells.Sector
	kind kind
	// index is a source's among the problem's fixed relays or sensors.
	index int
	// load is a source's traffic, and reach the place's range.
	load, reach float64
}

// graph links the places that may be in range of each other. Places are ordered
// from the base outward, so that a place's neighbours have numbers near its own.
// A graph never changes once it is built.
type graph struct {
	field  *cells.Field
	places []place
	// next holds the cells and fixed relays to which each place can send.
	next    []bitset.Span
	sources []int
	// cells and toBase hold the cells, and the places that reach the base.
	cells, toBase bitset.Set
}

func newGraph(field *cells.Field, tiles []cells.Sector) *graph {
	p := field.Problem
	hop := field.Reach(p.Range)
	g := &graph{field: field}
	for _, s := range tiles {
		g.places = append(g.places, place{Sector: s, reach: hop})
	}
	for i, f := range p.Fixed {
		g.places = append(g.places, place{cells.At(f.At), fixedRelay, i, f.Load, hop})
	}
	for i, s := range p.Sensors {
		g.places = append(g.places, place{cells.At(s.Centre), sensor, i, s.Traffic, field.Reach(s.Radius)})
	}
	slices.SortStableFunc(g.places, func(a, b place) int { return cmp.Compare(a.Inner, b.Inner) })
	g.classify()
	near := g.newSet()
	for v := range g.places {
		clear(near)
		from := &g.places[v]
		for w := 0; w < len(g.places) && g.places[w].Inner <= from.Outer+from.reach; w++ {
			if w != v && from.sendsTo(&g.places[w]) {
				near.Add(w)
			}
		}
		g.next[v] = near.Trim()
	}
	return g
}

func (p *place) sendsTo(q *place) bool { return q.kind != sensor && p.Within(&q.Sector, p.reach) }

func (g *graph) newSet() bitset.Set { return bitset.New(len(g.places)) }

// classify fills in all that follows from the places, except the links.
func (g *graph) classify() {
	g.cells, g.toBase, g.next = g.newSet(), g.newSet(), make([]bitset.Span, len(g.places))
	for v := range g.places {
		p := &g.places[v]
		if p.kind == cell {
			g.cells.Add(v)
		} else {
			g.sources = append(g.sources, v)
		}
		if p.kind != sensor && p.Inner <= p.reach {
			g.toBase.Add(v)
		}
		for k := range g.field.OtherBases {
			if p.kind != sensor && p.Within(&g.field.OtherBases[k], p.reach) {
				g.toBase.Add(v)
			}
		}
	}
}

// childCells maps the places of one graph to the next: place v became those from
// childCells[v] up to childCells[v+1].
type childCells []int32

// carry adds to the set the child cells of all members of from.
func (h childCells) carry(from bitset.Span, to bitset.Set) {
	for first, end := range from.Runs() {
		to.AddRun(int(h[first]), int(h[end]))
	}
}

// refined returns the graph that has only the live places, with those in split
// cut in halves.
func (g *graph) refined(live, split bitset.Set) (*graph, childCells) {
	out := &graph{field: g.field, places: make([]place, 0, live.Count()+split.Count())}
	h := make(childCells, len(g.places)+1)
	for v, p := range g.places {
		switch {
		case !live.Has(v):
		case split.Has(v):
			a, b := p.Halves()
			for _, p.Sector = range []cells.Sector{a, b} {
				if g.field.Touches(&p.Sector) {
					out.places = append(out.places, p)
				}
			}
		default:
			out.places = append(out.places, p)
		}
		h[v+1] = int32(len(out.places))
	}
	out.classify()
	halves, inherited, near, doubtful := out.newSet(), out.newSet(), out.newSet(), out.newSet()
	h.carry(bitset.Span{Words: split}, halves)
	for v := range live.All() {
		clear(inherited)
		h.carry(g.next[v], inherited)
		for w := int(h[v]); w < int(h[v+1]); w++ {
			copy(near, inherited)
			if sibling := int(h[v]+h[v+1]) - 1 - w; sibling != w {
				near.Add(sibling)
			}
			copy(doubtful, near)
			if !halves.Has(w) {
				doubtful.And(halves)
			}
			for u := range doubtful.All() {
				if !out.places[w].sendsTo(&out.places[u]) {
					near.Remove(u)
				}
			}
			out.next[w] = near.Trim()
		}
	}
	return out, h
}
