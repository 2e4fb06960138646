package relayjson_test

import (
	"reflect"
	"strings"
	"testing"

	"github.com/relayplan/relayplan/formats/relayjson"
	"github.com/relayplan/relayplan/model"
)

func TestScenarioWithOptions(t *testing.T) {
	text := sample("scenario-options.json")
	want := &model.Scenario{
		Base:   &model.Point{},
		Energy: &model.Energy{Alpha1: 5e-8, Alpha2: 1e-10, Beta: 5e-8, Exponent: 2},
		RelayTypes: []model.RelayType{
			{Name: "cell", Price: 40, RelaySpec: model.RelaySpec{Range: 120, Radio: model.AdaptiveRadio, MaxSensors: 2, Charge: model.Charge{MilliampHours: 2400, Volts: 3}}},
			{Name: "mains", Price: 150, RelaySpec: model.RelaySpec{Range: 200}},
		},
		LifetimeDays: 730, DirectToBase: true,
		Sensors: []model.Sensor{
			{ID: "door", At: model.Point{X: 20}, Range: 30, BytesPerHour: 100},
			{ID: "bore", At: model.Point{X: 320, Y: 10}, BytesPerHour: 100000, Charge: model.Charge{MilliampHours: 500, Volts: 3}},
		},
		Relays: []model.ExistingRelay{{ID: "shed", At: model.Point{X: 100}, BytesPerHour: 50, Type: "mains"}},
		Sites:  []model.Site{{ID: "island", At: model.Point{X: 210}, Limit: 1}, {At: model.Point{X: 300}}},
		KeepOut: []model.Polygon{{Outer: []model.Point{{Y: 50}, {X: 50, Y: 50}, {Y: 90}}}, {
			Outer: []model.Point{{X: 150, Y: -60}, {X: 290}, {X: 150, Y: 60}},
			Holes: [][]model.Point{{{X: 200, Y: -10}, {X: 230}, {X: 200, Y: 10}}},
		}},
	}
	if got := must(read(text)); !reflect.DeepEqual(got, want) {
		t.Errorf("read %+v, want %+v", got, want)
	}
	if got := written(relayjson.WriteScenario, want); got != text {
		t.Errorf("wrote\n%s", got)
	}
}

func TestPlanWithOptions(t *testing.T) {
	text := sample("plan-options.json")
	plan := must(relayjson.ReadPlan(strings.NewReader(text)))
	if err := model.Check(plan); err != nil {
		t.Error(err)
	}
	if got := written(relayjson.WritePlan, plan); got != text {
		t.Errorf("wrote\n%s", got)
	}
}

func TestFaultsInOptions(t *testing.T) {
	for text, want := range map[string]string{
		`{"sites": []}`:                              `"sites" is empty`,
		`{"relay_types": []}`:                        `"relay_types" is empty`,
		`{"keepout": []}`:                            `did you mean "keep_out"?`,
		`{"sites": [{"x": 1, "y": 1, "limit": 0}]}`:  "sites[0].limit: must be a positive whole number",
		`{"relay": {"max_sensors": 2.5}}`:            "relay.max_sensors: must be a positive whole number",
		`{"relay": {"radio": "III"}}`:                "relay.radio: must be one of",
		`{"relay": {"volts": -3}}`:                   "relay.volts: must be positive",
		`{"relay_types": [{"name": "a"}]}`:           `relay_types[0]: "price" is missing`,
		`{"lifetime_days": "2y"}`:                    "lifetime_days: expected a finite number",
		`{"direct_to_base": 1}`:                      "expected true or false",
		`{"keep_out": [{"holes": []}]}`:              `keep_out[0]: "outer" is missing`,
		`{"keep_out": [[[0, 0]]]}`:                   "keep_out[0][0]: expected an object",
		`{"keep_out": [[{"x":1,"y":1}, {"lat":1}]]}`: "x/y and lat/lon are mixed",
	} {
		_, err := read(text)
		wantFault(t, err, want)
	}
}
