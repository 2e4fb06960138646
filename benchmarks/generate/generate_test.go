package generate_test

import (
	"errors"
	"math"
	"os"
	"reflect"
	"testing"

	"github.com/relayplan/relayplan/benchmarks/generate"
	"github.com/relayplan/relayplan/formats/relayjson"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/model"
)

func scenario(t *testing.T, spec generate.Spec) *model.Scenario {
	t.Helper()
	s, err := spec.Scenario()
	if err == nil {
		_, err = s.Resolve()
	}
	if err != nil {
		t.Fatalf("%+v: %v", spec, err)
	}
	return s
}

func TestOnlyTheSeedMovesDevices(t *testing.T) {
	for _, kind := range generate.Kinds() {
		first := scenario(t, generate.Spec{Kind: kind, Seed: 1})
		same := scenario(t, generate.Spec{Kind: kind, Seed: 1, Capacity: math.Inf(1), RelayRange: 9})
		if same.Relay != (model.RelaySpec{Range: 9}) {
			t.Errorf("%s: relay is %+v", kind, same.Relay)
		}
		if same.Relay = first.Relay; !reflect.DeepEqual(first, same) {
			t.Errorf("%s: one seed gave two scenarios", kind)
		}
		if reflect.DeepEqual(first, scenario(t, generate.Spec{Kind: kind, Seed: 2})) != (kind == generate.Grid) {
			t.Errorf("%s: the seed has the wrong effect", kind)
		}
	}
}

func TestFieldsFillTheirSquares(t *testing.T) {
	for kind, side := range map[generate.Kind]float64{generate.Field: 900, generate.Small: 600} {
		s := scenario(t, generate.Spec{Kind: kind, Size: 900})
		var farthest [3]float64
		for _, r := range s.Relays {
			for i, share := range []float64{(r.At.X-20)/side - 0.5, r.At.Y / side, (r.Load - 50) / 50} {
				farthest[i] = max(farthest[i], math.Abs(share))
			}
		}
		for _, share := range farthest {
			if share < 0.49 || share > 0.5 || len(s.Relays) != 900 {
				t.Errorf("%s: %d relays reach %v of x, y and load from the middle", kind, len(s.Relays), farthest)
			}
		}
	}
}

func TestGridIsThePapers(t *testing.T) {
	for name, spec := range map[string]generate.Spec{
		"grid-r1.2-mix.json": {Kind: generate.Grid},
		"grid-r1.5-4.json":   {Kind: generate.Grid, RelayRange: 1.5, Traffic: 4},
	} {
		file, err := os.Open(testkit.Shared(t, "cases/"+name))
		if err != nil {
			t.Fatal(err)
		}
		want, err := relayjson.ReadScenario(file, relayjson.Defaults{})
		file.Close()
		if got := scenario(t, spec); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v, want %+v (%v)", name, got, want, err)
		}
	}
}

func TestBadSpecs(t *testing.T) {
	for _, spec := range []generate.Spec{
		{Kind: "ring"},
		{Kind: generate.Field, Size: -1},
		{Kind: generate.Field, Size: 1 << 30},
		{Kind: generate.Field, SensorRange: 1},
		{Kind: generate.Grid, Size: 9},
		{Kind: generate.Uniform, Capacity: math.NaN()},
		{Kind: generate.Uniform, Traffic: math.Inf(1)},
	} {
		var fault *model.InputError
		if _, err := spec.Scenario(); !errors.As(err, &fault) {
			t.Errorf("%+v: got %v", spec, err)
		}
	}
}
