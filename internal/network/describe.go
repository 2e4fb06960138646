package network

import (
	"cmp"
	"math"

	"github.com/relayplan/relayplan/model"
)

// equip gives the plan's relays their types and sites, and the plan its cost. place gives
// each relay of l its index in the plan.
func (f *Frame) equip(plan *model.Plan, l *Layout, place []int) {
	p, taken := f.Problem, map[*siteGroup]int{}
	cost := 0.0
	for i, at := range l.Relays {
		relay, kind := &plan.Relays[place[i]], &f.kinds[p.TypeOf(l, i)]
		relay.Type = kind.Name
		if i < len(p.Fixed) {
			continue
		}
		cost += kind.Price
		if group := f.sites[at]; group != nil {
			site := group.take(taken[group])
			taken[group]++
			relay.At, relay.Site = site.At, site.ID
			cost += site.Price
		}
	}
	if f.Scenario.Priced() {
		// Sums of prices such as 0.1 pick up rounding that no user wants to read.
		plan.Cost = rounded(cost, 12)
	}
}

// addBounds fills in the bounds that are not whole numbers, and the status.
func (f *Frame) addBounds(plan *model.Plan, proof Proof) {
	var optimal bool
	switch {
	case f.Scenario.Budget > 0:
		f.addServedBound(plan, proof)
		optimal = plan.Served == plan.ServedBound
	case f.Scenario.Priced():
		plan.CostBound = meeting(proof.Cost, plan.Cost)
		plan.CandidateBound = meeting(proof.Candidates, plan.Cost)
		// Plans that cost nothing are told apart by their number of relays.
		optimal = plan.CostBound == plan.Cost && (plan.Cost > 0 || plan.Added == plan.LowerBound)
	default:
		plan.CandidateBound = math.Ceil(proof.Candidates * (1 - 1e-9))
		optimal = plan.Added == plan.LowerBound
	}
	plan.Status = model.Feasible
	if optimal {
		plan.Status = model.Optimal
	}
}

// addServedBound also drops the bounds on what is spent: they do not hold for plans that serve less.
func (f *Frame) addServedBound(plan *model.Plan, proof Proof) {
	plan.LowerBound, plan.FirstPhase.LowerBound = 0, 0
	unserved := make(map[string]bool, len(plan.Unserved))
	for _, id := range plan.Unserved {
		unserved[id] = true
	}
	lost := 0.0
	for k, i := range f.Sensors {
		if unserved[f.Scenario.Sensors[i].ID] {
			lost += f.Problem.Weights[k]
		}
	}
	gap := lost - proof.Lost
	if math.Abs(gap) <= 1e-9*lost {
		gap = 0
	}
	plan.Served = rounded(plan.Served, 12)
	plan.ServedBound = meeting(plan.Served+gap, plan.Served)
}

// meeting rounds a bound, to the value itself if only rounding parts them.
func meeting(bound, value float64) float64 {
	bound = rounded(bound, 12)
	if math.Abs(bound-value) <= 1e-9*max(bound, value) {
		return value
	}
	return bound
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
	for _, base := range s.AllBases() {
		relays[base.ID] = &model.Relay{At: base.At}
	}
	own := make(map[string]model.ExistingRelay, len(s.Relays))
	for _, relay := range s.Relays {
		own[relay.ID] = relay
	}
	specOf := func(relay *model.Relay) model.RelaySpec {
		figures := own[relay.ID]
		figures.Type = relay.Type
		return s.SpecOf(figures)
	}
	for _, link := range plan.Links {
		from := relays[link.From]
		t := specOf(from)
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
	for i := range plan.Relays {
		relay := &plan.Relays[i]
		t := specOf(relay)
		if t.Battery > 0 && !s.Routed() {
			relay.Energy = relay.Workload / cmp.Or(t.Energy, s.Energy).RelayCapacity(1, t.Range)
		}
		relay.Energy += s.IdleEnergy(t.IdleMilliamps, t.Charge)
		if days := s.LifetimeDays * min(orUnlimited(t.Capacity)/relay.Workload, orUnlimited(t.Battery)/relay.Energy); days < life.Days {
			life = model.Lifetime{Days: days, Relay: relay.ID, RelayDays: days}
		}
	}
	assigned := plan.Assignments // in the order of the sensors, without the unserved
	for _, sensor := range s.Sensors {
		if len(assigned) == 0 || assigned[0].Sensor != sensor.ID {
			continue
		}
		host := relays[assigned[0].Relay]
		assigned = assigned[1:]
		if sensor.Battery == 0 || host == nil {
			continue
		}
		sending := *cmp.Or(sensor.Energy, s.Energy)
		sending.Beta = 0
		drawn := s.IdleEnergy(sensor.IdleMilliamps, sensor.Charge) + sensor.Traffic/sending.RelayCapacity(1, s.Distance(sensor.At, host.At))
		if days := s.LifetimeDays * sensor.Battery / drawn; days < life.Days {
			life.Days, life.Sensor = days, sensor.ID
		}
	}
	if !math.IsInf(life.Days, 1) {
		// A battery that is used to the last digit lasts as long as required, not a hair less.
		life.Days, life.RelayDays = rounded(life.Days, 8), rounded(life.RelayDays, 8)
		plan.Lifetime = &life
	}
}
