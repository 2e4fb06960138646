package setcover

import (
	"math"
	"slices"
)

// even reports whether all sensors have the same traffic.
func (s *system) even() bool {
	return !slices.ContainsFunc(s.Traffic, func(t float64) bool { return t != s.Traffic[0] })
}

// normalise counts traffic in sensors where that loses nothing: if it is even, or if
// only the limit on sensors matters. That rounds capacities down.
func (s *system) normalise() {
	if s.Limit >= len(s.Traffic) {
		s.Limit = 0
	}
	switch {
	case len(s.Traffic) == 0:
	case s.even() && s.Traffic[0] > 0:
		*s = *s.counted(s.Traffic[0])
	case s.Limit > 0:
		heaviest := 0.0
		for _, traffic := range slices.Sorted(slices.Values(s.Traffic))[len(s.Traffic)-s.Limit:] {
			heaviest += traffic
		}
		if heaviest <= s.Capacity && !slices.ContainsFunc(s.Hosts, func(h host) bool { return h.Spare < heaviest }) {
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
		if s.Limit > 0 {
			most = min(most, float64(s.Limit))
		}
		return most
	}
	c := *s
	c.Traffic, c.Capacity, c.Limit, c.Hosts = slices.Repeat([]float64{1}, len(s.Traffic)), sensors(s.Capacity), 0, slices.Clone(s.Hosts)
	for k, h := range s.Hosts {
		c.Hosts[k].Spare = sensors(h.Spare)
	}
	return &c
}
