package planner

import (
	"context"
	"fmt"
	"slices"

	"github.com/relayplan/relayplan/internal/flow"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/rebuild"
	"github.com/relayplan/relayplan/internal/sites"
	"github.com/relayplan/relayplan/model"
)

// Outside is an answer that was found elsewhere, with what its finder claims.
type Outside struct {
	// Cover is a first phase, or nil for an answer that is only a bound.
	Cover *network.Layout
	// Whole extends Cover to the base, or is nil.
	Whole *network.Layout
	// Placed, in place of both, has all relays and serves all sensors, but has no links.
	Placed *network.Layout
	// Claim may give Total, Cost, FirstPhase and OptimalOnSites.
	Claim network.Proof
}

// Adopt turns an outside answer into a checked plan with bounds and baselines.
// The phases that it lacks are planned as settings say. A claim that a plan made
// here disproves is dropped, and doubts says so.
func Adopt(ctx context.Context, frame *network.Frame, out Outside, settings Settings) (plan *model.Plan, doubts []string, err error) {
	if _, limited := ctx.Deadline(); !limited && settings.Method != "exact" {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, patience)
		defer cancel()
	}
	r, err := newRun(frame, settings)
	if err != nil {
		return nil, nil, err
	}
	a := &adoption{run: r, Outside: out}
	placing, cancel := Placing(ctx, a.frame.Scenario)
	defer cancel()
	if err := a.adopt(placing); err != nil {
		return nil, nil, err
	}
	a.lengthenLife(ctx)
	a.proof.Total = max(a.proof.Total, a.believe(out.Claim.Total, a.p.Added(a.best)))
	a.proof.Cost = max(a.proof.Cost, a.believeCost(a.p.Cost(a.best)))
	plan, err = a.plan("import")
	return plan, a.doubts, err
}

type adoption struct {
	*run
	Outside
	doubts []string
}

func (a *adoption) adopt(ctx context.Context) error {
	if a.Placed != nil {
		return a.adoptPlaced(ctx)
	}
	switch err := a.adoptCover(ctx); {
	case err != nil:
		return err
	case a.p.Plain() && a.p.Routed():
		return a.adoptRoutes(ctx)
	case a.p.Plain() || a.Cover != nil && !a.p.Routed():
		return nil
	}
	return a.honourOptions(ctx)
}

// adoptPlaced routes the outside relays. Our own plan is drafted for its bounds, and
// searched on only if they cannot be routed.
func (a *adoption) adoptPlaced(ctx context.Context) error {
	own := a.withoutSolver()
	own.Method = "auto"
	brief, cancel := share(ctx, 0.1)
	defer cancel()
	if err := own.firstPhase(brief); err != nil {
		return err
	}
	if !a.p.Plain() {
		own.sketch(brief)
	}
	// The way through the scenario's coordinates may have lengthened a full hop.
	p, l := *a.p, a.Placed
	p.Noise += p.Margin / 8
	paid := p.Cost(l)
	if flow.RouteTyped(ctx, a.Solver, &p, l) && !sites.Overfull(&p, l) {
		own.take(l)
	} else if l = own.standIn(ctx, l); l == nil {
		return errNoPlanFound
	} else if p.Cost(l) > paid*(1+1e-9) {
		a.doubts = append(a.doubts, "the solution's relays could not be routed, as they lean on a tolerance or adaptive radios "+
			"need a solver here; the plan is the nearest that the search found, and is dearer")
	}
	a.best, a.proof = l, own.proof
	a.Claim.Cost = a.believeCost(p.Cost(own.best))
	a.proof.OptimalOnSites = a.Claim.OptimalOnSites && p.Routed() && p.Cost(l) <= paid*(1+1e-9) && (!p.OnSites || a.Claim.Cost > 0)
	return nil
}

// standIn searches for a plan as cheap as l, from l if its sensors are in range.
func (r *run) standIn(ctx context.Context, l *network.Layout) *network.Layout {
	inRange := true
	for s, relay := range l.Assign {
		inRange = inRange && r.p.Sensors[s].Holds(l.Relays[relay], r.p.Slack(r.p.Sensors[s].Radius))
	}
	if inRange && !r.p.Plain() {
		r.take(r.mended(ctx, l))
	}
	if r.best != nil && !r.p.Plain() {
		r.take(r.mender.Improve(ctx, r.best, rebuild.Options{Seed: r.Seed, Threads: r.Threads, Enough: r.p.Cost(l)}))
	}
	return r.best
}

// adoptCover takes the outside cover, if there is one. Our own is then sought
// only briefly, for its bound.
func (a *adoption) adoptCover(ctx context.Context) error {
	if a.Cover == nil {
		return a.firstPhase(ctx)
	}
	ctx, cancel := share(ctx, 0.2)
	defer cancel()
	own := a.withoutSolver()
	if err := own.firstPhase(ctx); err != nil {
		return err
	}
	bound := max(own.proof.FirstPhase, a.believe(a.Claim.FirstPhase, min(a.p.Added(own.best), a.p.Added(a.Cover))))
	a.best, a.proof.FirstPhase, a.proof.Total = a.Cover, bound, bound
	return nil
}

// adoptRoutes takes the outside second phase, if there is one.
func (a *adoption) adoptRoutes(ctx context.Context) error {
	if a.Whole == nil {
		return a.secondPhase(ctx)
	}
	own := a.withoutSolver()
	if err := own.secondPhase(ctx); err != nil {
		return err
	}
	a.best, a.baselines = a.Whole, own.baselines
	a.proof.Total = own.proof.Total
	if added := a.p.Added(a.Whole); a.Claim.OptimalOnSites {
		// The heuristics' best plan lies on the sites.
		least := slices.MinFunc(a.baselines, func(x, y model.Baseline) int { return x.Added - y.Added })
		a.proof.OptimalOnSites = a.believe(added, least.Added) == added
	}
	return nil
}

// withoutSolver copies the run, for the bounds and baselines that come quickly.
func (a *adoption) withoutSolver() *run {
	own := *a.run
	own.Method, own.Solver = "ber", nil
	return &own
}

// believeCost returns the claimed bound on the cost, or zero if a plan is known to cost less.
func (a *adoption) believeCost(known float64) float64 {
	if a.Claim.Cost <= known*(1+1e-9) {
		return a.Claim.Cost
	}
	a.doubts = append(a.doubts, fmt.Sprintf("the solver calls %.10g optimal, but a plan costs %.10g; its claim is ignored", a.Claim.Cost, known))
	return 0
}

// believe returns a claimed bound, or zero if fewer relays are known to do.
func (a *adoption) believe(claimed, known int) int {
	if claimed <= known {
		return claimed
	}
	a.doubts = append(a.doubts, fmt.Sprintf("the solver calls %d optimal, but %d relays are enough; its claim is ignored", claimed, known))
	return 0
}
