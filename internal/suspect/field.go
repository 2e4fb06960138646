package suspect

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/relayplan/relayplan/model"
)

const earthRadius = 6371e3

// field is a scenario's devices, parted into the bulk and the suspects.
type field struct {
	*model.Scenario
	size   int
	middle r3.Vec
	// radius holds the bulk, and reach is the longest range of a sensor.
	radius, reach                 float64
	placeholders, swapped, strays []int
}

// survey costs a few sorts of the devices.
func survey(s *model.Scenario) *field {
	f := &field{Scenario: s, size: len(s.Sensors) + len(s.Relays)}
	for _, sensor := range s.Sensors {
		f.reach = max(f.reach, sensor.Range)
	}
	var zeros, rest []int
	for i := range f.size {
		if f.at(i) == (model.Point{}) {
			zeros = append(zeros, i)
		} else {
			rest = append(rest, i)
		}
	}
	if len(rest) > 0 {
		f.findMiddle(rest)
		f.part(rest)
	}
	f.strays = slices.DeleteFunc(f.strays, f.hasOwnBase)
	if s.Geographic || len(rest) > 2 && f.isFar(f.distance(model.Point{}), 2*f.radius) {
		f.placeholders = zeros
	} else if len(zeros) > 0 {
		f.radius = max(f.radius, f.distance(model.Point{}))
	}
	return f
}

// findMiddle takes the median, which suspects cannot move, of a sample.
func (f *field) findMiddle(devices []int) {
	var axes [3][]float64
	for i := 0; i < len(devices); i += 1 + len(devices)/10_000 {
		v := f.inSpace(f.at(devices[i]))
		axes[0], axes[1], axes[2] = append(axes[0], v.X), append(axes[1], v.Y), append(axes[2], v.Z)
	}
	for _, axis := range axes {
		slices.Sort(axis)
	}
	half := len(axes[0]) / 2
	f.middle = r3.Vec{X: axes[0][half], Y: axes[1][half], Z: axes[2][half]}
}

// part finds the swapped and the stray devices, and the radius of the others.
func (f *field) part(devices []int) {
	distances := make([]float64, len(devices))
	for k, i := range devices {
		distances[k] = f.distance(f.at(i))
	}
	sorted := slices.Sorted(slices.Values(distances))
	typical := sorted[len(sorted)/2]
	sorted = sorted[:0]
	for k, i := range devices {
		// Small plane fields are often symmetric, so a swap must take a device far away.
		if len(devices) > 2 && f.isFar(distances[k], 20*max(typical, f.reach)) && f.isSwapped(f.at(i), typical) {
			f.swapped, distances[k] = append(f.swapped, i), 0
		} else {
			sorted = append(sorted, distances[k])
		}
	}
	slices.Sort(sorted)
	n := len(sorted)
	f.radius = sorted[n-1]
	for k := 1; n >= fewest && k <= min(mostStrays, max(1, n/5)); k++ {
		if f.isFar(sorted[n-k], sorted[n-k-1]) {
			f.radius = sorted[n-k-1]
		}
	}
	for k, i := range devices {
		if distances[k] > f.radius {
			f.strays = append(f.strays, i)
		}
	}
}

func (f *field) severalBases() bool { return len(f.AllBases()) > 1 }

// hasOwnBase reports whether a device is much nearer to one of several bases than to the field.
func (f *field) hasOwnBase(i int) bool {
	at := f.at(i)
	return f.severalBases() && slices.ContainsFunc(f.AllBases(), func(base model.Base) bool {
		return strayFactor*f.Distance(at, base.At) < f.distance(at)
	})
}

// longestHop is the longest range of any device, or zero if none is known.
func (f *field) longestHop() float64 {
	hop := max(f.reach, f.Relay.Range)
	for _, relay := range f.Relays {
		hop = max(hop, relay.Range)
	}
	return hop
}

func (f *field) isFar(distance, radius float64) bool {
	return distance > strayFactor*max(radius, 2*f.reach)
}

// isSwapped reports whether p would be close to a field of that radius with its coordinates exchanged.
func (f *field) isSwapped(p model.Point, radius float64) bool {
	d := f.distance(model.Point{X: p.Y, Y: p.X})
	return (!f.Geographic || math.Abs(p.X) <= 90) && (d <= 2*radius || d < f.distance(p)/50)
}

// distance is from the middle, on the globe along a great circle.
func (f *field) distance(p model.Point) float64 {
	d := r3.Norm(r3.Sub(f.inSpace(p), f.middle))
	if f.Geographic {
		return 2 * earthRadius * math.Asin(min(1, d/2))
	}
	return d
}

// inSpace puts degrees on the unit sphere, where the date line and the poles are nothing special.
func (f *field) inSpace(p model.Point) r3.Vec {
	if !f.Geographic {
		return r3.Vec{X: p.X, Y: p.Y}
	}
	sinLon, cosLon := math.Sincos(p.X * math.Pi / 180)
	sinLat, cosLat := math.Sincos(p.Y * math.Pi / 180)
	return r3.Vec{X: cosLat * cosLon, Y: cosLat * sinLon, Z: sinLat}
}

func (f *field) at(i int) model.Point {
	if i < len(f.Sensors) {
		return f.Sensors[i].At
	}
	return f.Relays[i-len(f.Sensors)].At
}

func (f *field) id(i int) string {
	if i < len(f.Sensors) {
		return f.Sensors[i].ID
	}
	return f.Relays[i-len(f.Sensors)].ID
}
