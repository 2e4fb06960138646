package scenarios

import (
	"math"
	"math/rand/v2"
	"strconv"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/model"
)

// Option is a set of a scenario's options.
type Option uint

// The options, each a bit.
const (
	Sites Option = 1 << iota
	KeepOut
	Adaptive
	Catalogue
	MaxSensors
	Direct
	Lifetime
	// AllOptions has them all, so every Option up to it is valid.
	AllOptions Option = 1<<iota - 1
)

// WithOptions returns n sensors of unequal traffic and perhaps an existing relay,
// up to extent from the base along x, with random values for the given options.
// Relays have a range of about 1. It may have no plan.
func WithOptions(rng *rand.Rand, n int, extent float64, options Option) *model.Scenario {
	draw := func() model.Point {
		return model.Point{X: extent * rng.Float64(), Y: extent * (rng.Float64() - 0.5) / 2}
	}
	s := &model.Scenario{Base: &model.Point{}, DirectToBase: options&Direct != 0, Energy: &model.Energy{Alpha1: 1, Alpha2: 8, Beta: 1, Exponent: float64(2 + rng.IntN(2))}}
	spec := model.RelaySpec{Range: 1, Battery: 60}
	if options&Adaptive != 0 {
		spec.Radio, spec.Range, spec.Battery = model.AdaptiveRadio, []float64{0, 1.3}[rng.IntN(2)], 40
	} else if rng.IntN(4) == 0 {
		spec.Battery = 0
	}
	if options&MaxSensors != 0 {
		spec.MaxSensors = 1 + rng.IntN(2)
	}
	if options&Lifetime != 0 {
		s.LifetimeDays = 100
	}
	for i := range n {
		s.Sensors = append(s.Sensors, model.Sensor{ID: "s" + strconv.Itoa(i), At: draw(), Range: 0.4 + 0.4*rng.Float64(), Traffic: float64(rng.IntN(5))})
	}
	if rng.IntN(3) == 0 {
		s.Relays = []model.ExistingRelay{{ID: "old", At: draw(), Load: float64(rng.IntN(3))}}
	}
	s.Relay = spec
	if options&Catalogue != 0 {
		s.Relay = model.RelaySpec{}
		s.RelayTypes = []model.RelayType{
			{Name: "usual", Price: 3, RelaySpec: spec},
			{Name: "small", Price: 1.2 + rng.Float64(), RelaySpec: model.RelaySpec{Range: 0.7, Capacity: 4}},
			{Name: "mains", Price: float64(4 + rng.IntN(4)), RelaySpec: model.RelaySpec{Range: 1.6}},
		}[:2+rng.IntN(2)]
		for i := range s.Relays {
			s.Relays[i].Type = "usual"
		}
	}
	if options&Sites != 0 {
		for k := range n + 3 {
			site := model.Site{At: draw(), Limit: rng.IntN(3)}
			if k < n {
				site.At = model.Point(geom.Point(s.Sensors[k].At).Toward(geom.Point{}, 0.35))
			}
			s.Sites = append(s.Sites, site)
		}
	}
	if options&KeepOut != 0 {
		for range 1 + rng.IntN(2) {
			s.KeepOut = append(s.KeepOut, blob(rng, geom.Point(draw()), extent*(0.1+0.25*rng.Float64())))
		}
	}
	return s
}

// blob is a star-shaped polygon, which by chance has a hole.
func blob(rng *rand.Rand, centre geom.Point, size float64) (polygon model.Polygon) {
	var hole []model.Point
	for k := range 6 {
		spoke := geom.Polar(size*(0.5+rng.Float64()), float64(k)+rng.Float64()/2)
		polygon.Outer, hole = append(polygon.Outer, model.Point(centre.Add(spoke))), append(hole, model.Point(centre.Add(spoke.Scale(0.3))))
	}
	if rng.IntN(3) == 0 {
		polygon.Holes = [][]model.Point{hole}
	}
	return polygon
}

// OnEarth moves a planar scenario to the ground near a point, with 100 m to a unit.
func OnEarth(s *model.Scenario, lon, lat float64) *model.Scenario {
	const metres, degrees = 100, 100 / 111_000.0
	move := func(at *model.Point) { *at = model.Point{X: lon + at.X*degrees, Y: lat + at.Y*degrees} }
	s.Geographic = true
	move(s.Base)
	s.Relay.Range *= metres
	for i := range s.RelayTypes {
		s.RelayTypes[i].Range *= metres
	}
	if s.Energy != nil {
		s.Energy.Alpha2 /= math.Pow(metres, s.Energy.Exponent)
	}
	for i := range s.Sensors {
		move(&s.Sensors[i].At)
		s.Sensors[i].Range *= metres
	}
	for i := range s.Relays {
		move(&s.Relays[i].At)
	}
	for i := range s.Sites {
		move(&s.Sites[i].At)
	}
	for _, polygon := range s.KeepOut {
		for _, ring := range append(polygon.Holes, polygon.Outer) {
			for k := range ring {
				move(&ring[k])
			}
		}
	}
	return s
}
