package sweep

import (
	"context"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/limits"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/stage"
	"github.com/relayplan/relayplan/model"
	"github.com/relayplan/relayplan/solvers/exact"
)

// compare passes plans and bounds between rows that go from the easiest value to the hardest.
func (d *Design) compare(ctx context.Context, s *model.Scenario, rows []*Row) {
	for range 2 { // there and back
		var last *model.Plan
		for i, row := range rows {
			if last != nil && beats(last, row.Plan) {
				turn, cancel := share(ctx, len(rows)-i)
				plan := d.carry(turn, last, d.apply(s, row.Value), row.Plan)
				if plan != nil && beats(plan, row.Plan) {
					row.Plan, row.Err = plan, nil
				}
				cancel()
			}
			if row.Plan != nil {
				last = row.Plan
			}
		}
		slices.Reverse(rows)
	}
	if d.nested(s) {
		passBounds(rows)
	}
}

// beats reports whether a plan serves more than another, which may be nil, or as much for less.
func beats(plan, other *model.Plan) bool {
	return other == nil || plan.Served > other.Served || plan.Served == other.Served && price(plan) < price(other)
}

// passBounds gives each row the bounds of the easier ones. A bound on candidates stays where
// it is, since each value has candidates of its own.
func passBounds(rows []*Row) {
	relays, cost, served := 0, 0.0, math.Inf(1)
	for _, row := range rows {
		p := row.Plan
		if p == nil {
			continue
		}
		relays = max(relays, p.LowerBound)
		cost = max(cost, p.CostBound)
		served = min(served, p.ServedBound)
		if relays == p.LowerBound && cost == p.CostBound && served == p.ServedBound {
			continue
		}
		if tightened := withBounds(p, relays, cost, served); tightened != nil {
			row.Plan = tightened
		}
	}
}

// withBounds returns a checked copy of a plan with other bounds, or nil if they do not fit it.
func withBounds(plan *model.Plan, relays int, cost, served float64) *model.Plan {
	p := *plan
	p.LowerBound = relays
	p.CostBound = cost
	p.ServedBound = served
	met := relays == p.Added
	switch {
	case p.Scenario.Budget > 0:
		met = served == p.Served
	case p.Cost > 0:
		met = cost == p.Cost
	}
	if met {
		p.Status = model.Optimal
	}
	if model.Check(&p) != nil {
		return nil
	}
	return &p
}

// carry returns the relays of a plan as a plan for s, or nil if they do not hold there.
// It keeps the bounds of own, which may be nil.
func (d *Design) carry(ctx context.Context, plan *model.Plan, s *model.Scenario, own *model.Plan) *model.Plan {
	frame, err := limits.NewFrame(s)
	if err != nil {
		return nil
	}
	l := layoutOf(frame, plan)
	if l == nil {
		return nil
	}
	var proof network.Proof
	if own != nil {
		proof = network.Proof{Total: own.LowerBound, FirstPhase: own.FirstPhase.LowerBound, Cost: own.CostBound}
		// A plan that beats this bound stands on other candidates.
		if own.CandidateBound <= price(plan) {
			proof.Candidates = own.CandidateBound
		}
	}
	carried, err := frame.Plan(plan.Method, l, proof)
	if err == nil && s.LifetimeDays > 0 {
		carried, err = d.reroute(ctx, frame, l, plan.Method, proof)
	}
	switch {
	case err != nil:
		return nil
	case own != nil && own.ServedBound < carried.ServedBound:
		return withBounds(carried, carried.LowerBound, carried.CostBound, own.ServedBound)
	}
	return carried
}

// reroute makes a plan of a layout with the routes that last longest.
func (d *Design) reroute(ctx context.Context, frame *network.Frame, l *network.Layout, method string, proof network.Proof) (*model.Plan, error) {
	state := stage.NewState(frame, stage.Settings{Solver: d.Options.Solver})
	state.Best = l
	if err := stage.NewSet(exact.Stages()).Run(ctx, state, stage.Step{Stage: "lifetime routing"}); err != nil {
		return nil, err
	}
	return frame.Plan(method, state.Best, proof)
}

// layoutOf sends the frame's traffic over a plan's routes. It returns nil if a sensor
// that the plan sends straight to a base can no longer reach it.
func layoutOf(frame *network.Frame, plan *model.Plan) *network.Layout {
	l := &network.Layout{}
	index := map[string]int{model.BaseID: network.Base}
	for _, base := range frame.Scenario.Bases {
		index[base.ID] = network.Base
	}
	for i, relay := range plan.Relays {
		index[relay.ID] = i
		l.Relays = append(l.Relays, frame.ToPlane(relay.At))
		if types := frame.Scenario.RelayTypes; len(types) > 0 {
			l.Types = append(l.Types, max(0, slices.IndexFunc(types, func(t model.RelayType) bool { return t.Name == relay.Type })))
		}
	}
	hosts := make(map[string]string, len(plan.Assignments))
	for _, a := range plan.Assignments {
		hosts[a.Sensor] = a.Relay
	}
	for _, sensor := range frame.Sensors {
		host, served := hosts[frame.Scenario.Sensors[sensor].ID]
		switch {
		case !served:
			l.Assign = append(l.Assign, network.Unserved)
		case index[host] == network.Base:
			return nil
		default:
			l.Assign = append(l.Assign, index[host])
		}
	}
	for _, link := range plan.Links {
		l.Links = append(l.Links, network.Link{From: index[link.From], To: index[link.To], Flow: max(link.Flow, 1e-100)})
	}
	frame.Problem.Reflow(l)
	return l
}
