package construct

import (
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
)

// BER plans the second phase of a routed problem without sensors by best-effort
// relaying: relays pass on what their neighbours can take, and one new relay at
// a time collects what is left from a group of them.
//
// The paper passes over every relay after each addition. A relay that is left
// with load has only full neighbours, so just those next to the new relay, and
// those downstream of it, can act; visiting only them gives the same plan.
func BER(p *network.Problem) *network.Layout {
	b := newBuilder(p)
	s := &ber{builder: b, pass: farQueue{b: b}, leaders: farQueue{b: b}, groupable: geom.NewGrid(2*p.Range, nil), saturated: geom.NewGrid(p.Range, nil)}
	for i, f := range p.Fixed {
		s.residual, s.waiting = append(s.residual, f.Load), append(s.waiting, true)
		s.pass.add(i)
	}
	for {
		for s.pass.Len() > 0 {
			s.passOn(s.pass.take())
		}
		leader, ok := s.farthestWaiting()
		if !ok {
			return b.finish()
		}
		s.collect(s.group(leader))
	}
}

type ber struct {
	*builder
	residual []float64 // traffic for which a relay has no next hop yet
	waiting  []bool    // it has residual load, or no next hop at all
	pass     farQueue  // relays that may be able to pass load on
	leaders  farQueue  // every waiting relay, and some that no longer are
	// The waiting relays are indexed in saturated if their residual load would
	// fill a relay, so that they can join no group, and otherwise in groupable.
	groupable, saturated *geom.Grid

	near, members []int
	discs         []geom.Disc
}

// passOn gives i's neighbours as much of its residual load as fits.
func (s *ber) passOn(i int) {
	for _, j := range s.neighbours(i, s.residual[i]) {
		s.give(i, j)
		if !s.waiting[i] {
			return
		}
	}
	s.leaders.add(i)
	s.index(i)
}

// give moves as much residual load from i to j as fits.
func (s *ber) give(i, j int) {
	sent := s.send(i, j, s.residual[i])
	s.residual[i] -= sent
	s.waiting[i] = s.residual[i] > 0
	s.index(i)
	if sent > 0 {
		s.residual[j] += sent
		s.waiting[j] = true
		s.pass.add(j)
	}
}

// index files relay i by its residual load.
func (s *ber) index(i int) {
	s.groupable.Remove(i)
	s.saturated.Remove(i)
	switch {
	case !s.waiting[i]:
	case s.residual[i] >= s.p.Capacity-s.p.LoadSlack():
		s.saturated.Insert(i, s.layout.Relays[i])
	default:
		s.groupable.Insert(i, s.layout.Relays[i])
	}
}

func (s *ber) farthestWaiting() (int, bool) {
	for s.leaders.Len() > 0 {
		if i := s.leaders.take(); s.waiting[i] {
			return i, true
		}
	}
	return 0, false
}

// group gathers the relays that share a new relay with leader, and finds its place.
func (s *ber) group(leader int) (members []int, at geom.Point) {
	p, from := s.p, s.layout.Relays[leader]
	load, shallowest := s.residual[leader], s.depth[leader]
	fits := func(i int) bool { return load+s.residual[i] <= p.Capacity+p.LoadSlack()/2 }
	s.near = s.groupable.Within(s.near[:0], from, 2*p.Range+p.Slack(p.Range))
	s.near = slices.DeleteFunc(s.near, func(i int) bool { return i == leader || !fits(i) })
	slices.SortFunc(s.near, s.farFirst)

	s.members = append(s.members[:0], leader)
	s.discs = append(s.discs[:0], geom.Disc{Centre: from, Radius: p.Range})
	at = from.Toward(geom.Point{}, p.Range)
	for _, i := range s.near {
		if !fits(i) {
			continue
		}
		discs := append(s.discs, geom.Disc{Centre: s.layout.Relays[i], Radius: p.Range})
		shared, ok := geom.NearestShared(discs, geom.Point{}, p.Slack(p.Range))
		if ok && shared.Norm() < min(shallowest, s.depth[i]) {
			s.members = append(s.members, i)
			s.discs = discs
			at = shared
			load += s.residual[i]
			shallowest = min(shallowest, s.depth[i])
		}
	}
	return s.members, at
}

// collect adds a relay for the members' residual load, and offers what room it
// has left to the other waiting relays behind it.
func (s *ber) collect(members []int, at geom.Point) {
	j := s.add(at, 0)
	s.residual, s.waiting = append(s.residual, 0), append(s.waiting, true)
	s.pass.add(j)
	for _, i := range members {
		s.give(i, j)
	}
	if s.full(j) {
		return
	}
	s.near = s.saturated.Within(s.groupable.Within(s.near[:0], at, s.p.Reach()), at, s.p.Reach())
	s.near = slices.DeleteFunc(s.near, func(i int) bool { return s.depth[i] <= s.depth[j] })
	slices.SortFunc(s.near, s.farFirst)
	for _, i := range s.near {
		s.give(i, j)
		if s.full(j) {
			return
		}
	}
}
