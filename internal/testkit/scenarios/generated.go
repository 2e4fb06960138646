package scenarios

import (
	"testing"

	"github.com/relayplan/relayplan/model"
)

// Spec describes a scenario, as a Spec of benchmarks/generate does.
type Spec interface {
	Scenario() (*model.Scenario, error)
}

// Generate makes the scenario of a valid spec.
func Generate(t testing.TB, spec Spec) *model.Scenario {
	t.Helper()
	s, err := spec.Scenario()
	if err != nil {
		t.Fatal(err)
	}
	return s
}
