package metrics

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/relayplan/relayplan/model"
)

func planOf(capacity float64, relays ...model.Relay) *model.Plan {
	return &model.Plan{Scenario: &model.Scenario{Relay: model.RelaySpec{Capacity: capacity}}, Relays: relays}
}

func TestOf(t *testing.T) {
	m := Of(planOf(10,
		model.Relay{Role: model.Existing, Workload: 2},
		model.Relay{Role: model.First, Workload: 6},
		model.Relay{Role: model.Second, Workload: 8}))
	got := [...]float64{float64(m.SPRNs), *m.Energy, *m.First.Utilisation, *m.First.CV, *m.Second.Utilisation, *m.Second.CV}
	if want := [...]float64{1, 30, 0.4, 0.5, 0.8, 0}; !floats.EqualApprox(got[:], want[:], 1e-12) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestUndefinedMetricsAreAbsent(t *testing.T) {
	if m := Of(planOf(0, model.Relay{Role: model.Second, Workload: 1})); m != (Metrics{SPRNs: 1}) {
		t.Errorf("unlimited capacity: %+v", m)
	}
	if m := Of(planOf(10, model.Relay{Role: model.First})); *m.First.Utilisation != 0 || m.First.CV != nil || m.Second != (Usage{}) {
		t.Errorf("one idle relay: %+v", m)
	}
}

func TestEachRelayIsMeasuredByItsType(t *testing.T) {
	p := planOf(0,
		model.Relay{Role: model.First, Type: "small", Workload: 5},
		model.Relay{Role: model.First, Type: "mains", Workload: 99},
		model.Relay{Role: model.Second, Type: "adaptive", Workload: 1, Energy: 3})
	p.Scenario.RelayTypes = []model.RelayType{
		{Name: "small", RelaySpec: model.RelaySpec{Capacity: 10}},
		{Name: "mains"},
		{Name: "adaptive", RelaySpec: model.RelaySpec{Radio: model.AdaptiveRadio, Battery: 4}},
	}
	if m := Of(p); m.Energy != nil || *m.First.Utilisation != 0.5 || *m.Second.Utilisation != 0.75 {
		t.Errorf("got %+v", m)
	}
}

func TestMeanInterval(t *testing.T) {
	// Student's t for 4 degrees of freedom is 2.7764, and the standard error √½.
	if mean, half := MeanInterval([]float64{1, 2, 3, 4, 5}); mean != 3 || math.Abs(half-2.7764*math.Sqrt(0.5)) > 1e-4 {
		t.Errorf("got %g ± %g", mean, half)
	}
	if mean, half := MeanInterval([]float64{7}); mean != 7 || !math.IsNaN(half) {
		t.Errorf("one value: got %g ± %g", mean, half)
	}
	if mean, _ := MeanInterval(nil); !math.IsNaN(mean) {
		t.Errorf("no values: got %g", mean)
	}
}
