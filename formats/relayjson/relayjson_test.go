package relayjson_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"math"
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/relayplan/relayplan/benchmarks/generate"
	"github.com/relayplan/relayplan/formats/relayjson"
	"github.com/relayplan/relayplan/model"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func read(text string) (*model.Scenario, error) {
	return relayjson.ReadScenario(strings.NewReader(text), relayjson.Defaults{})
}

func written[T any](write func(io.Writer, T) error, v T) string {
	var out strings.Builder
	return must(&out, write(&out, v)).String()
}

func sample(name string) string { return string(must(os.ReadFile("testdata/" + name))) }

func TestVersion1Scenario(t *testing.T) {
	text := sample("scenario-v1.json")
	want := &model.Scenario{
		Geographic: true,
		Base:       &model.Point{X: 140.605, Y: -34.312},
		Relay:      model.RelaySpec{Range: 120, Capacity: 50, Battery: 20000, Energy: &model.Energy{Alpha1: 1, Alpha2: 0.01, Beta: 1, Exponent: 2}},
		Energy:     &model.Energy{Alpha1: 5e-8, Alpha2: 1e-10, Exponent: 4},
		Sensors: []model.Sensor{
			{ID: "s1", At: model.Point{X: 140.606, Y: -34.311}, Range: 10, Traffic: 5},
			{ID: `Süd "2"`, At: model.Point{X: 140.607, Y: -34.31}, Battery: 400, Energy: &model.Energy{Alpha1: 2, Alpha2: 3, Beta: 4, Exponent: 2}},
		},
		Relays: []model.ExistingRelay{{ID: "f1", At: model.Point{X: 140.6055, Y: -34.3115}, Load: 40}},
	}
	if got := must(read(text)); !reflect.DeepEqual(got, want) {
		t.Errorf("read %+v, want %+v", got, want)
	}
	if got := written(relayjson.WriteScenario, want); got != text {
		t.Errorf("wrote\n%s", got)
	}
}

func TestVersion1Plan(t *testing.T) {
	text := sample("plan-v1.json")
	plan := must(relayjson.ReadPlan(strings.NewReader(text)))
	if err := model.Check(plan); err != nil {
		t.Error(err)
	}
	if got := written(relayjson.WritePlan, plan); got != text {
		t.Errorf("wrote\n%s", got)
	}
}

func TestPlanWithoutPhasesCountsRoles(t *testing.T) {
	plan := must(relayjson.ReadPlan(strings.NewReader(`{"scenario": {}, "status": "feasible", "added": 1, "lower_bound": 0,
		"relays": [{"id": "a", "lat": 1, "lon": 2, "role": "second", "workload": 0}]}`)))
	if plan.FirstPhase.Count != 0 || plan.SecondPhase.Count != 1 || !plan.Scenario.Geographic {
		t.Errorf("read %+v", plan)
	}
	if text := written(relayjson.WritePlan, plan); !strings.Contains(text, `"links": []`) || strings.Contains(text, "null") {
		t.Errorf("wrote\n%s", text)
	}
}

func TestDefaults(t *testing.T) {
	got := must(relayjson.ReadScenario(strings.NewReader("\ufeff"+`{"base": null, "sensors": [
		{"id": 1.50, "x": 0, "y": 0, "range": null},
		{"id": "own", "x": 0, "y": 0, "range": 2, "traffic": 0},
		{"id": "battery", "x": 0, "y": 0, "range": 0, "battery": 9}]}`),
		relayjson.Defaults{SensorRange: new(7.0), Traffic: new(3.0)}))
	want := []model.Sensor{{ID: "1.50", Range: 7, Traffic: 3}, {ID: "own", Range: 2}, {ID: "battery", Traffic: 3, Battery: 9}}
	if !reflect.DeepEqual(got.Sensors, want) || got.Base != nil {
		t.Errorf("read %+v", got)
	}
	if got := must(read(`{"sensors": [{"id": "a", "x": 0, "y": 0, "range": 1}]}`)); got.Sensors[0].Traffic != 1 {
		t.Errorf("default traffic is %g", got.Sensors[0].Traffic)
	}
}

