package network

import (
	"cmp"
	"math"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/model"
)

// describe adds to a plan all that follows from the scenario's options. place gives
// each relay of l its index in the plan.
func (f *Frame) describe(plan *model.Plan, l *Layout, place []int, proof Proof) {
	s, p := f.Scenario, f.Problem
	types, taken := f.types(), map[geom.Point]int{}
	for i, at := range l.Relays {
		relay := &plan.Relays[place[i]]
		relay.Type = types[p.TypeOf(l, i)].Name
		if i < len(p.Fixed) {
			continue
		}
		before := taken[at]
		for _, k := range f.sites[at] {
			site := s.Sites[k]
			relay.At, relay.Site = site.At, site.ID
			before -= site.Limit
			if site.Limit == 0 || before < 0 {
				taken[at]++
				break
			}
		}
	}
	if len(s.RelayTypes) > 0 {
		// Sums of prices such as 0.1 pick up rounding that no user wants to read.
		plan.Cost, plan.CostBound, plan.Status = rounded(p.Cost(l), 12), rounded(proof.Cost, 12), model.Feasible
		if math.Abs(plan.CostBound-plan.Cost) <= 1e-9*plan.Cost {
			plan.CostBound, plan.Status = plan.Cost, model.Optimal
		}
	}
	if !p.Uniform() || s.LifetimeDays > 0 {
		f.addEnergy(plan)
	}
}

// rounded keeps some significant digits.
func rounded(v, digits float64) float64 {
	if v <= 0 {
		return 0
	}
	scale := math.Pow(10, digits-1-math.Floor(math.Log10(v)))
	return math.Round(v*scale) / scale
}

// addEnergy works out each relay's energy and the lifetime, from true distances.
func (f *Frame) addEnergy(plan *model.Plan) {
	s, relays := f.Scenario, map[string]*model.Relay{}
	for i := range plan.Relays {
		relays[plan.Relays[i].ID] = &plan.Relays[i]
	}
	if s.Base != nil {
		relays[model.BaseID] = &model.Relay{At: *s.Base}
	}
	for _, link := range plan.Links {
		from := relays[link.From]
		t, _ := s.Type(from.Type)
		if t.Radio == model.AdaptiveRadio {
			t.Range = s.Distance(from.At, relays[link.To].At)
		} else if t.Battery == 0 || s.LifetimeDays == 0 {
			continue
		}
		from.Energy += link.Flow / cmp.Or(t.Energy, s.Energy).RelayCapacity(1, t.Range)
	}
	if s.LifetimeDays == 0 {
		return
	}
	life := model.Lifetime{Days: math.Inf(1)}
	for _, relay := range plan.Relays {
		t, _ := s.Type(relay.Type)
		if days := s.LifetimeDays * min(orUnlimited(t.Capacity)/relay.Workload, orUnlimited(t.Battery)/relay.Energy); days < life.Days {
			life = model.Lifetime{Days: days, Relay: relay.ID, RelayDays: days}
		}
	}
	for i, sensor := range s.Sensors {
		if sensor.Battery == 0 {
			continue
		}
		sending := *cmp.Or(sensor.Energy, s.Energy)
		sending.Beta = 0
		sent := sending.RelayCapacity(sensor.Battery, s.Distance(sensor.At, relays[plan.Assignments[i].Relay].At))
		if days := s.LifetimeDays * sent / sensor.Traffic; days < life.Days {
			life.Days, life.Sensor = days, sensor.ID
		}
	}
	if !math.IsInf(life.Days, 1) {
		// A battery that is used to the last digit lasts as long as required, not a hair less.
		life.Days, life.RelayDays = rounded(life.Days, 8), rounded(life.RelayDays, 8)
		plan.Lifetime = &life
	}
}
