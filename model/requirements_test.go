package model

import (
	"errors"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
)

// meshPlan survives any failure. The sensor "s" sends through a and b to the base, or through c
// and the existing mast to "east". The budget leaves out "lost", and "close" sends straight to "east".
func meshPlan() *Plan {
	return &Plan{
		Scenario: &Scenario{
			Base: &Point{}, Bases: []Base{{ID: "east", At: Point{X: 60}}}, DirectToBase: true,
			Relay: RelaySpec{Range: 10, Capacity: 5}, MaxHops: 3, Survive: 1, Budget: 6,
			Sensors: []Sensor{
				{ID: "s", At: Point{X: 24}, Range: 5, Traffic: 2, Weight: new(2.5)},
				{ID: "close", At: Point{X: 62}, Range: 5, Traffic: 50},
				{ID: "lost", At: Point{Y: 90}, Range: 5, Traffic: 50},
			},
			Relays: []ExistingRelay{{ID: "mast", At: Point{X: 37}, Range: 23, Capacity: 9, Load: 8}},
			Sites: []Site{
				{ID: "roof", At: Point{X: 20}, Price: 90}, {ID: "pole", At: Point{X: 20}, Price: 2, Limit: 1},
				{At: Point{X: 10}, Price: 3}, {At: Point{X: 28}},
			},
		},
		Status: Feasible, Added: 3, Cost: 5, Served: 3.5, ServedBound: 4, Unserved: []string{"lost"},
		FirstPhase: FirstPhase{Count: 1}, SecondPhase: SecondPhase{Count: 2},
		Relays: []Relay{
			{ID: "mast", At: Point{X: 37}, Role: Existing, Workload: 8},
			{ID: "a", At: Point{X: 20}, Role: First, Workload: 2, Site: "pole", Fallback: "c"},
			{ID: "b", At: Point{X: 10}, Role: Second, Workload: 2},
			{ID: "c", At: Point{X: 28}, Role: Second, Fallback: "a"},
		},
		Assignments: []Assignment{{Sensor: "s", Relay: "a", Fallback: "c"}, {Sensor: "close", Relay: "east"}},
		Links:       []Link{{From: "mast", To: "east", Flow: 8}, {From: "a", To: "b", Flow: 2}, {From: "b", To: BaseID, Flow: 2}, {From: "c", To: "mast"}},
	}
}

