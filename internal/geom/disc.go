package geom

import "math"

// Disc is a closed disc. Its radius may be zero.
type Disc struct {
	Centre Point
	Radius float64
}

// Holds reports whether p is in the disc, or at most slack outside it.
func (d Disc) Holds(p Point, slack float64) bool {
	r := d.Radius + slack
	return d.Centre.Dist2(p) <= r*r
}

// Crossings returns the points where two circles cross: left, then right, as
// seen from a toward b. Circles that miss touching by at most slack count as
// tangent, and give one point twice. Concentric circles do not cross.
func Crossings(a, b Disc, slack float64) (left, right Point, ok bool) {
	v := b.Centre.Sub(a.Centre)
	d := v.Norm()
	if d == 0 || d > a.Radius+b.Radius+slack || d < math.Abs(a.Radius-b.Radius)-slack {
		return Point{}, Point{}, false
	}
	along := (d + (a.Radius-b.Radius)*(a.Radius+b.Radius)/d) / 2
	along = max(-a.Radius, min(a.Radius, along))
	across := math.Sqrt((a.Radius - along) * (a.Radius + along))
	foot, side := v.Scale(along/d), Point{-v.Y, v.X}.Scale(across/d)
	return a.Centre.Add(foot.Add(side)), a.Centre.Add(foot.Sub(side)), true
}

// NearestShared returns the point nearest to target that all discs hold, each to within
// slack, or false if they share none. Like Seidel's and Welzl's incremental algorithms, it
// adds one disc at a time, and moves the point only for a disc that does not hold it yet.
func NearestShared(discs []Disc, target Point, slack float64) (Point, bool) {
	best := target
	for k, d := range discs {
		if d.Holds(best, slack) {
			continue
		}
		var ok bool
		best, ok = nearestOnCircle(d, discs[:k], target, slack)
		if !ok {
			return Point{}, false
		}
	}
	return best, true
}

// nearestOnCircle is the point of d's circle nearest to target that others hold.
func nearestOnCircle(d Disc, others []Disc, target Point, slack float64) (Point, bool) {
	held := func(p Point) bool {
		for k := len(others) - 1; k >= 0; k-- {
			if !others[k].Holds(p, slack) {
				return false
			}
		}
		return true
	}
	if p := d.Centre.Toward(target, d.Radius); held(p) {
		return p, true
	}
	best, nearest := Point{}, math.Inf(1)
	for _, o := range others {
		left, right, ok := Crossings(d, o, slack)
		if !ok {
			continue
		}
		for _, p := range [2]Point{left, right} {
			if d2 := p.Dist2(target); d2 < nearest && held(p) {
				best, nearest = p, d2
			}
		}
	}
	return best, !math.IsInf(nearest, 1)
}
