// Package setcover is the first phase: the fewest added relays that serve every
// sensor, and a lower bound on their number.
package setcover

import (
	"context"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/regions"

	"github.com/relayplan/relayplan/internal/cover"
	"github.com/relayplan/relayplan/internal/geom"
)

type (
	// system is a cover.System with the methods that solve it.
	system cover.System
	group  = cover.Group
	host   = cover.Host
)

func planSystem(ctx context.Context, p *network.Problem, threads int) *system {
	return (*system)(cover.PlanSystem(ctx, p, threads))
}

func newSystem(ctx context.Context, p *network.Problem, index *regions.Index, loose bool, threads int) *system {
	return (*system)(cover.NewSystem(ctx, p, index, loose, threads))
}

func (s *system) greedy(ctx context.Context) []group { return (*cover.System)(s).Greedy(ctx) }

func (s *system) fits(set []int32, room float64) bool { return (*cover.System)(s).Fits(set, room) }

func (s *system) weight(set []int32) float64 { return (*cover.System)(s).Weight(set) }

func (s *system) sensorLimit() int { return (*cover.System)(s).SensorLimit() }

// plainSystem is the set cover of members at spots by sets, with no capacity.
func plainSystem(spots []geom.Point, sets [][]int32) *system {
	return &system{Traffic: make([]float64, len(spots)), Spots: spots, Capacity: math.Inf(1), Sets: sets, Complete: true}
}

func (s *system) plain() bool { return len(s.Hosts) == 0 && math.IsInf(s.Capacity, 1) }

// neverFull reports whether there are no hosts, and one relay can serve any whole region.
func (s *system) neverFull() bool {
	return len(s.Hosts) == 0 && !slices.ContainsFunc(s.Sets, func(set []int32) bool { return !s.fits(set, s.Capacity) })
}

// bins lists the members of the regions, then of the hosts.
func (s *system) bins() [][]int32 {
	bins := slices.Clone(s.Sets)
	for _, h := range s.Hosts {
		bins = append(bins, h.Members)
	}
	return bins
}

// room is the traffic that a relay in the given bin can take.
func (s *system) room(bin int) float64 {
	if bin < len(s.Sets) {
		return s.Capacity
	}
	return s.Hosts[bin-len(s.Sets)].Spare
}

// large reports whether s is beyond what a solver can help with.
func (s *system) large() bool { return s.size() > solverNonzeros }

// size counts the members of all regions and hosts.
func (s *system) size() int {
	n := 0
	for _, set := range s.Sets {
		n += len(set)
	}
	for _, h := range s.Hosts {
		n += len(h.Members)
	}
	return n
}

// regionOf finds a region that holds a non-empty ascending set, or -1. holders
// is the transpose of the regions.
func (s *system) regionOf(holders [][]int32, set []int32) int32 {
	for _, j := range holders[set[0]] {
		if regions.Subset(set, s.Sets[j]) {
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

// middle is the mean position of a set that is not empty.
func (s *system) middle(set []int32) geom.Point {
	var sum geom.Point
	for _, v := range set {
		sum = sum.Add(s.Spots[v])
	}
	return sum.Scale(1 / float64(len(set)))
}
