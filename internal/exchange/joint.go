package exchange

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/planner"
	"github.com/relayplan/relayplan/internal/sites"
	"github.com/relayplan/relayplan/model"
)

// mostJointSensors is far beyond what a solver can finish.
const mostJointSensors = 1000

func buildJoint(ctx context.Context, e *Export, opt Options) error {
	side, p, fineness := &e.side, e.side.frame.Problem, cmp.Or(opt.Fineness, DefaultFineness)
	if err := checkRouted(p, "joint", opt); err != nil {
		return err
	}
	if len(p.Sensors) > mostJointSensors {
		return &model.InputError{Cause: fmt.Sprintf("the joint model takes up to %d sensors; the cover and flow models take more", mostJointSensors)}
	}
	first, err := fixedCover(ctx, p)
	if err != nil {
		return err
	}
	candidates, err := sitesFor(p, fineness, func() *network.Layout { return searched(ctx, p, first.Layout) })
	if err != nil {
		return err
	}
	m := sites.NewModel(p, candidates)
	side.keepSites(candidates)
	for k := range side.Sites {
		side.Sites[k].Sensors, side.Sites[k].Serves = m.Guests(len(p.Fixed) + k)
	}
	for v, f := range p.Fixed {
		host := side.placeAt(f.At)
		if host.Sensors, host.Serves = m.Guests(v); host.Sensors != nil {
			host.Existing = &v
			side.Hosts = append(side.Hosts, host)
		}
	}
	e.Program, e.Form = &m.Program.Program, fmt.Sprintf("%d sites at fineness %g", len(candidates), fineness)
	return nil
}

func decodeJoint(s *Side, a answer) (planner.Outside, error) {
	p := s.frame.Problem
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
	if !p.Routed() || slices.Contains(hosts, -1) {
		return planner.Outside{}, errors.New("it leaves a sensor without a relay")
	}
	whole, err := s.place(*p, a, hosts)
	if err != nil {
		return planner.Outside{}, err
	}
	return planner.Outside{Whole: whole, Claim: network.Proof{OptimalOnSites: a.optimal && p.Added(whole) == a.cost}}, nil
}
