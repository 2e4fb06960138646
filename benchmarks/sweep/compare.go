package sweep

import (
	"context"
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
			if last != nil && (row.Plan == nil || price(last) < price(row.Plan)) {
				turn, cancel := share(ctx, len(rows)-i)
				if plan := d.carry(turn, last, d.apply(s, row.Value), row.Plan); plan != nil {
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
	if !d.nested(s) {
		return
	}
	relays, cost := 0, 0.0
	for _, row := range rows {
		if p := row.Plan; p != nil {
			relays, cost = max(relays, p.LowerBound), max(cost, p.CostBound)
			raised := *p
			raised.LowerBound, raised.CostBound = relays, cost
			if len(s.RelayTypes) == 0 && relays == p.Added || len(s.RelayTypes) > 0 && cost == p.Cost {
				raised.Status = model.Optimal
			}
			if (relays > p.LowerBound || cost > p.CostBound) && model.Check(&raised) == nil {
				row.Plan = &raised
			}
		}
	}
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
	}
	carried, err := frame.Plan(plan.Method, l, proof)
	if err != nil || s.LifetimeDays == 0 {
		return carried
	}
	state := stage.NewState(frame, stage.Settings{Solver: d.Options.Solver})
	state.Best = l
	if stage.NewSet(exact.Stages()).Run(ctx, state, stage.Step{Stage: "lifetime routing"}) != nil {
		return nil
	}
	carried, _ = frame.Plan(plan.Method, state.Best, proof)
	return carried
}

// layoutOf sends the frame's traffic over a plan's routes. It returns nil if a sensor
// that the plan sends straight to the base can no longer reach it.
func layoutOf(frame *network.Frame, plan *model.Plan) *network.Layout {
	l, index := &network.Layout{}, map[string]int{model.BaseID: network.Base}
	for i, relay := range plan.Relays {
		index[relay.ID], l.Relays = i, append(l.Relays, frame.ToPlane(relay.At))
		if types := frame.Scenario.RelayTypes; len(types) > 0 {
			l.Types = append(l.Types, max(0, slices.IndexFunc(types, func(t model.RelayType) bool { return t.Name == relay.Type })))
		}
	}
	for _, sensor := range frame.Sensors {
		l.Assign = append(l.Assign, index[plan.Assignments[sensor].Relay])
	}
	if slices.Contains(l.Assign, network.Base) {
		return nil
	}
	for _, link := range plan.Links {
		l.Links = append(l.Links, network.Link{From: index[link.From], To: index[link.To], Flow: max(link.Flow, 1e-100)})
	}
	frame.Problem.Reflow(l)
	return l
}
