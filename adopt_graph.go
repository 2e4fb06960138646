package relayplan

import (
	"context"
	"fmt"
	"slices"

	"github.com/relayplan/relayplan/internal/stage"
)

// adoptOnGraph takes an answer on the link graph, which comes routed. Our own plan is drafted
// for its bounds and to test the claims, and searched on only if the answer could not be routed.
func (a *adoption) adoptOnGraph(ctx context.Context) error {
	p, l := a.Problem, a.Placed
	if l == nil {
		a.warnings = append(a.warnings, "the solution's relays could not be routed within the effort allowed; the plan is the best that the search found")
		if err := a.method.follow(ctx, a.State); err != nil || a.Best == nil {
			return err
		}
		l = a.Best
	} else {
		brief, cancel := stage.Share(ctx, 0.1)
		defer cancel()
		if err := stages.Run(brief, a.State, slices.Concat(firstPlan, table{{When: onCandidates, Steps: openStart}})...); err != nil {
			return err
		}
	}
	a.Adopt(l)
	known := a.Best
	if a.Claim.Lost > p.Lost(known)*(1+1e-9) {
		a.warnings = append(a.warnings, fmt.Sprintf("the solver calls it optimal to leave out a weight of %.10g, but a plan leaves out %.10g; its claim is ignored",
			a.Claim.Lost, p.Lost(known)))
		a.Claim.Lost = 0
	}
	a.Replace(l)
	a.Proof.Lost = max(a.Proof.Lost, a.Claim.Lost)
	if p.Lost(known) < p.Lost(l) { // the bounds on the cost are for plans that serve more
		a.Proof.Cost, a.Proof.Total, a.Claim.Cost = 0, 0, 0
	}
	if a.Claim.Lost < p.Lost(l)*(1-1e-9) { // and so may the claim be
		a.Claim.Cost = 0
	}
	a.Claim.Cost = a.believeCost(p.Cost(known))
	if a.Claim.Candidates <= p.Cost(l)*(1+1e-9) {
		a.Proof.Candidates = min(a.Claim.Candidates, p.Cost(l))
	}
	return nil
}