func TestFaults(t *testing.T) {
	const sensor = `{"sensors": [{"id": "a", "x": 1, "y": 2`
	for text, want := range map[string]string{
		``:                                     "line 1, column 1: expected an object in { }, found the end of the file",
		"{\n \"relay\": {\"rnage\": 1}}":       `line 2, column 12, relay: unknown key "rnage"; did you mean "range"?`,
		`{"base": {"latitude": 1}}`:            `did you mean "lat"?`,
		`{"zzz": 1}`:                           `unknown key "zzz"; the keys here are version, base`,
		`{"base": null, "base": null}`:         `column 16: the key "base" appears twice`,
		`{"base": {"x": 1}}`:                   `column 10, base: "y" is missing`,
		`{"base": {"lon": 1}}`:                 `"lat" is missing`,
		`{"base": {"x": 1, "lat": 1}}`:         "base.lat: x/y and lat/lon are mixed",
		`{"base": {"lat": 91, "lon": 1}}`:      "base.lat: must be from -90 to 90 degrees, but is 91",
		`{"base": {"x": NaN}}`:                 "base.x: expected a finite number, found NaN",
		`{"base": {"x": 01}}`:                  "found 01",
		`{"base": {"x": "1"}}`:                 "found text in quotes",
		`{"base": {"x": 1e999}}`:               "1e999 is too large",
		`{"relay": {"range": 0}}`:              "relay.range: must be positive",
		`{"relay": {},}`:                       "column 13: JSON allows no comma before '}'",
		`{"relay": {} "base": null}`:           "expected ',' or '}'",
		`{"relay" {}}`:                         "expected ':'",
		`{"relay`:                              "the closing quote is missing",
		"{\"\xe9\": 1}":                        "not UTF-8",
		`{"sensors": {}}`:                      "sensors: expected a list",
		`{} {}`:                                "column 4: expected nothing after the closing brace",
		`{"version": 0}`:                       "version: must be 1",
		`{"sites": [], "version": 2}`:          "needs a newer relayplan",
		sensor + `}]}`:                         `sensors[0]: sensor "a" has no range`,
		sensor + `, "range": 0}]}`:             "must be positive, but is 0",
		sensor + `, "range": -1}]}`:            "sensors[0].range: must not be negative, but is -1",
		sensor + `, "range": 1}, {"lat": 1}]}`: "sensors[1].lat: x/y and lat/lon are mixed",
		sample("plan-v1.json"):                 "this is a plan, not a scenario",
	} {
		_, err := read(text)
		wantFault(t, err, want)
	}
}

func TestPlanFaults(t *testing.T) {
	plan := sample("plan-v1.json")
	for text, want := range map[string]string{
		`{}`:                       `"scenario" is missing`,
		sample("scenario-v1.json"): "this is a scenario, not a plan",
		strings.Replace(plan, `"second",`, `"third",`, 1):      "relays[1].role: must be one of",
		strings.Replace(plan, `"added": 1`, `"added": 1.5`, 1): "added: must be a whole number",
	} {
		_, err := relayjson.ReadPlan(strings.NewReader(text))
		wantFault(t, err, want)
	}
}

func wantFault(t *testing.T, err error, want string) {
	t.Helper()
	if fault := (*model.InputError)(nil); !errors.As(err, &fault) || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want an InputError with %q", err, want)
	}
}

func TestAwkwardValuesSurvive(t *testing.T) {
	s := &model.Scenario{Sensors: []model.Sensor{{
		ID: "\x1b[2J\n\\\u2028😀\U000e0001", At: model.Point{X: math.Nextafter(0.3, 1), Y: -math.MaxFloat64}, Range: math.SmallestNonzeroFloat64,
	}}}
	text := written(relayjson.WriteScenario, s)
	if got := must(read(text)); !reflect.DeepEqual(got, s) || strings.Contains(text, "\x1b") {
		t.Errorf("read %+v from %q", got, text)
	}
	s.Sensors[0].At.X = math.NaN()
	if relayjson.WriteScenario(io.Discard, s) == nil {
		t.Error("NaN was written")
	}
}

// FuzzReadScenario holds that only JSON is accepted, and that it survives writing.
func FuzzReadScenario(f *testing.F) {
	f.Add(sample("scenario-v1.json"))
	f.Add(`{"sensors": [{"id": 1, "x": -0.5e+1, "y": 0, "range": 1, "battery": null}]}`)
	f.Fuzz(func(t *testing.T, text string) {
		s, err := read(text)
		if err != nil {
			wantFault(t, err, "")
			return
		}
		if hasMark := text[0] >= 0x80; !hasMark && !json.Valid([]byte(text)) {
			t.Fatal("accepted text that is not JSON")
		}
		if again := must(read(written(relayjson.WriteScenario, s))); !reflect.DeepEqual(again, s) {
			t.Fatalf("read back %+v, want %+v", again, s)
		}
	})
}

// BenchmarkMillionSensors sets both directions beside encoding/json.
func BenchmarkMillionSensors(b *testing.B) {
	s := must(generate.Spec{Kind: generate.Uniform, Size: 1_000_000}.Scenario())
	text := []byte(written(relayjson.WriteScenario, s))
	type plain struct {
		Sensors []struct {
			ID                   string
			X, Y, Range, Traffic float64
		}
	}
	var decoded plain
	must(0, json.Unmarshal(text, &decoded))
	measure := func(name string, work func() error) {
		b.Run(name, func(b *testing.B) {
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				must(0, work())
			}
		})
	}
	measure("read", func() error {
		_, err := relayjson.ReadScenario(bytes.NewReader(text), relayjson.Defaults{})
		return err
	})
	measure("read-stdlib", func() error { return json.NewDecoder(bytes.NewReader(text)).Decode(new(plain)) })
	measure("write", func() error { return relayjson.WriteScenario(io.Discard, s) })
	measure("write-stdlib", func() error { return json.NewEncoder(io.Discard).Encode(decoded) })
}
