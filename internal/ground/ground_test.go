package ground

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/relayplan/relayplan/internal/geom"
)

const clearance, depth = 1e-7, 0.02

func star(random *rand.Rand, centre geom.Point, size float64, corners int) (ring []geom.Point) {
	for k := range corners {
		ring = append(ring, centre.Add(geom.Polar(size*(0.6+0.4*random.Float64()), 2*math.Pi*float64(k)/float64(corners))))
	}
	return ring
}

func anywhere(random *rand.Rand) geom.Point {
	return geom.Point{X: 10 * random.Float64(), Y: 10 * random.Float64()}
}

// scattered are zones that often overlap, some with two holes that overlap too.
func scattered(random *rand.Rand) *Zones {
	var all []Zone
	for range 1 + random.IntN(6) {
		centre := anywhere(random)
		zone := Zone{Outer: star(random, centre, 4, 5+random.IntN(20))}
		for range random.IntN(3) {
			zone.Holes = append(zone.Holes, star(random, centre, 1.5, 5))
		}
		all = append(all, zone)
	}
	return NewZones(all, clearance, depth)
}

// sunk is how far p lies inside the zone that holds it deepest, by winding angles and
// a scan of every edge. It is negative outside them all.
func sunk(z *Zones, p geom.Point) float64 {
	winds := func(ring []geom.Point) bool {
		angle := 0.0
		for a, b := range (Zone{Outer: ring}).Edges {
			angle += math.Atan2(a.Sub(p).Cross(b.Sub(p)), a.Sub(p).Dot(b.Sub(p)))
		}
		return math.Abs(angle) > math.Pi
	}
	most := math.Inf(-1)
	for _, zone := range z.All {
		d := math.Inf(1)
		for a, b := range zone.Edges {
			d = min(d, geom.NearestOnSegment(a, b, p).Dist(p))
		}
		if !winds(zone.Outer) || slices.ContainsFunc(zone.Holes, winds) {
			d = -d
		}
		most = max(most, d)
	}
	return most
}

func TestQueriesMatchAScan(t *testing.T) {
	for seed := range uint64(40) {
		random := rand.New(rand.NewPCG(seed, 1))
		z := scattered(random)
		var allowed, refused []geom.Point
		for range 400 {
			p := anywhere(random)
			d := sunk(z, p)
			if z.Allows(p) != (d < -clearance) || z.Forbids(p) != (d > depth) || z.ForbidsAll(geom.Disc{Centre: p, Radius: 0.5}) != (d > depth+0.5) {
				t.Fatalf("seed %d: %v is %g deep", seed, p, d)
			}
			if d < 0 {
				allowed = append(allowed, p)
			} else {
				refused = append(refused, p)
			}
		}
		for _, p := range refused {
			at, ok := z.Nearest(p)
			if !ok || !z.Allows(at) || slices.ContainsFunc(allowed, func(q geom.Point) bool { return q.Dist(p) < at.Dist(p)-1e-5 }) {
				t.Fatalf("seed %d: %v is not the nearest way out from %v", seed, at, p)
			}
		}
	}
}

func TestBoundariesFollowTheEdgesThatCount(t *testing.T) {
	near := func(all []Segment, p geom.Point, margin float64) bool {
		return slices.ContainsFunc(all, func(s Segment) bool { return s.Nearest(p).Dist(p) <= margin })
	}
	for seed := range uint64(30) {
		random := rand.New(rand.NewPCG(seed, 2))
		z := scattered(random)
		for _, s := range z.Boundaries() {
			if d := sunk(z, s.At(random.Float64())); d > -clearance || !z.Allows(s.A) || !z.Allows(s.B) {
				t.Fatalf("seed %d: the boundary %v is not allowed", seed, s)
			}
		}
		for _, e := range z.edges {
			p := e.At(random.Float64())
			d := sunk(z, p)
			if onRelaxed := near(z.RelaxedBoundaries(), p, 1e-9); d <= 2*depth && !onRelaxed || d > 1 && onRelaxed || near(z.Boundaries(), p, 1e-6) != (d < 1e-9) {
				t.Fatalf("seed %d: %v on an edge is %g deep", seed, p, d)
			}
		}
	}
}

func TestASeamIsARimButNoShore(t *testing.T) {
	square := func(x float64) Zone {
		return Zone{Outer: []geom.Point{{X: x}, {X: x + 4}, {X: x + 4, Y: 4}, {X: x, Y: 4}}}
	}
	z, p := NewZones([]Zone{square(0), square(4)}, clearance, depth), geom.Point{X: 4, Y: 1}
	at, _ := z.Nearest(p)
	if z.Allows(p) || z.Forbids(p) || math.Abs(at.Y) > 1e-6 || !slices.ContainsFunc(z.RelaxedBoundaries(), func(s Segment) bool { return s.Nearest(p) == p }) {
		t.Errorf("the way out is %v, and the relaxed boundaries are %v", at, z.RelaxedBoundaries())
	}
}

func TestNoZonesAllowEverything(t *testing.T) {
	var z *Zones
	if at, ok := z.Nearest(geom.Point{X: 1}); !ok || at.X != 1 || z.Forbids(at) {
		t.Error(at, ok)
	}
}

func BenchmarkNearest(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 1))
	z := NewZones([]Zone{{Outer: star(random, geom.Point{X: 5, Y: 5}, 5, 5000)}}, clearance, depth)
	for b.Loop() {
		z.Nearest(anywhere(random))
	}
}
