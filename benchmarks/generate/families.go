package generate

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/relayplan/relayplan/model"
)

const (
	// baseGap is the distance from the base to the near edge of a random field.
	baseGap = 20

	minLoad, maxLoad = 25, 75

	clusterSize   = 25
	clusterSpread = 12

	gridSide = 4
)

func round(v float64) float64 { return math.Round(v*1000) / 1000 }

// inSquare draws a point from the square that gives each of n devices spacing² of room.
func inSquare(rng *rand.Rand, spacing float64, n int) model.Point {
	side := spacing * math.Sqrt(float64(n))
	return model.Point{X: round(baseGap + side*rng.Float64()), Y: round(side * (rng.Float64() - 0.5))}
}

func addRelay(s *model.Scenario, at model.Point, load float64) {
	s.Relays = append(s.Relays, model.ExistingRelay{ID: "f" + strconv.Itoa(len(s.Relays)+1), At: at, Load: load})
}

func relayField(spacing float64) func(*model.Scenario, Spec, *rand.Rand) {
	return func(s *model.Scenario, spec Spec, rng *rand.Rand) {
		for range spec.Size {
			at := inSquare(rng, spacing, spec.Size)
			addRelay(s, at, cmp.Or(spec.Traffic, round(minLoad+(maxLoad-minLoad)*rng.Float64())))
		}
	}
}

// relayGrid lists the relays by distance to the base, which the paper sets just
// off the axis to break ties. Of the mixed loads, the nearest four are 2, the
// next four 3 and the rest 4.
func relayGrid(s *model.Scenario, spec Spec, _ *rand.Rand) {
	var points []model.Point
	for column := range gridSide {
		for row := range gridSide {
			points = append(points, model.Point{X: round(float64(column) + 0.55), Y: round(float64(row) - 1.501)})
		}
	}
	slices.SortFunc(points, func(a, b model.Point) int { return cmp.Compare(math.Hypot(a.X, a.Y), math.Hypot(b.X, b.Y)) })
	for rank, at := range points {
		addRelay(s, at, cmp.Or(spec.Traffic, float64(min(2+rank/4, 4))))
	}
}

func placeSensors(s *model.Scenario, spec Spec, draw func() model.Point) {
	s.Sensors = make([]model.Sensor, spec.Size)
	for i := range s.Sensors {
		s.Sensors[i] = model.Sensor{ID: "s" + strconv.Itoa(i+1), At: draw(), Range: spec.SensorRange, Traffic: spec.Traffic}
	}
}

func uniformSensors(s *model.Scenario, spec Spec, rng *rand.Rand) {
	placeSensors(s, spec, func() model.Point { return inSquare(rng, 10, spec.Size) })
}

func clusteredSensors(s *model.Scenario, spec Spec, rng *rand.Rand) {
	centres := make([]model.Point, (spec.Size+clusterSize-1)/clusterSize)
	for i := range centres {
		centres[i] = inSquare(rng, 20, spec.Size)
	}
	placeSensors(s, spec, func() model.Point {
		c := centres[rng.IntN(len(centres))]
		return model.Point{X: round(c.X + clusterSpread*rng.NormFloat64()), Y: round(c.Y + clusterSpread*rng.NormFloat64())}
	})
}
