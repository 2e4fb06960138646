package candidates

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
)

const (
	// neighbours is how many of the nearest relays a new site may be drawn toward.
	neighbours = 12
	// mostDiscs limits the sensors that one new site is fitted to.
	mostDiscs = 60
	// longestChain limits a new chain, in hops.
	longestChain = 12
)

// Sampler draws sites round the relays of plans.
type Sampler struct {
	p       *network.Problem
	rng     *rand.Rand
	hops    []float64
	sensors *geom.Grid
	// widest is the longest range of a sensor.
	widest float64
}

// NewSampler indexes the problem's sensors.
func NewSampler(p *network.Problem, rng *rand.Rand) *Sampler {
	m := &Sampler{p: p, rng: rng, hops: hops(p)}
	centres := make([]geom.Point, len(p.Sensors))
	for k, s := range p.Sensors {
		centres[k] = s.Centre
		m.widest = max(m.widest, s.Radius)
	}
	m.sensors = geom.NewGrid(p.Cell(), centres)
	return m
}

// Around fills a set with sites round the nodes of l, from a random one outward. It draws
// about each sites for a node, and also takes the node's places in copies of l.
func (m *Sampler) Around(set *Set, l *network.Layout, copies [][]geom.Point, each int) {
	nodes := slices.Clone(l.Relays)
	for _, base := range m.p.Sinks() {
		nodes = append(nodes, base.At)
	}
	nodes = append(nodes, m.unserved(l, 2+len(nodes)/2)...)
	order := NearestFirst(nodes, nodes[m.rng.IntN(len(nodes))])
	for rank, v := range order {
		if set.Full() {
			return
		}
		if v >= len(m.p.Fixed) && v < len(l.Relays) {
			for _, places := range copies {
				set.Add(places[v])
			}
		}
		// The nearest neighbours of a node are among those of a similar rank, or lower.
		others := make([]geom.Point, min(len(order), 2*rank+50))
		for k := range others {
			others[k] = nodes[order[k]]
		}
		near := NearestFirst(others, nodes[v])
		neighbour := func() geom.Point { return others[near[m.rng.IntN(min(len(near), neighbours))]] }
		for size, tries := set.Len()+each, 0; set.Len() < size && tries < 3*each; tries++ {
			set.Add(m.draw(nodes[v], neighbour())...)
		}
	}
}

// unserved samples the places of the sensors that l leaves out.
func (m *Sampler) unserved(l *network.Layout, most int) (places []geom.Point) {
	for s, relay := range l.Assign {
		if relay == network.Unserved {
			places = append(places, m.p.Sensors[s].Centre)
		}
	}
	m.rng.Shuffle(len(places), func(i, j int) { places[i], places[j] = places[j], places[i] })
	return places[:min(len(places), most)]
}

// draw returns a site near a node, or a chain of sites toward one of its neighbours.
func (m *Sampler) draw(node, neighbour geom.Point) []geom.Point {
	length := m.hops[m.rng.IntN(len(m.hops))]
	if !m.p.Routed() {
		return m.serving(node, nil, neighbour)
	}
	reach := geom.Disc{Centre: node, Radius: length * inside}
	switch m.rng.IntN(8) {
	case 0: // a full hop from both
		left, right, ok := geom.Crossings(reach, geom.Disc{Centre: neighbour, Radius: m.hops[m.rng.IntN(len(m.hops))] * inside}, 0)
		if ok {
			return []geom.Point{left, right}
		}
	case 1:
		if node.Dist(neighbour) < longestChain*length {
			return chain(node, neighbour, length)
		}
	case 2, 3:
		return []geom.Point{node.Add(geom.Polar(reach.Radius, 2*math.Pi*m.rng.Float64()))}
	case 4, 5:
		return m.serving(m.inDisc(reach), []geom.Disc{reach}, neighbour)
	case 6:
		sites := m.serving(m.inDisc(reach), nil, neighbour)
		if sites != nil && sites[0].Dist(neighbour) < longestChain*length {
			return append(sites, chain(sites[0], neighbour, length)...)
		}
	}
	return m.serving(node, nil, neighbour)
}

func (m *Sampler) inDisc(d geom.Disc) geom.Point {
	return d.Centre.Add(geom.Polar(d.Radius*math.Sqrt(m.rng.Float64()), 2*math.Pi*m.rng.Float64()))
}

// serving returns the site nearest to target that lies in all the given discs, and serves a
// maximal set of the sensors round a point. It returns none if it would serve nobody.
func (m *Sampler) serving(round geom.Point, discs []geom.Disc, target geom.Point) []geom.Point {
	round = m.inDisc(geom.Disc{Centre: round, Radius: m.widest})
	near := m.sensors.Within(nil, round, 2*m.widest)
	outside := func(s int) float64 { return m.p.Sensors[s].Centre.Dist(round) - m.p.Sensors[s].Radius }
	slices.SortFunc(near, func(a, b int) int { return cmp.Or(cmp.Compare(outside(a), outside(b)), a-b) })
	// In a crowd, the sensors that only just reach the point decide where it can go.
	if held := slices.IndexFunc(near, func(s int) bool { return outside(s) > 0 }); held > mostDiscs/2 {
		near = near[held-mostDiscs/2:]
	}
	var site []geom.Point
	for _, s := range near[:min(len(near), mostDiscs)] {
		disc := geom.Disc{Centre: m.p.Sensors[s].Centre, Radius: m.p.Sensors[s].Radius * inside}
		if site != nil && disc.Holds(site[0], 0) {
			discs = append(discs, disc)
		} else if at, ok := geom.NearestShared(append(discs, disc), target, 1e-11*disc.Radius); ok {
			discs = append(discs, disc)
			site = []geom.Point{at}
		}
	}
	return site
}

// NearestFirst orders the indices of points by their distance from a centre.
func NearestFirst(points []geom.Point, centre geom.Point) []int {
	order := make([]int, len(points))
	for k := range order {
		order[k] = k
	}
	slices.SortFunc(order, func(a, b int) int {
		return cmp.Or(cmp.Compare(points[a].Dist2(centre), points[b].Dist2(centre)), a-b)
	})
	return order
}
