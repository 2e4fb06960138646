package model

import (
	"errors"
	"math"
	"strings"
	"testing"
)

// validPlan has a sensor, an existing relay, and one added relay of each role.
func validPlan() *Plan {
	return &Plan{
		Scenario: &Scenario{
			Base:    &Point{},
			Relay:   RelaySpec{Range: 10, Capacity: 8},
			Sensors: []Sensor{{ID: "s", At: Point{X: 35}, Range: 5, Traffic: 3}},
			Relays:  []ExistingRelay{{ID: "e", At: Point{X: 10}, Load: 5}},
		},
		Status: Optimal, Added: 2, LowerBound: 2,
		FirstPhase:  FirstPhase{Count: 1, LowerBound: 1},
		SecondPhase: SecondPhase{Count: 1, LowerBound: 1, ShellBound: 1},
		Relays: []Relay{
			{ID: "e", At: Point{X: 10}, Role: Existing, Workload: 8},
			{ID: "a", At: Point{X: 30}, Role: First, Workload: 3},
			{ID: "b", At: Point{X: 20}, Role: Second, Workload: 3},
		},
		Assignments: []Assignment{{Sensor: "s", Relay: "a"}},
		Links:       []Link{{From: "a", To: "b", Flow: 3}, {From: "b", To: "e", Flow: 3}, {From: "e", To: BaseID, Flow: 8}},
	}
}

func TestCheckNamesEachBrokenRule(t *testing.T) {
	if err := Check(validPlan()); err != nil {
		t.Fatal(err)
	}
	for want, spoil := range map[string]func(*Plan){
		"used twice":            func(p *Plan) { p.Relays[2].ID = "a" },
		"is missing":            func(p *Plan) { p.Relays[0].ID = "x" },
		"has moved":             func(p *Plan) { p.Relays[0].At.Y = 1e-6 },
		"x is not a number":     func(p *Plan) { p.Relays[2].At.X = math.NaN() },
		"assigned 0 times":      func(p *Plan) { p.Assignments = nil },
		"assigned 2 times":      func(p *Plan) { p.Assignments = append(p.Assignments, p.Assignments[0]) },
		"unknown sensor":        func(p *Plan) { p.Assignments[0].Sensor = "x" },
		"to the unknown relay":  func(p *Plan) { p.Assignments[0].Relay = "x" },
		"cannot reach":          func(p *Plan) { p.Relays[1].At.X -= 1e-7 },
		"too long":              func(p *Plan) { p.Relays[2].At.X += 1e-7 },
		"names an unknown":      func(p *Plan) { p.Links[0].To = "x" },
		"negative flow":         func(p *Plan) { p.Links = append(p.Links, Link{From: "b", To: "e", Flow: -1e-9}) },
		"gets 3 but sends 2":    func(p *Plan) { p.Links[0].Flow = 2 },
		"sends NaN":             func(p *Plan) { p.Links[2].Flow = math.NaN() },
		"no next hop":           func(p *Plan) { p.Links = p.Links[:2] },
		"3 relays have no rout": func(p *Plan) { p.Links[2].To = "a" },
		`"a" has no route`:      func(p *Plan) { p.Links[0].To = "a" },
		"cycle":                 func(p *Plan) { p.Links = append(p.Links, Link{From: "b", To: "a", Flow: 0}) },
		"over its capacity":     func(p *Plan) { p.Scenario.Relay.Capacity = 7.9999 },
		"reports a workload":    func(p *Plan) { p.Relays[1].Workload = 2 },
		"but serves sensors":    func(p *Plan) { p.Relays[1].Role = Second },
		"unknown role":          func(p *Plan) { p.Relays[2].Role = "third" },
		"but 2 relays are new":  func(p *Plan) { p.Added = 1 },
		"the phases count":      func(p *Plan) { p.SecondPhase.Count = 2 },
		"lower_bound is 3":      func(p *Plan) { p.LowerBound = 3 },
		"shell_bound is 2":      func(p *Plan) { p.SecondPhase.ShellBound = 2 },
		`status is "optimal"`:   func(p *Plan) { p.LowerBound = 1 },
		`status is "feasible"`:  func(p *Plan) { p.Status = Feasible },
		"have no range limit":   func(p *Plan) { p.Scenario.Relay.Range = 0 },
		"over the relay capaci": func(p *Plan) { p.Scenario.Sensors[0].Traffic = 9 },
	} {
		plan := validPlan()
		spoil(plan)
		var broken *CheckError
		if err := Check(plan); !errors.As(err, &broken) || !strings.Contains(err.Error(), want) {
			t.Errorf("want a fault with %q, got %v", want, err)
		}
	}
}

