package relayplan

import (
	"context"
	"fmt"
	"slices"

	"github.com/relayplan/relayplan/internal/flow"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/stage"
	"github.com/relayplan/relayplan/model"
)

// adoption turns an outside answer into a plan with bounds and baselines. A claim that
// one of our own plans disproves is dropped, and warnings says so.
type adoption struct {
	*stage.State
	stage.Outside
	method   schedule
	warnings []string
}

// adopt plans the phases that the answer lacks as opt says.
func adopt(ctx context.Context, frame *network.Frame, out stage.Outside, opt Options) (*model.Plan, []string, error) {
	a := &adoption{Outside: out, method: schedules[opt.Method]}
	state, err := opt.run(ctx, frame, func(ctx context.Context, state *stage.State) error {
		a.State = state
		if err := a.place(ctx); err != nil || a.Best == nil {
			return err
		}
		a.Proof.Total = max(a.Proof.Total, a.believe(a.Claim.Total, a.Added()))
		a.Proof.Cost = max(a.Proof.Cost, a.believeCost(a.Problem.Cost(a.Best)))
		return nil
	})
	if err != nil {
		return nil, nil, err
	}
	plan, err := state.Plan("import")
	return plan, a.warnings, err
}

func (a *adoption) place(ctx context.Context) error {
	if a.OnGraph {
		return a.adoptOnGraph(ctx)
	}
	if a.Placed != nil {
		return a.adoptPlaced(ctx)
	}
	if err := a.adoptCover(ctx); err != nil {
		return err
	}
	switch {
	case a.Outside.Cover != nil && !a.Problem.Routed():
		a.Replace(a.Outside.Cover)
		return nil
	case a.Whole != nil:
		return a.adoptRoutes(ctx)
	}
	return stages.Run(ctx, a.State, a.method.rest...)
}

// own returns a second state without a solver, for the bounds and baselines that come quickly.
func (a *adoption) own() *stage.State {
	settings := a.Settings
	settings.Solver = nil
	return stage.NewState(a.Frame, settings)
}

// adoptCover takes the outside cover, if there is one. Our own is then sought only briefly, for its bound.
func (a *adoption) adoptCover(ctx context.Context) error {
	given := a.Outside.Cover
	if given == nil {
		return stages.Run(ctx, a.State, a.method.firstPhase...)
	}
	ctx, cancel := stage.Share(ctx, 0.2)
	defer cancel()
	own := a.own()
	if err := stages.Run(ctx, own, firstPhase(false)...); err != nil {
		return err
	}
	bound := max(own.Proof.FirstPhase, a.believe(a.Claim.FirstPhase, min(a.Problem.Added(own.Cover), a.Problem.Added(given))))
	a.State.Cover, a.Proof.FirstPhase, a.Proof.Total = given, bound, bound
	return nil
}

// adoptRoutes takes the outside second phase.
func (a *adoption) adoptRoutes(ctx context.Context) error {
	if err := stages.Run(ctx, a.State, schedules[BER].rest...); err != nil {
		return err
	}
	a.Replace(a.Whole)
	if a.Claim.OptimalOnSites {
		// The heuristics' best plan lies on the sites.
		least := slices.MinFunc(a.Baselines, func(x, y model.Baseline) int { return x.Added - y.Added })
		a.Proof.OptimalOnSites = a.believe(a.Added(), least.Added) == a.Added()
	}
	return nil
}

// adoptPlaced routes the outside relays. Our own plan is drafted for its bounds, and
// searched on only if they cannot be routed.
func (a *adoption) adoptPlaced(ctx context.Context) error {
	own := a.own()
	brief, cancel := stage.Share(ctx, 0.1)
	defer cancel()
	if err := (schedule{firstPhase(false), firstPlan}).follow(brief, own); err != nil {
		return err
	}
	// The way through the scenario's coordinates may have lengthened a full hop.
	p, l := *a.Problem, a.Placed
	p.Noise += p.Margin / 8
	paid, proof := p.Cost(l), own.Proof
	if flow.RouteTyped(ctx, a.Solver, &p, l) && !p.Overfull(l) {
		own.Adopt(l)
	} else {
		if err := standIn(ctx, own, l); err != nil {
			return err
		}
		l = own.Best
	}
	dearer := p.Cost(l) > paid*(1+1e-9)
	if dearer {
		a.warnings = append(a.warnings, "the solution's relays could not be routed, as they lean on a tolerance or adaptive radios "+
			"need a solver here; the plan is the nearest that the search found, and is dearer")
	}
	a.Best, a.Proof = l, proof
	a.Claim.Cost = a.believeCost(p.Cost(own.Best))
	a.Proof.OptimalOnSites = a.Claim.OptimalOnSites && p.Routed() && !dearer && (!p.OnSites || a.Claim.Cost > 0)
	return nil
}

// standIn searches for a plan as cheap as l, from l if its sensors are in range. It spoils
// the state's bounds, by making l's cost the point at which to stop.
func standIn(ctx context.Context, s *stage.State, l *network.Layout) error {
	p, inRange := s.Problem, true
	for i, relay := range l.Assign {
		inRange = inRange && p.Sensors[i].Holds(l.Relays[relay], p.Slack(p.Sensors[i].Radius))
	}
	if inRange && s.Repair != nil {
		s.Adopt(s.Repair(ctx, l))
	}
	if s.Best == nil {
		return stage.ErrNoPlanFound
	}
	s.Proof.Cost = p.Cost(l)
	return stages.Run(ctx, s, stage.Step{Stage: "large neighbourhoods"})
}

// believeCost returns the claimed bound on the cost, or zero if a plan is known to cost less.
func (a *adoption) believeCost(known float64) float64 {
	if a.Claim.Cost <= known*(1+1e-9) {
		return a.Claim.Cost
	}
	a.warnings = append(a.warnings, fmt.Sprintf("the solver calls %.10g optimal, but a plan costs %.10g; its claim is ignored", a.Claim.Cost, known))
	return 0
}

// believe returns a claimed bound, or zero if fewer relays are known to do.
func (a *adoption) believe(claimed, known int) int {
	if claimed <= known {
		return claimed
	}
	a.warnings = append(a.warnings, fmt.Sprintf("the solver calls %d optimal, but %d relays are enough; its claim is ignored", claimed, known))
	return 0
}
