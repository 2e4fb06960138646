// Package candidates chooses sites on open ground, so that the searches on the link graph
// can plan there. No bound on these sites holds for the open ground.
package candidates

import (
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
)

// inside keeps a hop of full length within its range, whatever the rounding.
const inside = 1 - 1e-10

// Set is a growing set of sites on allowed ground.
type Set struct {
	p     *network.Problem
	sites []network.Site
	seen  map[geom.Point]bool
	grid  *geom.Grid
	near  []int
	// arcs estimates the size of the sites' link graph.
	arcs, mostArcs int
	// forSale is the number of kinds that can be added.
	forSale int
}

// NewSet starts a set that is full when its link graph has about mostArcs arcs.
func NewSet(p *network.Problem, mostArcs int) *Set {
	return &Set{p: p, seen: map[geom.Point]bool{}, grid: geom.NewGrid(hop(p), nil), mostArcs: mostArcs, forSale: len(hops(p))}
}

// Places lists the sites' places.
func (s *Set) Places() []geom.Point {
	places := make([]geom.Point, len(s.sites))
	for k, site := range s.sites {
		places[k] = site.At
	}
	return places
}

// Len is the number of sites.
func (s *Set) Len() int { return len(s.sites) }

// Full reports whether the set has reached its size. It still takes more sites.
func (s *Set) Full() bool { return s.arcs >= s.mostArcs }

// Keep adds the places of a plan's added relays, exactly as they stand.
func (s *Set) Keep(l *network.Layout) {
	for _, at := range l.Relays[len(s.p.Fixed):] {
		s.insert(at)
	}
}

// Add adds, for each point, the nearest allowed one.
func (s *Set) Add(points ...geom.Point) {
	for _, at := range points {
		allowed, ok := s.p.Zones.Nearest(at)
		if ok && s.p.Zones.Allows(allowed) {
			s.insert(allowed)
		}
	}
}

// AddFirst adds points in order until they have brought about so many arcs, and returns the others.
func (s *Set) AddFirst(points []geom.Point, arcs int) (rest []geom.Point) {
	most := s.arcs + arcs
	for len(points) > 0 && s.arcs < most {
		s.Add(points[0])
		points = points[1:]
	}
	return points
}

func (s *Set) insert(at geom.Point) {
	if s.seen[at] {
		return
	}
	s.seen[at] = true
	s.arcs += 4 * s.forSale
	if s.p.Routed() && !s.Full() {
		s.near = s.grid.Within(s.near[:0], at, s.p.Range)
		s.arcs += 2 * len(s.near) * s.forSale
		s.grid.Insert(len(s.sites), at)
	}
	s.sites = append(s.sites, network.Site{At: at, Limit: math.MaxInt})
}

// Problem is the set's problem, with added relays on its sites. Its plans are plans of the open ground.
func (s *Set) Problem() *network.Problem {
	p, q := s.p, s.p.WithSites(slices.Clip(s.sites))
	if p.Source == nil {
		// The planners of the open ground allow a link less slack than the checker does.
		q.InRange = func(from, to geom.Point, reach float64) bool { return from.Dist(to) <= reach+p.Slack(reach) }
	}
	return q
}

// hops lists the usual hop of each kind that can be added.
func hops(p *network.Problem) (lengths []float64) {
	for _, h := range p.Kinds() {
		if !math.IsInf(h.Price, 1) {
			lengths = append(lengths, min(h.UsualHop(), math.MaxFloat32))
		}
	}
	return lengths
}

// hop is the distance at which relays usually stand from each other.
func hop(p *network.Problem) float64 {
	if !p.Routed() {
		return p.Cell()
	}
	least := p.Range
	for _, length := range hops(p) {
		least = min(least, length)
	}
	return least
}

// chain lists the fewest points that part a segment into equal hops of at most length.
func chain(from, to geom.Point, length float64) (points []geom.Point) {
	n := math.Ceil(from.Dist(to) / (length * inside))
	for k := 1.0; k < n; k++ {
		points = append(points, from.Add(to.Sub(from).Scale(k/n)))
	}
	return points
}
