package plane

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
	"github.com/relayplan/relayplan/model"
	"github.com/relayplan/relayplan/solvers/exact/internal/plantest"
	"github.com/relayplan/relayplan/solvers/exact/internal/setcover"
)

// awkward draws a few devices on a line, on a lattice, across the angle ±π or all
// around the base, some with next to no range or no traffic, and puts them near
// the origin, far from it or on the globe.
func awkward(rng *rand.Rand) *model.Scenario {
	pick := func(values ...float64) float64 { return values[rng.IntN(len(values))] }
	heading, origin, unit := pick(0, math.Pi, math.Pi/2, 7*rng.Float64()), geom.Point{}, 1.0
	s := &model.Scenario{Relay: model.RelaySpec{Range: 10, Capacity: pick(0, 6, 6, 10)}}
	switch rng.IntN(4) {
	case 0:
		origin = geom.Point{X: 1e7, Y: -9e6}
	case 1:
		s.Geographic, origin, unit = true, geom.Point{X: pick(0, 140), Y: pick(0, -35)}, 1e-5
	}
	shape, last := rng.IntN(4), geom.Point{}
	for i := range 1 + rng.IntN(7) {
		at := [...]geom.Point{
			geom.Polar(5*float64(rng.IntN(14)-4), heading),
			{X: 10 * float64(rng.IntN(7)-3), Y: 10 * float64(rng.IntN(5)-2)},
			geom.Polar(45*rng.Float64(), math.Pi+0.3*rng.NormFloat64()),
			geom.Polar(35*rng.Float64(), 7*rng.Float64()),
		}[shape]
		if rng.IntN(5) == 0 {
			at = last.Add(geom.Polar(pick(0, 4e-15, 1e-9), 7*rng.Float64()))
		}
		last = at
		id, place, load := strconv.Itoa(i), model.Point(origin.Add(at.Scale(unit))), pick(0, 3, 6, 6*rng.Float64())
		if rng.IntN(3) == 0 {
			s.Sensors = append(s.Sensors, model.Sensor{ID: id, At: place, Range: pick(1e-12, 5, 10, 25), Traffic: load})
		} else {
			s.Relays = append(s.Relays, model.ExistingRelay{ID: id, At: place, Load: load})
		}
	}
	s.Base = (*model.Point)(&origin)
	return s
}

func TestNoBoundExceedsASearchedPlan(t *testing.T) {
	const runs = 100
	met := 0
	for seed := range testkit.Seeds(runs) {
		frame := scenarios.Frame(t, awkward(scenarios.Rand(seed)))
		p := frame.Problem
		first, err := setcover.Solve(t.Context(), p, setcover.Options{})
		if err != nil {
			t.Fatal(err)
		}
		start := plantest.BER(p.SecondPhase(first.Layout))
		start.Assign = first.Layout.Assign
		added := scenarios.Checked(t, frame, plantest.Annealed(t.Context(), p, start, 200))
		aim := crowd(p, added+1)
		result := briefly(t, p, aim, first.Bound)
		if result.Layout != aim {
			added = min(added, scenarios.Checked(t, frame, result.Layout))
		}
		if result.Bound > added {
			t.Errorf("seed %d: bound %d for a plan of %d", seed, result.Bound, added)
		}
		if result.Bound == added {
			met++
		}
	}
	if met < testkit.Scaled(runs*3/4) {
		t.Errorf("only %d of %d plans were proved", met, runs)
	}
}
