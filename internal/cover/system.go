// Package cover states the first phase as a set system, finds its greedy cover,
// and turns groups of sensors into relays.
package cover

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/regions"
)

// CapacityTolerance is the share of a relay's capacity that bounds give away.
const CapacityTolerance = 1e-6

// System is a covering problem with its geometry reduced to sets. Sensors
// are numbered from zero, and every set of them is ascending.
type System struct {
	Traffic  []float64
	Spots    []geom.Point // where the sensors stand
	Capacity float64
	// Limit is the most sensors of one relay, or zero. Once the system is normalised
	// it is set only if traffic is uneven and the capacity matters too.
	Limit    int
	Sets     [][]int32 // regions
	Complete bool      // whether sets has every densest region
	Hosts    []Host
	// Unreachable counts the last sets, each of one sensor that no added relay can reach.
	Unreachable int
}

// Host is a fixed relay with the sensors in its range.
type Host struct {
	Relay   int
	Spare   float64
	Members []int32
}

// Group is the sensors of one relay: a fixed one, or else newRelay.
type Group struct {
	Relay   int
	Members []int32
}

const NewRelay = -1

// Added counts the groups that need a new relay.
func Added(groups []Group) int {
	n := 0
	for _, g := range groups {
		if g.Relay == NewRelay && len(g.Members) > 0 {
			n++
		}
	}
	return n
}

// DiscOf is a sensor's disc, widened by half the slack so that tangent discs meet
// whatever the rounding.
func DiscOf(p *network.Problem, sensor int32) geom.Disc {
	s := p.Sensors[sensor]
	return geom.Disc{Centre: s.Centre, Radius: s.Radius + p.Slack(s.Radius)/2}
}

// IndexOf indexes each sensor's DiscOf.
func IndexOf(p *network.Problem) *regions.Index {
	discs := make([]geom.Disc, len(p.Sensors))
	for i := range discs {
		discs[i] = DiscOf(p, int32(i))
	}
	return regions.NewIndex(discs)
}

// PlanSystem is the system whose covers are plans of p.
func PlanSystem(ctx context.Context, p *network.Problem, threads int) *System {
	return NewSystem(ctx, p, IndexOf(p), false, threads)
}

// NewSystem is the system for plans of p or, if it is loose, for bounds on a relaxed p.
func NewSystem(ctx context.Context, p *network.Problem, index *regions.Index, loose bool, threads int) *System {
	capacity := p.Capacity + p.LoadSlack()/2
	if loose {
		capacity = p.Capacity * (1 + CapacityTolerance)
	}
	s := LoadsOf(p, capacity)
	for i, f := range p.Fixed {
		h := Host{Relay: i, Spare: max(0, capacity-f.Load), Members: index.Meeting(geom.Disc{Centre: f.At})}
		h.Members = slices.DeleteFunc(h.Members, func(v int32) bool { return s.Traffic[v] > h.Spare })
		if len(h.Members) > 0 {
			s.Hosts = append(s.Hosts, h)
		}
	}
	s.findRegions(ctx, p, index, loose, threads)
	return s
}

// Unmarked returns a copy of set without the marked members.
func Unmarked(set []int32, marked []bool) []int32 {
	var rest []int32
	for _, v := range set {
		if !marked[v] {
			rest = append(rest, v)
		}
	}
	return rest
}

// Claim returns the members of set that are not yet marked, and marks them.
func Claim(set []int32, marked []bool) []int32 {
	rest := Unmarked(set, marked)
	for _, v := range rest {
		marked[v] = true
	}
	return rest
}

// UpTo lists the numbers below n.
func UpTo(n int) []int32 {
	all := make([]int32, n)
	for i := range all {
		all[i] = int32(i)
	}
	return all
}

// LoadsOf is the system of p without regions and hosts.
func LoadsOf(p *network.Problem, capacity float64) *System {
	s := &System{Traffic: make([]float64, len(p.Sensors)), Spots: make([]geom.Point, len(p.Sensors)), Capacity: capacity}
	for i, sensor := range p.Sensors {
		s.Traffic[i] = sensor.Traffic
		s.Spots[i] = sensor.Centre
	}
	if sensorLimit := sensorLimitOf(p); sensorLimit < len(p.Sensors) {
		s.Limit = sensorLimit
	}
	return s
}

// sensorLimitOf is the most sensors that any kind of relay serves.
func sensorLimitOf(p *network.Problem) int {
	if p.Uniform() {
		return math.MaxInt
	}
	return slices.MaxFunc(p.Types, func(a, b network.Hardware) int { return cmp.Compare(a.MaxSensors, b.MaxSensors) }).MaxSensors
}

// SensorLimit is the most sensors of one relay.
func (s *System) SensorLimit() int { return cmp.Or(s.Limit, math.MaxInt) }

// Fits reports whether one relay with the given room can serve all of set.
func (s *System) Fits(set []int32, room float64) bool {
	return len(set) <= s.SensorLimit() && s.Weight(set) <= room
}

func (s *System) Weight(set []int32) float64 { return regions.Weight(set, s.Traffic) }
