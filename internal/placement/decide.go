package placement

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/sitegraph"
	"github.com/relayplan/relayplan/internal/stage"
	"github.com/relayplan/relayplan/model"
	"github.com/relayplan/relayplan/solvers"
)

// budgetShare is the part of the time for serving more under a budget, where some routes come at once.
const budgetShare = 0.4

// Judge routes a set of relays.
type Judge struct {
	*Set
	// Solver may be nil.
	Solver solvers.Solver
	// Trials, if positive, limits the routing checks of each improvement.
	Trials int

	graph *graph
	// core is the routing of a thinned set, if the others were only attached to that.
	core *Routing
}

// Route finds types and routes for the relays. Those of the given plan, which may have none, are
// tried first. The error is a *Failure, or wraps ErrUndecided.
func (j *Judge) Route(ctx context.Context, given *model.Plan) (*Routing, error) {
	picks := j.picks()
	if j.overBudget(picks) {
		return nil, j.tooDear(picks)
	}
	known := j.givenRouting(given)
	if known != nil && j.Frame.Problem.Lost(known.Layout) == 0 {
		return known, nil
	}
	if j.Frame.Problem.Budget > 0 {
		var cancel context.CancelFunc
		ctx, cancel = stage.Share(ctx, budgetShare)
		defer cancel()
	}
	found, err := j.routeCrowd(ctx, picks)
	switch {
	case known != nil && (found == nil || j.Frame.Problem.Lost(known.Layout) <= j.Frame.Problem.Lost(found.Layout)):
		j.core, j.graph = nil, nil
		return known, nil
	case errors.As(err, new(*Failure)) && j.doubt != "":
		return nil, fmt.Errorf("%w: %s", ErrUndecided, j.doubt)
	case errors.Is(err, sitegraph.ErrTooLarge):
		return nil, fmt.Errorf("%w: they have too many links among them, and no thinned set of them was found to work", ErrUndecided)
	case err != nil:
		return nil, err
	}
	j.noteChosenTypes(found)
	return found, nil
}

func (j *Judge) tooDear(picks []pick) error {
	budget, cost := j.Frame.Problem.Budget, j.cost(picks)
	if !j.Frame.Problem.Priced {
		return &Failure{[]string{fmt.Sprintf("there are %d relays, and the budget is %.10g", len(picks), budget)}}
	}
	return &Failure{[]string{fmt.Sprintf("they cost at least %.10g, which is %.6g over the budget of %.10g", cost, cost-budget, budget)}}
}

// routePicks decides on a link graph of the picks.
func (j *Judge) routePicks(ctx context.Context, picks []pick) (*Routing, error) {
	x, err := j.newGraph(ctx, picks, j.Solver)
	if err != nil && ctx.Err() != nil {
		return nil, j.outOfTime()
	} else if err != nil {
		return nil, err
	}
	j.graph = x
	if x.ideals != nil {
		return j.chooseTypes(ctx, picks)
	}
	result := x.settle(ctx, picks)
	switch {
	case result.Layout != nil:
		return x.routingOf(picks, result), nil
	case !result.Impossible():
		return nil, j.outOfTime()
	case x.mayBeProjection(ctx, picks):
		return nil, fmt.Errorf("%w: a battery falls short by less than the error of the map projection", ErrUndecided)
	}
	return nil, &Failure{x.explain(picks, result)}
}

// mayBeProjection reports whether a failure may be due to the safety margin that adaptive radios
// have in a geographic scenario.
func (x *graph) mayBeProjection(ctx context.Context, picks []pick) bool {
	p := x.g.Problem
	if !x.Frame.Scenario.Geographic || !p.Features().Has(network.AdaptiveRadio) {
		return false
	}
	exact := slices.Clone(p.Types)
	defer copy(p.Types, exact)
	for k := range p.Types {
		p.Types[k].Unit *= 1 + p.Stretch
	}
	result := x.settle(ctx, picks)
	return !result.Impossible()
}

func (j *Judge) outOfTime() error {
	advice := "allow more time"
	if j.Solver == nil {
		advice += ", or install a solver"
	}
	return fmt.Errorf("%w: neither routes within every limit nor a proof that there are none was found; %s", ErrUndecided, advice)
}

// givenRouting returns the assignments and links of a plan, if they pass the checker in our scenario.
func (s *Set) givenRouting(plan *model.Plan) *Routing {
	f, p := s.Frame, s.Frame.Problem
	if len(plan.Assignments)+len(plan.Links) == 0 || slices.ContainsFunc(s.relays, func(r relay) bool { return r.kind == open }) {
		return nil
	}
	r := &Routing{picks: s.picks()}
	r.Layout = s.layoutOf(r.picks)
	index := map[string]int{}
	for _, base := range f.Scenario.AllBases() {
		index[base.ID] = network.Base
	}
	for i, existing := range f.Scenario.Relays {
		index[existing.ID] = i
	}
	for i, added := range s.relays {
		index[added.ID] = len(p.Fixed) + i
	}
	hosts := map[string]string{}
	for _, a := range plan.Assignments {
		hosts[a.Sensor] = a.Relay
	}
	for _, i := range f.Sensors {
		host, known := index[hosts[f.Scenario.Sensors[i].ID]]
		if !known && p.Budget > 0 {
			host = network.Unserved
		} else if !known || host == network.Base {
			return nil
		}
		r.Layout.Assign = append(r.Layout.Assign, host)
	}
	for _, link := range plan.Links {
		from, knownFrom := index[link.From]
		to, knownTo := index[link.To]
		if !knownFrom || !knownTo || from == network.Base || from == to {
			return nil
		}
		r.Layout.Links = append(r.Layout.Links, network.Link{From: from, To: to, Flow: link.Flow})
	}
	if order, _ := r.Layout.Downstream(); len(order) < len(r.Layout.Relays) || s.Check(r) != nil {
		return nil
	}
	return r
}

// layoutOf returns a layout of the picks, without assignments or links.
func (s *Set) layoutOf(picks []pick) *network.Layout {
	p := s.Frame.Problem
	l := p.NewLayout()
	for _, fixed := range p.Fixed {
		l.Types = append(l.Types, fixed.Type)
	}
	for _, pick := range picks {
		l.Relays = append(l.Relays, p.Sites[s.relays[pick.relay].site].At)
		l.Types = append(l.Types, pick.kind)
	}
	if p.Uniform() {
		l.Types = nil
	}
	return l
}

// Check puts a routing through model.Check.
func (s *Set) Check(r *Routing) error {
	_, err := s.Frame.Plan("evaluate", r.Layout, network.Proof{})
	return err
}
