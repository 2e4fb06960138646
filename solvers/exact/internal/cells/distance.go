package cells

import "math"

// Distance is the least between a point of s and a point of t: see Within.
func (s *Sector) Distance(t *Sector) float64 {
	h := s.haversine(t)
	return math.Sqrt(min(t.nearest2(s.Inner, h), s.nearest2(t.Inner, h)))
}
