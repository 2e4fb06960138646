package sitemip

import (
	"math"
	"slices"
	"strconv"

	"github.com/relayplan/relayplan/internal/flow"
	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/model/mip"
	"github.com/relayplan/relayplan/solvers/exact/internal/cells"
)

// Tiling covers with cells the ground on which some optimal plan of a routed problem lies.
type Tiling struct {
	Cells  []cells.Sector
	field  *cells.Field
	radius float64
}

// NewTiling returns the field cut into so many rings, or nil if it is too wide.
func NewTiling(p *network.Problem, rings int) *Tiling {
	field, ok := cells.NewField(p)
	if !ok {
		return nil
	}
	g := &Tiling{field: field}
	for _, corner := range p.Hull() {
		g.radius = max(g.radius, field.Reach(corner.Norm()))
	}
	for k := range rings {
		g.Cells = append(g.Cells, cells.NewSector(g.radius*float64(k)/float64(rings), g.radius*float64(k+1)/float64(rings), -math.Pi, math.Pi))
	}
	return g
}

// Halve cuts in two the chosen cells, drops the halves where no relay need stand, and
// reports whether any was chosen.
func (g *Tiling) Halve(chosen func(*cells.Sector) bool) (cut bool) {
	var next []cells.Sector
	for _, cell := range g.Cells {
		if !chosen(&cell) {
			next = append(next, cell)
			continue
		}
		a, b := cell.Halves()
		for _, half := range []cells.Sector{a, b} {
			if g.field.Touches(&half) {
				next = append(next, half)
			}
		}
		cut = true
	}
	g.Cells = next
	return cut
}

// Program is the flow model on the cells, of which every plan is a solution, as each
// link has the least length that its cells allow. It is nil if it has over mostLinks.
func (g *Tiling) Program(mostLinks int) *flow.Program {
	p, base := g.field.Problem, cells.At(geom.Point{})
	var all []cells.Sector
	for _, f := range p.Fixed {
		all = append(all, cells.At(f.At))
	}
	all = append(all, g.Cells...)
	every, rounding := make([]int, len(all)), g.field.Reach(0)
	for k := range every {
		every[k] = k
	}
	distance := func(a, b int) float64 { return max(0, all[a].Distance(&all[b])-rounding) }
	places := flow.Places{
		Limits:   slices.Repeat([]int{math.MaxInt}, len(all)),
		Distance: distance,
		Next: func(a int, reach float64) []int {
			return slices.DeleteFunc(slices.Clone(every), func(b int) bool { return distance(a, b) > reach })
		},
		Home: func(a int, reach float64) float64 {
			if d := max(0, all[a].Distance(&base)-rounding); d <= reach {
				return d
			}
			return math.Inf(1)
		},
	}
	for _, s := range p.Sensors {
		centre := cells.At(s.Centre)
		places.Hosts = append(places.Hosts, slices.DeleteFunc(slices.Clone(every), func(k int) bool { return !all[k].Within(&centre, s.Radius+rounding) }))
	}
	graph := flow.NewTypedGraph(p, places, flow.Form{Tolerant: true, MostLinks: mostLinks})
	if graph == nil {
		return nil
	}
	m := flow.NewProgram(p, graph)
	for k := range m.Nodes() {
		addCliqueRows(p, m, k)
	}
	return m
}

// mostCliqueRows limits the rows that addCliqueRows adds for one node.
const mostCliqueRows = 12

// addCliqueRows says that sensors whose discs do not meet need a relay each at node k,
// though all of them reach its cell.
func addCliqueRows(p *network.Problem, m *flow.Program, k int) {
	sensors, columns := m.Assignable(len(p.Fixed) + k)
	listed := make([]bool, len(sensors))
	for first, rows := 0, 0; first < len(sensors) && rows < mostCliqueRows; first++ {
		if listed[first] {
			continue
		}
		var apart []geom.Disc
		terms := []mip.Term{{Column: k, Value: -1}}
		for step := range sensors {
			i := (first + step) % len(sensors)
			disc := p.Sensors[sensors[i]].Disc
			if !slices.ContainsFunc(apart, func(d geom.Disc) bool { return d.Holds(disc.Centre, disc.Radius) }) {
				apart = append(apart, disc)
				terms = append(terms, mip.Term{Column: columns[i], Value: 1})
				listed[i] = true
			}
		}
		if len(apart) > 1 {
			m.AddRow(mip.AtMost("apart_"+strconv.Itoa(k)+"_"+strconv.Itoa(rows), terms, 0))
			rows++
		}
	}
}
