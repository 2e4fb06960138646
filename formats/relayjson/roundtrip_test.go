package relayjson_test

import (
	"math/rand/v2"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"github.com/relayplan/relayplan/formats/relayjson"
	"github.com/relayplan/relayplan/model"
)

// fill gives every field a random value that the reader accepts, so that a field without a key cannot pass.
func fill(rng *rand.Rand, v reflect.Value) {
	choices := map[string][]string{"Radio": {"fixed", "adaptive"}, "Status": {"feasible", "optimal"}, "Role": {"existing", "first", "second"}}
	switch v.Kind() {
	case reflect.Bool:
		v.SetBool(rng.IntN(2) == 0)
	case reflect.Int:
		v.SetInt(1)
	case reflect.Float64:
		v.SetFloat(1 - rng.Float64())
	case reflect.String:
		v.SetString(`"\é` + strconv.Itoa(rng.IntN(1000)))
		if list := choices[v.Type().Name()]; list != nil {
			v.SetString(list[rng.IntN(len(list))])
		}
	case reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		fill(rng, v.Elem())
	case reflect.Slice:
		n := 1 + rng.IntN(2)
		v.Set(reflect.MakeSlice(v.Type(), n, n))
		for i := range n {
			fill(rng, v.Index(i))
		}
	default:
		for i := range v.NumField() {
			fill(rng, v.Field(i))
		}
	}
}

func TestEveryFieldSurvives(t *testing.T) {
	for seed := range uint64(30) {
		var p model.Plan
		fill(rand.New(rand.NewPCG(seed, 1)), reflect.ValueOf(&p).Elem())
		if s := p.Scenario; seed%2 == 0 { // where zero is not the same as absent
			s.RelayTypes = nil
			s.Sites = append(s.Sites, model.Site{})
			s.Sensors = append(s.Sensors, model.Sensor{ID: "no range", Weight: new(0.0)})
			s.Measurements.MinRSSI = new(0.0)
			s.Measurements.Links[0].PDR = new(0.0)
			s.Measurements.Links[0].RSSI = nil
		}
		text := written(relayjson.WritePlan, &p)
		if got, err := relayjson.ReadPlan(strings.NewReader(text)); err != nil || !reflect.DeepEqual(got, &p) {
			t.Fatalf("seed %d: %v in\n%s", seed, err, text)
		}
		text = written(relayjson.WriteScenario, p.Scenario)
		if got, err := read(text); err != nil || !reflect.DeepEqual(got, p.Scenario) {
			t.Fatalf("seed %d: %v in\n%s", seed, err, text)
		}
	}
}

func TestFaultsInRequirements(t *testing.T) {
	for text, want := range map[string]string{
		`{"survive": 2}`:                "survive: must be 0 or 1",
		`{"max_hops": 0}`:               "max_hops: must be a positive whole number",
		`{"budget": 0}`:                 "budget: must be positive",
		`{"bases": [{"x": 1, "y": 2}]}`: `bases[0]: "id" is missing`,
		`{"sites": [{"x": 1, "y": 2, "price": 0}, [3, 4]]}`: `1 of the 2 sites have a "price"`,
		`{"propagation": {"max_loss": 120}}`:                `"frequency" is missing`,
		`{"measurements": {"min_pdr": 90, "links": []}}`:    "min_pdr: must be from 0 to 1",
	} {
		_, err := read(text)
		wantFault(t, err, want)
	}
}

func TestARangeMayBeLeftToTheCaller(t *testing.T) {
	const text = `{"sensors": [{"id": "a", "x": 1, "y": 2}]}`
	if _, err := relayjson.ReadScenario(strings.NewReader(text), relayjson.Defaults{RangeOptional: true}); err != nil {
		t.Error(err)
	}
	_, err := read(text)
	wantFault(t, err, `sensors[0]: sensor "a" has no range`)
}
