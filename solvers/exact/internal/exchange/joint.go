package exchange

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/relayplan/relayplan/internal/flow"
	"github.com/relayplan/relayplan/internal/modelfile"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/stage"
	"github.com/relayplan/relayplan/model"
	"github.com/relayplan/relayplan/solvers/exact/internal/sites"
)

const (
	// mostJointSensors is far beyond what a solver can finish on candidate sites.
	mostJointSensors = 1000
	// mostTypedSites limits the candidates of a scenario with options.
	mostTypedSites = 200_000
)

// typed reports whether p's joint model is the one with kinds and limits.
func typed(p *network.Problem) bool { return !p.Plain() || !p.Routed() }

// jointModel builds the model on the scenario's sites, or else on candidates.
func jointModel(ctx context.Context, frame *network.Frame, fineness float64, reference stage.Reference) (*sites.Model, error) {
	p := frame.Problem
	form := flow.Form{Whole: true, Tolerant: p.OnSites, MostLinks: mostLinks}
	if p.OnSites {
		return sites.NewTypedModel(p, sites.Own(p), form), nil
	}
	if err := checkCandidates(p, fineness, true); err != nil {
		return nil, err
	}
	known, _, err := knownPlan(ctx, frame, reference)
	if err != nil {
		return nil, err
	}
	if typed(p) {
		if candidates := sites.Candidates(p, known.Best, fineness, mostTypedSites); len(candidates) < mostTypedSites {
			return sites.NewTypedModel(p, candidates, form), nil
		}
		return nil, tooManyNonzeros()
	}
	candidates, err := sitesFor(p, fineness, func() *network.Layout { return known.Best })
	if err != nil {
		return nil, err
	}
	return sites.NewModel(p, candidates), nil
}

// checkCandidates refuses a problem that is too large for candidate sites, which may lie on rings.
func checkCandidates(p *network.Problem, fineness float64, rings bool) error {
	if len(p.Sensors) > mostJointSensors {
		return &model.InputError{Cause: fmt.Sprintf("without sites, the joint model takes up to %d sensors; the cover and flow models take more", mostJointSensors)}
	}
	if hops := hopsAcross(p) * p.Range / sites.Hops(p)[0]; rings && p.Routed() && tooManyRings(hops, fineness) {
		return tooLarge(fmt.Sprintf("the field reaches %.0f hops from the base", hops))
	}
	return nil
}

func buildJoint(ctx context.Context, e *Export, opt Options) error {
	side, p, fineness := &e.side, e.side.frame.Problem, cmp.Or(opt.Fineness, modelfile.DefaultFineness)
	if err := checkFineness(opt); err != nil {
		return err
	}
	if graphOnly(p) != 0 {
		return buildOnGraph(ctx, e, fineness, opt.Reference)
	}
	m, err := jointModel(ctx, side.frame, fineness, opt.Reference)
	if err != nil {
		return err
	} else if m == nil {
		return tooManyNonzeros()
	}
	side.keepSites(m.Stands())
	for k := range side.Sites {
		side.Sites[k].Sensors, side.Sites[k].Serves = m.Assignable(len(p.Fixed) + k)
	}
	for v, f := range p.Fixed {
		host := side.placeAt(f.At)
		host.Sensors, host.Serves = m.Assignable(v)
		if host.Sensors != nil {
			host.Existing = &v
			side.Hosts = append(side.Hosts, host)
		}
	}
	e.Program, e.Form = &m.Program.Program, fmt.Sprintf("%d sites at fineness %g", len(m.Sites), fineness)
	if p.OnSites {
		side.Bound, side.Optimum = true, "the fewest relays of any plan on the scenario's sites: a plan, and a bound"
		e.Form = fmt.Sprintf("the scenario's %d usable sites", len(m.Sites))
	}
	if len(side.frame.Scenario.RelayTypes) > 0 {
		side.Optimum = strings.Replace(side.Optimum, "the fewest relays", "the least cost", 1)
	}
	return nil
}

func decodeJoint(s *Side, a answer) (stage.Outside, error) {
	p := s.frame.Problem
	if graphOnly(p) != 0 {
		return decodeOnGraph(s, a)
	}
	hosts := slices.Repeat([]int{-1}, len(p.Sensors))
	note := func(at place, node int) {
		for k, sensor := range at.Sensors {
			if a.values[at.Serves[k]] > 0 {
				hosts[sensor] = node
			}
		}
	}
	for _, at := range s.Hosts {
		note(at, *at.Existing)
	}
	for k, at := range s.Sites {
		if a.values[*at.Column] > 0 {
			note(at, len(p.Fixed)+k)
		}
	}
	if slices.Contains(hosts, -1) {
		return stage.Outside{}, errors.New("it leaves a sensor without a relay")
	}
	if typed(p) {
		return s.decodeTyped(a, hosts)
	}
	whole, err := s.place(*p, a, hosts)
	if err != nil {
		return stage.Outside{}, err
	}
	return stage.Outside{Whole: whole, Claim: network.Proof{OptimalOnSites: a.optimal && float64(p.Added(whole)) == a.cost}}, nil
}

// decodeTyped leaves the routes to the planner, which may have a solver. It refuses
// relays that could not do even with the checker's tolerance, and full batteries.
func (s *Side) decodeTyped(a answer, hosts []int) (stage.Outside, error) {
	p := s.frame.Problem
	loose := p.Relaxed()
	loose.Noise += p.Margin
	loose.Types = slices.Clone(loose.Kinds())
	loose.Capacity *= 1 + solverGap
	for k := range loose.Types {
		loose.Types[k].Exponent = 0
		loose.Types[k].Capacity *= 1 + solverGap
	}
	trial := s.stand(loose, a, hosts)
	if loose.Cost(trial) > a.cost*(1+1e-9) || p.Overfull(trial) {
		return stage.Outside{}, errors.New("it overfills a relay or a site")
	}
	if !flow.RouteTyped(context.Background(), nil, loose, trial) {
		return stage.Outside{}, errors.New("its relays cannot carry the traffic to the base")
	}
	out := stage.Outside{Placed: s.stand(p, a, hosts), Claim: network.Proof{OptimalOnSites: a.optimal}}
	if s.Bound {
		out.Claim.Cost = a.price
	}
	return out, nil
}