func TestResolveNamesBadInput(t *testing.T) {
	for want, spoil := range map[string]func(*Scenario){
		"base: missing":                              func(s *Scenario) { s.Base = nil },
		"relay: range is -1":                         func(s *Scenario) { s.Relay.Range = -1 },
		"relay: capacity is not a number":            func(s *Scenario) { s.Relay.Capacity = math.NaN() },
		"relay: a battery needs an energy model":     func(s *Scenario) { s.Relay.Battery = 1 },
		"energy: alpha2 is 0":                        func(s *Scenario) { s.Energy = &Energy{} },
		`sensors[0] (id "s"): it needs a positive`:   func(s *Scenario) { s.Sensors[0].Range = 0 },
		`sensors[0] (id "s"): x is +Inf`:             func(s *Scenario) { s.Sensors[0].At.X = math.Inf(1) },
		`sensors[1] (id "s"): the id is already`:     func(s *Scenario) { s.Sensors = append(s.Sensors, s.Sensors[0]) },
		`relays[0] (id "e"): load is -5`:             func(s *Scenario) { s.Relays[0].Load = -5 },
		`relays[0] (id "base"): this id`:             func(s *Scenario) { s.Relays[0].ID = BaseID },
		"base: latitude is 91":                       func(s *Scenario) { s.Geographic, s.Base.Y = true, 91 },
		"the scenario has no sensors and no relays.": func(s *Scenario) { s.Sensors, s.Relays = nil, nil },
	} {
		s := validPlan().Scenario
		spoil(s)
		var bad *InputError
		if _, err := s.Resolve(); !errors.As(err, &bad) || !strings.HasPrefix(err.Error()+".", want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestResolveAppliesTheEnergyEquations(t *testing.T) {
	s := &Scenario{
		Base:   &Point{},
		Energy: &Energy{Alpha1: 2, Alpha2: 0.5, Beta: 8, Exponent: 2},
		Relay:  RelaySpec{Range: 10, Battery: 600},
		Sensors: []Sensor{
			{ID: "derived", Traffic: 2, Battery: 40},
			{ID: "capped", Traffic: 2, Battery: 40, Range: 5},
			{ID: "own", Traffic: 1, Battery: 27, Energy: &Energy{Alpha2: 1, Exponent: 3}},
			{ID: "touching", Traffic: 2, Battery: 4},
		},
	}
	r, err := s.Resolve()
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range []float64{6, 5, 3, 0} {
		if got := r.Sensors[i].Range; math.Abs(got-want) > 1e-12 {
			t.Errorf("sensor %s: range %g, want %g", r.Sensors[i].ID, got, want)
		}
	}
	if r.Relay.Capacity != 10 || s.Relay.Capacity != 0 || s.Sensors[0].Range != 0 {
		t.Errorf("capacity %g, want 10 and the original untouched", r.Relay.Capacity)
	}

	s.Sensors[0].Battery, s.Sensors[2].Traffic = 3.9, 11
	var infeasible *InfeasibleError
	if _, err := s.Resolve(); !errors.As(err, &infeasible) || len(infeasible.Reasons) != 2 {
		t.Errorf("want both sensors named, got %v", err)
	}
}

func TestGeodesicKnownLengths(t *testing.T) {
	for _, c := range []struct {
		name   string
		p, q   Point
		metres float64
	}{
		{"a degree of the equator, across the date line", Point{X: 179.5}, Point{X: -179.5}, 111319.491},
		{"a quarter meridian", Point{}, Point{Y: 90}, 10001965.729},
		{"Flinders Peak to Buninyong", Point{144.42486788889, -37.95103341667}, Point{143.92649552778, -37.65282113889}, 54972.271},
		{"no distance", Point{5, 50}, Point{5, 50}, 0},
	} {
		if got := geodesic(c.p, c.q); math.Abs(got-c.metres) > 1e-3 {
			t.Errorf("%s: %.4f m, want %.3f", c.name, got, c.metres)
		}
	}
}
