package candidates

import (
	"math"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/sitegraph"
)

// mostFillers limits the sites that one call adds to close gaps.
const mostFillers = 4000

// CloseGaps adds sites for the sources that g, the link graph of earlier sites, leaves cut off or
// too many hops out. They stand along the line to the nearest node that has hops to spare, and
// beside it. Each attempt, from zero on, sets them closer together and farther to the sides.
// It returns the number of such sources.
func (s *Set) CloseGaps(g *sitegraph.Graph, attempt int) (stranded int) {
	p := s.p
	// A fixed relay may fail, or lack capacity, so there may have to be a way round it.
	forwards := func(v int32) bool {
		return int(v) >= len(p.Fixed) || !p.Survive && (attempt == 0 || p.Uniform() && !p.Capacitated())
	}
	depth := g.DepthsThrough(forwards, math.MaxInt32)
	limit := math.MaxInt32 - 2
	if p.MaxHops > 0 {
		limit = p.MaxHops
	}
	var linked []geom.Box
	for _, base := range p.Sinks() {
		linked = append(linked, geom.BoxOf(base.At))
	}
	for v, hops := range depth {
		if int(hops) < limit-1-attempt && forwards(int32(v)) {
			linked = append(linked, geom.BoxOf(g.Links.Relays[g.Nodes[v].Place].At))
		}
	}
	tree, most := geom.NewBoxTree(linked), s.Len()+mostFillers
	bridge := func(from geom.Point) {
		stranded++
		if s.Len() < most {
			k, _ := tree.Nearest(geom.BoxOf(from), func(k int) float64 { return linked[k].Low.Dist2(from) })
			s.addStrip(from, linked[k].Low, attempt)
		}
	}
	for i, f := range p.Fixed {
		if int(depth[i]) > limit {
			bridge(f.At)
		}
	}
	for k, sensor := range p.Sensors {
		least := math.MaxInt32
		for _, v := range g.Hosts.Of(int32(k)) {
			if forwards(v) {
				least = min(least, int(depth[v]))
			}
		}
		if least >= limit {
			at, _ := p.Zones.Nearest(sensor.Centre)
			bridge(at)
		}
	}
	return stranded
}

// addStrip adds sites from one point to another, in rows parallel to the line between them.
func (s *Set) addStrip(from, to geom.Point, attempt int) {
	s.Add(from)
	step := min(hop(s.p)/2, from.Dist(to)/float64(int(2)<<attempt))
	if step == 0 || !s.p.Routed() {
		return
	}
	along := to.Sub(from)
	side := geom.Point{X: -along.Y, Y: along.X}.Scale(1 / 8.0)
	for row := -attempt; row <= attempt; row++ {
		bend := from.Add(along.Scale(0.5)).Add(side.Scale(float64(row) * math.Abs(float64(row))))
		s.Add(bend)
		s.Add(chain(from, bend, step)...)
		s.Add(chain(bend, to, step)...)
	}
}

// AddBoundaries adds sites along the edges of the keep-out areas, from which chains can pass round or across them.
func (s *Set) AddBoundaries() {
	if s.p.Zones == nil {
		return
	}
	step, most := hop(s.p)/3, s.Len()+mostFillers
	laid := geom.NewGrid(step, nil)
	for _, edge := range s.p.Zones.Boundaries() {
		for _, at := range append(chain(edge.A, edge.B, max(step, edge.A.Dist(edge.B)/200)), edge.A, edge.B) {
			if s.Len() < most && len(laid.Within(nil, at, step/4)) == 0 {
				laid.Insert(s.Len(), at)
				s.Add(at)
			}
		}
	}
}
