package model

import (
	"errors"
	"reflect"
	"strings"
	"testing"
)

func square(x, y, half float64) []Point {
	return []Point{{x - half, y - half}, {x + half, y - half}, {x + half, y + half}, {x - half, y + half}}
}

// fullPlan uses every option. Over its day, a rate of 1 is 192 bits.
func fullPlan() *Plan {
	return &Plan{
		Scenario: &Scenario{
			Base: &Point{}, DirectToBase: true, LifetimeDays: 1,
			Energy: &Energy{Alpha1: 1, Alpha2: 0.01, Beta: 1, Exponent: 2},
			RelayTypes: []RelayType{
				{"cell", 2, RelaySpec{Radio: AdaptiveRadio, Charge: Charge{160, 2}, MaxSensors: 1}},
				{"mains", 5.5, RelaySpec{Range: 20}},
			},
			Sensors: []Sensor{{ID: "far", At: Point{X: 30}, BytesPerHour: 1, Battery: 768}, {ID: "near", At: Point{X: 3}, Range: 3, Traffic: 1}},
			Sites:   []Site{{ID: "pole", At: Point{X: 30}, Limit: 1}, {ID: "", At: Point{X: 20}, Limit: 0}, {ID: "wet", At: Point{X: 18}, Limit: 0}},
			KeepOut: []Polygon{{square(20, 0, 10), [][]Point{square(20, 0, 1)}}},
		},
		Status: Optimal, Added: 2, LowerBound: 1, Cost: 7.5, CostBound: 7.5,
		Lifetime:   &Lifetime{Days: 2, Relay: "a", RelayDays: 2},
		FirstPhase: FirstPhase{Count: 1}, SecondPhase: SecondPhase{Count: 1},
		Relays: []Relay{
			{ID: "a", At: Point{X: 30}, Role: First, Workload: 192, Type: "cell", Site: "pole", Energy: 576},
			{ID: "b", At: Point{X: 20}, Role: Second, Workload: 192, Type: "mains"},
		},
		Assignments: []Assignment{{Sensor: "far", Relay: "a"}, {Sensor: "near", Relay: BaseID}},
		Links:       []Link{{From: "a", To: "b", Flow: 192}, {From: "b", To: BaseID, Flow: 192}},
	}
}

func TestCheckNamesEachBrokenOption(t *testing.T) {
	if err := Check(fullPlan()); err != nil {
		t.Fatal(err)
	}
	for want, spoil := range map[string]func(*Plan){
		"stands on no site":       func(p *Plan) { p.Relays[1].At.Y = 1e-4 },
		"does not stand on site":  func(p *Plan) { p.Relays[1].Site = "pole" },
		"limit of its site":       func(p *Plan) { p.Relays[1].At.X = 30 },
		"inside keep_out[0]":      func(p *Plan) { p.Relays[1].At.X = 18 },
		`"a" stands inside`:       func(p *Plan) { p.Scenario.KeepOut[0].Outer = square(20, 0, 10.000001) },
		"not among the relay_typ": func(p *Plan) { p.Relays[1].Type = "" },
		"too long":                func(p *Plan) { p.Scenario.RelayTypes[1].Range = 19 },
		"over its battery":        func(p *Plan) { p.Scenario.RelayTypes[0].Charge.MilliampHours = 79.99 },
		"reports an energy":       func(p *Plan) { p.Relays[0].Energy = 0 },
		"serves 2 sensors":        func(p *Plan) { p.Assignments[1].Relay = "a" },
		`"far" cannot reach`:      func(p *Plan) { p.Assignments[0].Relay = BaseID },
		"to the unknown relay":    func(p *Plan) { p.Scenario.DirectToBase = false },
		"added relays cost 7.5":   func(p *Plan) { p.Cost = 8 },
		"cost_lower_bound is 8":   func(p *Plan) { p.CostBound = 8 },
		`status is "optimal"`:     func(p *Plan) { p.CostBound = 7 },
		"first battery lasts 2":   func(p *Plan) { p.Lifetime.Days = 2.001 },
		"first battery lasts 1.5": func(p *Plan) { p.Scenario.Sensors[0].Battery = 288 },
		"said to run out first":   func(p *Plan) { p.Lifetime.Relay = "b" },
		"said to limit":           func(p *Plan) { p.Lifetime.Sensor = "far" },
	} {
		plan := fullPlan()
		spoil(plan)
		var broken *CheckError
		if err := Check(plan); !errors.As(err, &broken) || !strings.Contains(err.Error(), want) {
			t.Errorf("want a fault with %q, got %v", want, err)
		}
	}
}

func TestResolveNamesBadOptions(t *testing.T) {
	for want, spoil := range map[string]func(*Scenario){
		"name is already used":         func(s *Scenario) { s.RelayTypes[1].Name = "cell" },
		"price is 0":                   func(s *Scenario) { s.RelayTypes[1].Price = 0 },
		"adaptive radio needs":         func(s *Scenario) { s.RelayTypes[1].Radio = AdaptiveRadio },
		"volts is 0":                   func(s *Scenario) { s.RelayTypes[0].Charge.Volts = 0 },
		"make it 1152 joules":          func(s *Scenario) { s.RelayTypes[0].Battery = 5 },
		"relay: beside relay_types":    func(s *Scenario) { s.Relay.Range = 5 },
		"needs a type":                 func(s *Scenario) { s.Relays = []ExistingRelay{{ID: "e"}} },
		"not among the relay_types":    func(s *Scenario) { s.Relays = []ExistingRelay{{ID: "e", Type: "x"}} },
		"needs the scenario's lifetim": func(s *Scenario) { s.LifetimeDays = 0 },
		"makes it 192 bits":            func(s *Scenario) { s.Sensors[0].Traffic = 1 },
		"sites[2]: the id is already":  func(s *Scenario) { s.Sites[2].ID = "pole" },
		"keep_out[0].holes[0]: a poly": func(s *Scenario) { s.KeepOut[0].Holes[0] = nil },
		"round a pole": func(s *Scenario) {
			s.Geographic, s.KeepOut[0].Outer = true, []Point{{0, 80}, {120, 80}, {-120, 80}}
		},
	} {
		s := fullPlan().Scenario
		spoil(s)
		var bad *InputError
		if _, err := s.Resolve(); !errors.As(err, &bad) || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestResolvingTwiceChangesNothing(t *testing.T) {
	once, err := fullPlan().Scenario.Resolve()
	if err != nil {
		t.Fatal(err)
	}
	if twice, err := once.Resolve(); err != nil || !reflect.DeepEqual(once, twice) || once.Sensors[0].Traffic != 192 {
		t.Errorf("%+v became %+v (%v)", once, twice, err)
	}
}

func TestKeepOutCrossesTheDateLine(t *testing.T) {
	s := &Scenario{Geographic: true, KeepOut: []Polygon{{Outer: []Point{{179, 0}, {-179, 0}, {-179, 1}, {179, 1}}}}}
	for lon, want := range map[float64]bool{180: true, -179.5: true, 180.5: true, 179: false, 178: false, 0: false} {
		if s.KeepsOut(Point{lon, 0.5}) != want {
			t.Errorf("longitude %g: want %t", lon, want)
		}
	}
}
