// Package cover is the first phase: the fewest added relays that serve every
// sensor, and a lower bound on their number.
package cover

import (
	"context"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/regions"
)

// capacityTolerance is the share of a relay's capacity that bounds give away.
const capacityTolerance = 1e-6

// system is a covering problem with its geometry reduced to sets. Sensors
// are numbered from zero, and every set of them is ascending.
type system struct {
	traffic  []float64
	capacity float64
	// limit is the most sensors of one relay, or zero. Once the system is normalised
	// it is set only if traffic is uneven and the capacity matters too.
	limit    int
	sets     [][]int32 // regions
	complete bool      // whether sets has every densest region
	hosts    []host
	// unreachable counts the last sets, each of one sensor that no added relay can reach.
	unreachable int
}

// host is a fixed relay with the sensors in its range.
type host struct {
	relay   int
	spare   float64
	members []int32
}

// group is the sensors of one relay: a fixed one, or else newRelay.
type group struct {
	relay   int
	members []int32
}

const newRelay = -1

// added counts the groups that need a new relay.
func added(groups []group) int {
	n := 0
	for _, g := range groups {
		if g.relay == newRelay && len(g.members) > 0 {
			n++
		}
	}
	return n
}

// indexOf indexes the sensors' discs, widened by half the slack so that tangent
// discs meet whatever the rounding.
func indexOf(p *network.Problem) *regions.Index {
	discs := make([]geom.Disc, len(p.Sensors))
	for i, s := range p.Sensors {
		discs[i] = geom.Disc{Centre: s.Centre, Radius: s.Radius + p.Slack(s.Radius)/2}
	}
	return regions.NewIndex(discs)
}

// planSystem is the system whose covers are plans of p.
func planSystem(ctx context.Context, p *network.Problem, threads int) *system {
	return newSystem(ctx, p, indexOf(p), false, threads)
}

// newSystem is the system for plans of p or, if it is loose, for bounds on a relaxed p.
func newSystem(ctx context.Context, p *network.Problem, index *regions.Index, loose bool, threads int) *system {
	capacity := p.Capacity + p.LoadSlack()/2
	if loose {
		capacity = p.Capacity * (1 + capacityTolerance)
	}
	s := loadsOf(p, capacity)
	for i, f := range p.Fixed {
		h := host{relay: i, spare: max(0, capacity-f.Load), members: index.Meeting(geom.Disc{Centre: f.At})}
		h.members = slices.DeleteFunc(h.members, func(v int32) bool { return s.traffic[v] > h.spare })
		if len(h.members) > 0 {
			s.hosts = append(s.hosts, h)
		}
	}
	s.findRegions(ctx, p, index, loose, threads)
	return s
}

// plainSystem is the set cover of n members by sets, with no capacity.
func plainSystem(n int, sets [][]int32) *system {
	return &system{traffic: make([]float64, n), capacity: math.Inf(1), sets: sets, complete: true}
}

func (s *system) plain() bool { return len(s.hosts) == 0 && math.IsInf(s.capacity, 1) }

// bins lists the members of the regions, then of the hosts.
func (s *system) bins() [][]int32 {
	bins := slices.Clone(s.sets)
	for _, h := range s.hosts {
		bins = append(bins, h.members)
	}
	return bins
}

// room is the traffic that a relay in the given bin can take.
func (s *system) room(bin int) float64 {
	if bin < len(s.sets) {
		return s.capacity
	}
	return s.hosts[bin-len(s.sets)].spare
}

// large reports whether s is beyond what a solver can help with.
func (s *system) large() bool { return s.size() > solverNonzeros }

// size counts the members of all regions and hosts.
func (s *system) size() int {
	n := 0
	for _, set := range s.sets {
		n += len(set)
	}
	for _, h := range s.hosts {
		n += len(h.members)
	}
	return n
}

// regionOf finds a region that holds a non-empty ascending set, or -1. holders
// is the transpose of the regions.
func (s *system) regionOf(holders [][]int32, set []int32) int32 {
	for _, j := range holders[set[0]] {
		if regions.Subset(set, s.sets[j]) {
			return j
		}
	}
	return -1
}

// transpose lists, for each of n members, the sets that have it.
func transpose(n int, sets [][]int32) [][]int32 {
	counts, total := make([]int32, n), 0
	for _, set := range sets {
		total += len(set)
		for _, v := range set {
			counts[v]++
		}
	}
	arena, holders := make([]int32, total), make([][]int32, n)
	for v, c := range counts {
		holders[v], arena = arena[:0:c], arena[c:]
	}
	for j, set := range sets {
		for _, v := range set {
			holders[v] = append(holders[v], int32(j))
		}
	}
	return holders
}

// unmarked returns a copy of set without the marked members.
func unmarked(set []int32, marked []bool) []int32 {
	var rest []int32
	for _, v := range set {
		if !marked[v] {
			rest = append(rest, v)
		}
	}
	return rest
}

// claim returns the members of set that are not yet marked, and marks them.
func claim(set []int32, marked []bool) []int32 {
	rest := unmarked(set, marked)
	for _, v := range rest {
		marked[v] = true
	}
	return rest
}

// upTo lists the numbers below n.
func upTo(n int) []int32 {
	all := make([]int32, n)
	for i := range all {
		all[i] = int32(i)
	}
	return all
}
