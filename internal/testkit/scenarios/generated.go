package scenarios

import (
	"os"
	"testing"

	"github.com/relayplan/relayplan/formats/relayjson"
	"github.com/relayplan/relayplan/internal/testkit"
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

// Shared reads a scenario file of the optional data: see testkit.Shared.
func Shared(t testing.TB, name string) *model.Scenario {
	t.Helper()
	file, err := os.Open(testkit.Shared(t, name))
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	s, err := relayjson.ReadScenario(file, relayjson.Defaults{})
	if err != nil {
		t.Fatal(err)
	}
	return s
}
