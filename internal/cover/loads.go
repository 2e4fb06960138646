package cover

import (
	"cmp"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/regions"
)

// loadsOf is the system of p without regions and hosts.
func loadsOf(p *network.Problem, capacity float64) *system {
	s := &system{traffic: make([]float64, len(p.Sensors)), capacity: capacity}
	for i, sensor := range p.Sensors {
		s.traffic[i] = sensor.Traffic
	}
	if sensorLimit := sensorLimitOf(p); sensorLimit < len(p.Sensors) {
		s.limit = sensorLimit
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

// sensorLimit is the most sensors of one relay.
func (s *system) sensorLimit() int { return cmp.Or(s.limit, math.MaxInt) }

// fits reports whether one relay with the given room can serve all of set.
func (s *system) fits(set []int32, room float64) bool {
	return len(set) <= s.sensorLimit() && s.weight(set) <= room
}

func (s *system) weight(set []int32) float64 { return regions.Weight(set, s.traffic) }

// even reports whether all sensors have the same traffic.
func (s *system) even() bool {
	return !slices.ContainsFunc(s.traffic, func(t float64) bool { return t != s.traffic[0] })
}

// normalise counts traffic in sensors where that loses nothing: if it is even, or if
// only the limit on sensors matters. That rounds capacities down.
func (s *system) normalise() {
	if s.limit >= len(s.traffic) {
		s.limit = 0
	}
	switch {
	case len(s.traffic) == 0:
	case s.even() && s.traffic[0] > 0:
		*s = *s.counted(s.traffic[0])
	case s.limit > 0:
		heaviest := 0.0
		for _, traffic := range slices.Sorted(slices.Values(s.traffic))[len(s.traffic)-s.limit:] {
			heaviest += traffic
		}
		if heaviest <= s.capacity && !slices.ContainsFunc(s.hosts, func(h host) bool { return h.spare < heaviest }) {
			*s = *s.counted(0)
		}
	}
}

// counted is s with its room in sensors, if each had the given traffic.
func (s *system) counted(unit float64) *system {
	sensors := func(room float64) float64 {
		most := math.Inf(1)
		if unit > 0 {
			most = math.Floor(room / unit)
		}
		if s.limit > 0 {
			most = min(most, float64(s.limit))
		}
		return most
	}
	c := *s
	c.traffic, c.capacity, c.limit, c.hosts = slices.Repeat([]float64{1}, len(s.traffic)), sensors(s.capacity), 0, slices.Clone(s.hosts)
	for k, h := range s.hosts {
		c.hosts[k].spare = sensors(h.spare)
	}
	return &c
}
