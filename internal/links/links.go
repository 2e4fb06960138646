// Package links holds the link graph: who can send to whom, and which nodes are bases.
//
// Discs in the plane need no stored links: a spatial index lists them on demand. Any other
// Source fills a Table, at eight bytes a link.
package links

import (
	"context"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
)

// Antenna is one end of a link, in the problem's plane.
type Antenna struct {
	At geom.Point
	// Height is above the ground, in metres.
	Height float64
	// Range is the longest hop that will be asked of it, unless the link is measured.
	Range float64
	// ID names its device or site in the scenario. It is empty for a place of our own choice.
	ID string
}

// Nodes are the antennas of a graph. Relays send and receive, bases only receive, and
// senders, such as sensors, only send.
type Nodes struct {
	Relays, Bases, Senders []Antenna
}

// Graph is a link graph. It never changes, and may be read concurrently.
//
// A range is a property of the sender's hardware, so each query takes one. A measured link
// holds whatever the range.
type Graph struct {
	Nodes
	index *geom.Grid
	table *Table // nil for discs
}

// Discs links every two nodes that are in range. cell is a usual range.
func Discs(nodes Nodes, cell float64) *Graph {
	points := make([]geom.Point, len(nodes.Relays))
	for i := range points {
		points[i] = nodes.Relays[i].At
	}
	return &Graph{Nodes: nodes, index: geom.NewGrid(cell, points)}
}

// New takes the links from a source, which is nil for discs.
func New(ctx context.Context, source Source, nodes Nodes, cell float64) (g *Graph, err error) {
	g = Discs(nodes, cell)
	if source != nil {
		g.table, err = source.Links(ctx, nodes)
	}
	return g, err
}

// Next appends the relays to which a relay can send, in a fixed order. It is among them
// itself, since several relays may share a place.
func (g *Graph) Next(to []int, relay int, reach float64) []int {
	if g.table == nil {
		return g.index.Within(to, g.Relays[relay].At, reach)
	}
	return g.listed(append(to, relay), g.table.Relays[relay], g.Relays[relay].At, reach)
}

// Hosts appends the relays to which a sender can send, in a fixed order.
func (g *Graph) Hosts(to []int, sender int, reach float64) []int {
	if g.table == nil {
		return g.index.Within(to, g.Senders[sender].At, reach)
	}
	return g.listed(to, g.table.Senders[sender], g.Senders[sender].At, reach)
}

func (g *Graph) listed(to []int, row []Edge, from geom.Point, reach float64) []int {
	for _, e := range row {
		if int(e.To) < len(g.Relays) && (e.Measured || from.Dist2(g.Relays[e.To].At) <= reach*reach) {
			to = append(to, int(e.To))
		}
	}
	return to
}

// Home returns the nearest base to which a relay can send, and the hop's length.
// It returns -1 and +Inf if there is none.
func (g *Graph) Home(relay int, reach float64) (base int, length float64) {
	base, length = -1, math.Inf(1)
	for b := range g.Bases {
		d := g.Relays[relay].At.Sub(g.Bases[b].At).Norm()
		if e, linked := g.Edge(relay, len(g.Relays)+b); linked && d < length && (d <= reach || e.Measured) {
			base, length = b, d
		}
	}
	return base, length
}

// Length is the distance between two relays.
func (g *Graph) Length(a, b int) float64 { return g.Relays[a].At.Dist(g.Relays[b].At) }

// Edge reports whether the source links a relay to a node, numbered as in Edge.To, range
// aside. Discs link every pair, with no margin in decibels.
func (g *Graph) Edge(relay, to int) (Edge, bool) {
	if g.table == nil || relay == to {
		return Edge{To: int32(to)}, true
	}
	return find(g.table.Relays[relay], to)
}

// SenderEdge is Edge for a sender.
func (g *Graph) SenderEdge(sender, to int) (Edge, bool) {
	if g.table == nil {
		return Edge{To: int32(to)}, true
	}
	return find(g.table.Senders[sender], to)
}

func find(row []Edge, to int) (Edge, bool) {
	k, found := slices.BinarySearchFunc(row, to, func(e Edge, to int) int { return int(e.To) - to })
	if !found {
		return Edge{}, false
	}
	return row[k], true
}

// Around appends the relays near a point, whether or not they could link to it.
func (g *Graph) Around(near []int, at geom.Point, radius float64) []int {
	return g.index.Within(near, at, radius)
}
