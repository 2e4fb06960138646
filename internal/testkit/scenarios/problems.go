// Package scenarios gives tests scenarios to plan, and checks their layouts.
package scenarios

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/model"
)

// Rand returns a generator that depends on the seed alone.
func Rand(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 1)) }

// AwkwardField returns n existing relays of range 1, up to extent from the base
// along each axis. By chance the capacity is unlimited, the base lies amid the
// field, loads are zero or full, and places are whole numbers, so that relays
// share spots and stand exactly in range.
func AwkwardField(rng *rand.Rand, n int, extent float64) *model.Scenario {
	s := &model.Scenario{Base: &model.Point{}, Relay: model.RelaySpec{Range: 1, Capacity: []float64{0, 10, 10, 15, 25}[rng.IntN(5)]}}
	whole, amid := rng.IntN(4) == 0, rng.IntN(3) == 0
	for i := range n {
		at := model.Point{X: extent * rng.Float64(), Y: extent * (rng.Float64() - 0.5)}
		if amid {
			at = model.Point{X: 2*at.X - extent, Y: 2 * at.Y}
		}
		if whole {
			at = model.Point{X: math.Round(at.X), Y: math.Round(at.Y)}
		}
		load := []float64{0, 10, 5, 10 * rng.Float64(), 10 * rng.Float64(), 10 * rng.Float64()}[rng.IntN(6)]
		s.Relays = append(s.Relays, model.ExistingRelay{ID: "f" + strconv.Itoa(i), At: at, Load: load})
	}
	return s
}

// Frame moves a valid scenario to the plane.
func Frame(t testing.TB, s *model.Scenario) *network.Frame {
	t.Helper()
	frame, err := network.NewFrame(s)
	if err != nil {
		t.Fatal(err)
	}
	return frame
}

// Checked fails the test unless l passes the checker, and returns the relays it adds.
func Checked(t testing.TB, frame *network.Frame, l *network.Layout) int {
	t.Helper()
	plan, err := frame.Plan("test", l, network.Proof{})
	if err != nil {
		t.Fatal(err)
	}
	return plan.Added
}

// SensorField returns n sensors of equal traffic and unequal range, up to extent
// from the base along each axis, for relays of range 1. By chance the capacity is
// unlimited, the traffic is zero, or one relay already stands.
func SensorField(rng *rand.Rand, n int, extent float64) *model.Scenario {
	s := AwkwardField(rng, n+1, extent)
	traffic := s.Relay.Capacity * []float64{0, 0.25, 0.4, 0.5}[rng.IntN(4)]
	for _, spot := range s.Relays[1:] {
		s.Sensors = append(s.Sensors, model.Sensor{ID: spot.ID, At: spot.At, Range: 0.2 + 0.6*rng.Float64(), Traffic: traffic})
	}
	s.Relays = s.Relays[:rng.IntN(2)]
	return s
}
