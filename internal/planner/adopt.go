package planner

import (
	"context"
	"fmt"
	"slices"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/model"
)

// Outside is an answer that was found elsewhere, with what its finder claims.
type Outside struct {
	// Cover is a first phase, or nil for an answer that is only a bound.
	Cover *network.Layout
	// Whole extends Cover to the base, or is nil.
	Whole *network.Layout
	// Claim may give Total, FirstPhase and OptimalOnSites.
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
	if err := a.adoptCover(ctx); err != nil {
		return nil, nil, err
	}
	if a.p.Routed() {
		if err := a.adoptRoutes(ctx); err != nil {
			return nil, nil, err
		}
	}
	a.proof.Total = max(a.proof.Total, a.believe(out.Claim.Total, a.p.Added(a.best)))
	plan, err = a.plan("import")
	return plan, a.doubts, err
}

type adoption struct {
	*run
	Outside
	doubts []string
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

// believe returns a claimed bound, or zero if fewer relays are known to do.
func (a *adoption) believe(claimed, known int) int {
	if claimed <= known {
		return claimed
	}
	a.doubts = append(a.doubts, fmt.Sprintf("the solver calls %d optimal, but %d relays are enough; its claim is ignored", claimed, known))
	return 0
}
