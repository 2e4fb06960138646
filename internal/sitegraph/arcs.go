package sitegraph

import (
	"fmt"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
)

// mostArcs keeps a graph within a gigabyte.
const mostArcs = 100_000_000

// ErrTooLarge is the error of a graph with too many arcs to hold.
var ErrTooLarge = fmt.Errorf("the sites have over %d million links; use fewer sites or relay types", mostArcs/1_000_000)

func (g *Graph) addArcs() error {
	p, kinds := g.Problem, g.Problem.Kinds()
	atPlace := make([][]int32, len(g.Links.Relays))
	for v, node := range g.Nodes {
		atPlace[node.Place] = append(atPlace[node.Place], int32(v))
	}
	var near []int
	var row []int32
	// expand lists the nodes at the places in near that a sender reaches.
	expand := func(from geom.Point, reach float64, self int32, measured func(place int) bool) []int32 {
		row = row[:0]
		for _, place := range near {
			if accepts(p, from, g.Links.Relays[place].At, reach) || measured(place) {
				row = append(row, atPlace[place]...)
			}
		}
		slices.Sort(row)
		return slices.DeleteFunc(row, func(v int32) bool { return v == self })
	}

	g.ToBase = make([]bool, len(g.Nodes))
	for v, node := range g.Nodes {
		place, reach := int(node.Place), kinds[node.Kind].Range
		g.ToBase[v] = !p.Routed() || !math.IsInf(g.HomeLength(int32(v)), 1)
		near = near[:0]
		if p.Routed() {
			near = g.Links.Next(near, place, widened(p, reach))
		}
		g.Out.Append(expand(g.Links.Relays[place].At, reach, int32(v), func(to int) bool {
			edge, _ := g.Links.Edge(place, to)
			return edge.Measured
		}))
		if g.Out.Size() > mostArcs {
			return ErrTooLarge
		}
	}
	for s, sensor := range p.Sensors {
		near = g.Links.Hosts(near[:0], s, widened(p, sensor.Radius))
		g.Hosts.Append(expand(sensor.Centre, sensor.Radius, -1, func(to int) bool {
			edge, _ := g.Links.SenderEdge(s, to)
			return edge.Measured
		}))
		if g.Out.Size()+g.Hosts.Size() > mostArcs {
			return ErrTooLarge
		}
	}
	return nil
}

// Length is that of a hop between two nodes.
func (g *Graph) Length(from, to int32) float64 {
	return g.Links.Length(int(g.Nodes[from].Place), int(g.Nodes[to].Place))
}

// HomeLength is that of a node's hop to the nearest base that it reaches, or +Inf.
func (g *Graph) HomeLength(v int32) float64 {
	p, place := g.Problem, int(g.Nodes[v].Place)
	reach := p.Kinds()[g.Nodes[v].Kind].Range
	base, length := g.Links.Home(place, widened(p, reach))
	if base >= 0 && !accepts(p, g.Links.Relays[place].At, g.Links.Bases[base].At, reach) {
		if edge, _ := g.Links.Edge(place, len(g.Links.Relays)+base); !edge.Measured {
			_, length = g.Links.Home(place, reach)
		}
	}
	return length
}

// widened is a length that no accepted hop of a range exceeds.
func widened(p *network.Problem, reach float64) float64 {
	return max(reach*(1+p.Stretch)+p.Margin, reach+p.Slack(reach))
}

// accepts reports whether the checker accepts a hop that is no longer than the widened range.
func accepts(p *network.Problem, from, to geom.Point, reach float64) bool {
	return p.InRange == nil || from.Dist2(to) <= reach*reach || p.InRange(from, to, reach)
}
