package relayjson

import "github.com/relayplan/relayplan/model"

var plan = object[model.Plan]{tall: true, finish: finishPlan, keys: []key[model.Plan]{
	versionKey[model.Plan](),
	required("scenario", pointerTo(scenario), func(p *model.Plan) **model.Scenario { return &p.Scenario }),
	always("method", name, func(p *model.Plan) *string { return &p.Method }),
	required("status", oneOf(model.Feasible, model.Optimal), func(p *model.Plan) *model.Status { return &p.Status }),
	required("added", integer, func(p *model.Plan) *int { return &p.Added }),
	required("lower_bound", integer, func(p *model.Plan) *int { return &p.LowerBound }),
	always("cost", notNegative, func(p *model.Plan) *float64 { return &p.Cost }).omittedIf(unpriced),
	always("cost_lower_bound", notNegative, func(p *model.Plan) *float64 { return &p.CostBound }).omittedIf(unpriced),
	optional("candidate_lower_bound", notNegative, func(p *model.Plan) *float64 { return &p.CandidateBound }),
	always("served", notNegative, func(p *model.Plan) *float64 { return &p.Served }).omittedIf(noBudget),
	always("served_upper_bound", notNegative, func(p *model.Plan) *float64 { return &p.ServedBound }).omittedIf(noBudget),
	always("unserved", listOf(name), func(p *model.Plan) *[]string { return &p.Unserved }).omittedIf(noBudget),
	optional("lifetime", lifetime, func(p *model.Plan) **model.Lifetime { return &p.Lifetime }),
	always("first_phase", firstPhase, func(p *model.Plan) *model.FirstPhase { return &p.FirstPhase }),
	always("second_phase", secondPhase, func(p *model.Plan) *model.SecondPhase { return &p.SecondPhase }),
	optionalList("baselines", baseline, func(p *model.Plan) *[]model.Baseline { return &p.Baselines }),
	optionalList("warnings", name, func(p *model.Plan) *[]string { return &p.Warnings }),
	required("relays", listOf(relay), func(p *model.Plan) *[]model.Relay { return &p.Relays }),
	always("assignments", listOf(assignment), func(p *model.Plan) *[]model.Assignment { return &p.Assignments }),
	always("links", listOf(link), func(p *model.Plan) *[]model.Link { return &p.Links }),
}}.codec()

func unpriced(_ *encoder, p *model.Plan) bool { return !p.Scenario.Priced() }
func noBudget(_ *encoder, p *model.Plan) bool { return p.Scenario.Budget == 0 }

var lifetime = pointerTo(objectOf(
	required("days", positive, func(l *model.Lifetime) *float64 { return &l.Days }),
	optional("relay", name, func(l *model.Lifetime) *string { return &l.Relay }),
	optional("relay_days", positive, func(l *model.Lifetime) *float64 { return &l.RelayDays }),
	optional("sensor", name, func(l *model.Lifetime) *string { return &l.Sensor }),
))

var firstPhase = objectOf(
	required("count", integer, func(f *model.FirstPhase) *int { return &f.Count }),
	always("lower_bound", integer, func(f *model.FirstPhase) *int { return &f.LowerBound }),
)

var secondPhase = objectOf(
	required("count", integer, func(s *model.SecondPhase) *int { return &s.Count }),
	always("lower_bound", integer, func(s *model.SecondPhase) *int { return &s.LowerBound }),
	always("shell_bound", integer, func(s *model.SecondPhase) *int { return &s.ShellBound }),
	optional("optimal_on_sites", boolean, func(s *model.SecondPhase) *bool { return &s.OptimalOnSites }),
)

var baseline = objectOf(
	required("method", name, func(b *model.Baseline) *string { return &b.Method }),
	required("added", integer, func(b *model.Baseline) *int { return &b.Added }),
)

var relay = objectOf(deviceKeys(
	func(r *model.Relay) *string { return &r.ID },
	func(r *model.Relay) *model.Point { return &r.At },
	required("role", oneOf(model.Existing, model.First, model.Second), func(r *model.Relay) *model.Role { return &r.Role }),
	required("workload", number, func(r *model.Relay) *float64 { return &r.Workload }),
	optional("type", name, func(r *model.Relay) *string { return &r.Type }),
	optional("site", name, func(r *model.Relay) *string { return &r.Site }),
	optional("energy", notNegative, func(r *model.Relay) *float64 { return &r.Energy }),
	optional("fallback", name, func(r *model.Relay) *string { return &r.Fallback }),
)...)

var assignment = objectOf(
	required("sensor", name, func(a *model.Assignment) *string { return &a.Sensor }),
	required("relay", name, func(a *model.Assignment) *string { return &a.Relay }),
	optional("fallback", name, func(a *model.Assignment) *string { return &a.Fallback }),
	optional("loss", number, func(a *model.Assignment) *float64 { return &a.Loss }),
)

var link = objectOf(
	required("from", name, func(l *model.Link) *string { return &l.From }),
	required("to", name, func(l *model.Link) *string { return &l.To }),
	required("flow", number, func(l *model.Link) *float64 { return &l.Flow }),
	optional("loss", number, func(l *model.Link) *float64 { return &l.Loss }),
)

// finishPlan counts the relays of a phase that the plan does not describe.
func finishPlan(_ *decoder, p *model.Plan, g given[model.Plan]) {
	countFirst, countSecond := !g.has("first_phase"), !g.has("second_phase")
	for _, r := range p.Relays {
		switch {
		case r.Role == model.First && countFirst:
			p.FirstPhase.Count++
		case r.Role == model.Second && countSecond:
			p.SecondPhase.Count++
		}
	}
}
