package generate_test

import (
	"errors"
	"math"
	"reflect"
	"strconv"
	"testing"

	"github.com/relayplan/relayplan/benchmarks/generate"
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
		same.Relay = first.Relay
		if !reflect.DeepEqual(first, same) {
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
	for _, c := range []struct {
		spec  generate.Spec
		reach float64
		loads []float64 // of each column
	}{
		{generate.Spec{Kind: generate.Grid}, 1.2, []float64{2, 3, 4, 4}},
		{generate.Spec{Kind: generate.Grid, RelayRange: 1.5, Traffic: 4}, 1.5, []float64{4, 4, 4, 4}},
	} {
		want := &model.Scenario{Base: &model.Point{}, Relay: model.RelaySpec{Range: c.reach, Capacity: 8}}
		for column, x := range []float64{0.55, 1.55, 2.55, 3.55} {
			for _, y := range []float64{0.499, -0.501, 1.499, -1.501} {
				id := "f" + strconv.Itoa(len(want.Relays)+1)
				want.Relays = append(want.Relays, model.ExistingRelay{ID: id, At: model.Point{X: x, Y: y}, Load: c.loads[column]})
			}
		}
		if got := scenario(t, c.spec); !reflect.DeepEqual(got, want) {
			t.Errorf("%+v: got %+v, want %+v", c.spec, got, want)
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