func TestCheckNamesEachBrokenRequirement(t *testing.T) {
	if err := Check(meshPlan()); err != nil {
		t.Fatal(err)
	}
	for want, spoil := range map[string]func(*Plan){
		`"b" to "east" is too long`:          func(p *Plan) { p.Links[2].To = "east" },
		`"b" to "base" names an unknown`:     func(p *Plan) { p.Scenario.Base = nil },
		`id "east" is empty, reserved`:       func(p *Plan) { p.Relays[3].ID = "east" },
		`"close" cannot reach relay "base"`:  func(p *Plan) { p.Assignments[1].Relay = BaseID },
		"only direct_to_base":                func(p *Plan) { p.Scenario.DirectToBase = false },
		`"mast" to "east" is too long`:       func(p *Plan) { p.Scenario.Relays[0].Range = 22 },
		"over its capacity 9":                func(p *Plan) { p.Links[1].To = "mast" },
		"route of 3 hops, over max_hops 2":   func(p *Plan) { p.Scenario.MaxHops = 2 },
		`relay "a" have a route of 4 hops`:   func(p *Plan) { p.Links = append(p.Links, Link{From: "a", To: "c"}) },
		`relay "mast" has a route of 4 hops`: func(p *Plan) { p.Links[0].To, p.Links[3].To = "c", "a" },
		`"a", sensor "s" is cut off`:         func(p *Plan) { p.Scenario.Sensors[0].At.X = 22 },
		`"mast", existing relay "old" is cut`: func(p *Plan) {
			p.Scenario.Relays = append(p.Scenario.Relays, ExistingRelay{ID: "old", At: Point{X: 37, Y: 9}})
			p.Relays = append(p.Relays, Relay{ID: "old", At: Point{X: 37, Y: 9}, Role: Existing})
			p.Links = append(p.Links, Link{From: "old", To: "mast"})
		},
		`unknown fallback "z"`:                func(p *Plan) { p.Relays[1].Fallback = "z" },
		`"s" cannot send to its fallback "b"`: func(p *Plan) { p.Assignments[0].Fallback = "b" },
		`"a" cannot send to its fallback`:     func(p *Plan) { p.Relays[1].Fallback = "east" },
		`sensor "s" has the fallback "a"`:     func(p *Plan) { p.Assignments[0].Fallback = "a" },
		`relay "a" has the fallback "b"`:      func(p *Plan) { p.Relays[1].Fallback = "b" },
		"spends 5, over the budget 4.9":       func(p *Plan) { p.Scenario.Budget = 4.9 },
		"added relays cost 93":                func(p *Plan) { p.Scenario.Sites[1].At.Y, p.Relays[1].Site = 1, "roof" },
		"assigned sensors weigh 3.5":          func(p *Plan) { p.Served = 2 },
		"served_upper_bound is 3,":            func(p *Plan) { p.ServedBound = 3 },
		`status is "feasible", but 3.5`:       func(p *Plan) { p.ServedBound = 3.5 },
		`"lost" is assigned 0 times`:          func(p *Plan) { p.Unserved = nil },
		"but listed as unserved":              func(p *Plan) { p.Unserved = append(p.Unserved, "s") },
		"unknown or named twice":              func(p *Plan) { p.Unserved = append(p.Unserved, "lost") },
		"the scenario has no budget":          func(p *Plan) { p.Scenario.Budget, p.Scenario.Sensors = 0, p.Scenario.Sensors[:2] },
		"candidate_lower_bound is 6":          func(p *Plan) { p.CandidateBound = 6 },
		`"b" reports a loss of 80`:            func(p *Plan) { p.Links[1].Loss = 80 },
		`"s" reports a loss of 80`:            func(p *Plan) { p.Assignments[0].Loss = 80 },
		"its battery 1 is too small": func(p *Plan) {
			p.Scenario.Sensors[0].Battery = 1
			p.Scenario.Energy = &Energy{Alpha1: 1, Alpha2: 1, Exponent: 2}
		},
	} {
		p := meshPlan()
		spoil(p)
		if err := Check(p); !errors.As(err, new(*CheckError)) || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestResolveNamesBadRequirements(t *testing.T) {
	for want, spoil := range map[string]func(*Scenario){
		`bases[0] (id ""): the id is empty`:       func(s *Scenario) { s.Bases[0].ID = "" },
		`name the scenario's "base"`:              func(s *Scenario) { s.Bases[0].ID = BaseID },
		"already used by bases[0]":                func(s *Scenario) { s.Bases[0].ID = "mast" },
		"base: missing":                           func(s *Scenario) { s.Base, s.Bases = nil, nil },
		"max_hops: the hop limit is -1":           func(s *Scenario) { s.MaxHops = -1 },
		"survive: is 2":                           func(s *Scenario) { s.Survive = 2 },
		"budget: the budget is -1":                func(s *Scenario) { s.Budget = -1 },
		"weight is -1":                            func(s *Scenario) { s.Sensors[0].Weight = new(-1.0) },
		"sites[1]: price is -1":                   func(s *Scenario) { s.Sites[1].Price = -1 },
		`"mast"): range is -1`:                    func(s *Scenario) { s.Relays[0].Range = -1 },
		"load 8 is over the relay capacity":       func(s *Scenario) { s.Relays[0].Capacity = 7 },
		"traffic 50 is over the relay capacity 9": func(s *Scenario) { s.Budget = 0 },
		"over max_hops 1":                         func(s *Scenario) { s.Budget, s.MaxHops = 0, 1 },
	} {
		s := meshPlan().Scenario
		spoil(s)
		if _, err := s.Resolve(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestResolveOrdersSitesOnOneSpotByPrice(t *testing.T) {
	s := meshPlan().Scenario
	r, err := s.Resolve()
	if err != nil || r.Sites[0].ID != "pole" || r.Sites[1].ID != "roof" || !reflect.DeepEqual(s, meshPlan().Scenario) {
		t.Errorf("got %v, %v, and left %v", r, err, s)
	}
}

func TestABatteryLimitsARelayAtItsOwnRange(t *testing.T) {
	s := &Scenario{Relay: RelaySpec{Range: 1, Battery: 100, Capacity: 50}, Energy: &Energy{Alpha1: 1, Alpha2: 1, Exponent: 2}}
	if spec := s.SpecOf(ExistingRelay{Range: 3}); spec.Range != 3 || spec.Capacity != 10 {
		t.Errorf("got %+v", spec)
	}
}

func TestReceiversMissNoRelay(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, field := range []struct {
		centre     Point
		size, unit float64
	}{{Point{}, 1e-9, 0}, {Point{X: 5e6, Y: 4e6}, 100, 0}, {Point{X: 180, Y: -40}, 0.1, 1e5}, {Point{Y: 89.9}, 0.1, 1e5}} {
		s := &Scenario{Geographic: field.unit > 0, Relay: RelaySpec{Range: 1}}
		rule, err := s.LinkRule()
		if err != nil {
			t.Fatal(err)
		}
		ends := make([]End, 40)
		for i := range ends {
			ends[i] = End{At: Point{field.centre.X + field.size*(rng.Float64()-0.5), field.centre.Y + field.size*rng.Float64()}, Kind: RelayEnd}
		}
		receivers := rule.Receivers(ends)
		for _, from := range ends {
			// The range falls short of one relay by less than the tolerance.
			from.Range = s.Distance(from.At, ends[rng.IntN(len(ends))].At) * (1 - 5e-10)
			var want []int
			for i, to := range ends {
				if s.InRange(from.At, to.At, from.Range) {
					want = append(want, i)
				}
			}
			if got := slices.Sorted(receivers(from)); !slices.Equal(got, want) {
				t.Fatalf("from %+v: got %v, want %v", from, got, want)
			}
		}
	}
}
