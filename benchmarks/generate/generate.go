// Package generate makes seeded scenarios for tests and benchmarks. All are
// planar, with the base at the origin and numbers rounded to three decimals.
package generate

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/relayplan/relayplan/model"
)

// Kind is a family of scenarios.
type Kind string

const (
	// Field is the paper's random field: n existing relays with loads from 25
	// to 75, uniform in a square of side 30√n that starts 20 east of the base.
	// Defaults: 100 relays, range 15, capacity 100.
	Field Kind = "field"
	// Small is a Field of side 20√n, for exact methods. Default: 10 relays.
	Small Kind = "small"
	// Grid is the paper's 4 by 4 grid of existing relays. It takes no Size and
	// ignores the Seed. Defaults: range 1.2, capacity 8, mixed loads.
	Grid Kind = "grid"
	// Uniform is n sensors, uniform in a square of side 10√n that starts 20 east
	// of the base. Defaults: 200 sensors of range 15 and traffic 1, relay range
	// 40, capacity 100.
	Uniform Kind = "uniform"
	// Clustered is as Uniform, but in a square of side 20√n, with the sensors in
	// normal clusters of about 25 whose standard deviation is 12.
	Clustered Kind = "clustered"
)

// Kinds lists every Kind.
func Kinds() []Kind { return []Kind{Field, Small, Grid, Uniform, Clustered} }

// maxSize keeps a mistyped size from exhausting memory.
const maxSize = 10_000_000

// Spec describes one scenario. A zero field takes the default of its Kind.
// Positions and loads depend only on Kind, Size and Seed, so one field can be
// studied at several ranges and capacities.
type Spec struct {
	Kind Kind
	// Size counts the sensors or existing relays, up to ten million.
	Size int
	Seed uint64
	// RelayRange and Capacity may be +Inf for no limit.
	RelayRange, Capacity float64
	// SensorRange is only for the kinds that have sensors.
	SensorRange float64
	// Traffic, if set, is the traffic of every sensor or the load of every relay.
	Traffic float64
}

// family is the defaults of a Kind and the function that places its devices.
type family struct {
	defaults Spec
	populate func(*model.Scenario, Spec, *rand.Rand)
}

var families = map[Kind]family{
	Field:     {Spec{Size: 100, RelayRange: 15, Capacity: 100}, relayField(30)},
	Small:     {Spec{Size: 10, RelayRange: 15, Capacity: 100}, relayField(20)},
	Grid:      {Spec{Size: gridSide * gridSide, RelayRange: 1.2, Capacity: 8}, relayGrid},
	Uniform:   {Spec{Size: 200, RelayRange: 40, Capacity: 100, SensorRange: 15, Traffic: 1}, uniformSensors},
	Clustered: {Spec{Size: 200, RelayRange: 40, Capacity: 100, SensorRange: 15, Traffic: 1}, clusteredSensors},
}

// Scenario makes the scenario, the same one on every call. A Spec that makes no
// sense gives a *model.InputError.
func (s Spec) Scenario() (*model.Scenario, error) {
	f, ok := families[s.Kind]
	if !ok {
		return nil, &model.InputError{Cause: fmt.Sprintf("unknown kind %q; the kinds are %v", s.Kind, Kinds())}
	}
	if fault := s.fault(f.defaults); fault != "" {
		return nil, &model.InputError{Place: string(s.Kind), Cause: fault}
	}
	s.Size = cmp.Or(s.Size, f.defaults.Size)
	s.SensorRange = cmp.Or(s.SensorRange, f.defaults.SensorRange)
	s.Traffic = cmp.Or(s.Traffic, f.defaults.Traffic)
	scenario := &model.Scenario{Base: &model.Point{}, Relay: model.RelaySpec{
		Range:    limit(s.RelayRange, f.defaults.RelayRange),
		Capacity: limit(s.Capacity, f.defaults.Capacity),
	}}
	f.populate(scenario, s, rand.New(rand.NewPCG(s.Seed, uint64(s.Size))))
	return scenario, nil
}

// fault says what is wrong with s, or returns "".
func (s Spec) fault(defaults Spec) string {
	switch {
	case s.Size < 0 || s.Size > maxSize:
		return fmt.Sprintf("the size must be from 1 to %d, but is %d", maxSize, s.Size)
	case s.Kind == Grid && s.Size != 0 && s.Size != defaults.Size:
		return fmt.Sprintf("the size is always %d", defaults.Size)
	case s.SensorRange != 0 && defaults.SensorRange == 0:
		return "this kind has no sensors, so it takes no sensor range"
	case !(min(s.RelayRange, s.Capacity, s.SensorRange, s.Traffic) >= 0):
		return "ranges, capacity and traffic must be positive"
	case math.IsInf(max(s.SensorRange, s.Traffic), 1):
		return "sensor range and traffic must be finite"
	}
	return ""
}

// limit turns a Spec's limit into a RelaySpec's, in which zero means none.
func limit(value, fallback float64) float64 {
	if math.IsInf(value, 1) {
		return 0
	}
	return cmp.Or(value, fallback)
}
