package exact

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/stage"
	"github.com/relayplan/relayplan/model"
	"github.com/relayplan/relayplan/solvers/exact/internal/infeasible"
	"github.com/relayplan/relayplan/solvers/exact/internal/sitemip"
)

const (
	// mostNamed is the longest list of sensors to leave out that is of any use.
	mostNamed = 100
	// namingTime limits the search for that list.
	namingTime = 3 * time.Second
)

// infeasibilityStages end the plan with a *model.InfeasibleError if they prove that there is none.
func infeasibilityStages() []stage.Stage {
	restricted := func(s *stage.State) bool { return s.Features != 0 }
	return []stage.Stage{
		{Name: "reachability", Honours: network.Restrictions | network.Bases | network.Budget, Ignores: network.Harder, Essential: true, Applies: restricted, Run: checkReach},
		{Name: "bottleneck", Honours: network.Restrictions, Ignores: network.Harder, Essential: true, Applies: restricted, Run: func(ctx context.Context, t *stage.Turn) error {
			if reason := infeasible.Bottleneck(t.Frame); reason != "" {
				return whyNoPlan(ctx, t.State, reason)
			}
			return nil
		}},
		{Name: "graph feasibility", Honours: onGraph, Essential: true, Applies: framedSites, Run: checkGraph},
	}
}

// onGraph are the features that the link graph, with its requirements, expresses.
const onGraph = network.Restrictions | network.SitePrices | network.StoredLinks | network.Bases | network.Requirements

func framedSites(s *stage.State) bool { return s.Frame != nil && s.Problem.OnSites }

func checkReach(_ context.Context, t *stage.Turn) error {
	survey, lost := t.Survey(), 0.0
	for _, cut := range survey.CutOff {
		if !cut.Fixed && t.Problem.Budget > 0 {
			lost += t.Problem.Weights[cut.Index]
		}
	}
	t.RaiseLost(lost)
	return infeasible.CutOff(t.Frame, survey)
}

func checkGraph(ctx context.Context, t *stage.Turn) error {
	g, err := t.Graph(ctx)
	if err != nil {
		return graphError(t, err)
	}
	lost, err := infeasible.OnGraph(t.Frame, g)
	if err != nil {
		return err
	}
	t.RaiseLost(lost)
	if t.Best != nil {
		return nil
	}
	if reason := infeasible.TooLittleRoom(ctx, t.Frame, g); reason != "" {
		return whyNoPlan(ctx, t.State, reason)
	}
	return nil
}

// graphError passes over a graph that could not be built, where other stages can do without it.
func graphError(t *stage.Turn, err error) error {
	if errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) || t.Best != nil || t.Features.Within(network.Restrictions) {
		return nil
	}
	return err
}

// tooLittleRoom words the solver's proof that the sites have too little room.
func tooLittleRoom(p *network.Problem) string {
	limits := "the relays' capacity or battery"
	if slices.ContainsFunc(p.Kinds(), func(h network.Hardware) bool { return h.MaxSensors < len(p.Sensors) }) {
		limits += ", or max_sensors"
	}
	return "it is proved that the relays which fit on the sites cannot serve every sensor and carry all traffic; " +
		"add sites, or raise their limits or " + limits
}

// whyNoPlan adds to a reason the sensors without which there is a plan, if a solver finds them.
func whyNoPlan(ctx context.Context, s *stage.State, reason string) error {
	sensors, reasons := s.Frame.Scenario.Sensors, []string{reason}
	if s.Solver == nil || !s.Features.Within(network.Restrictions) {
		return &model.InfeasibleError{Reasons: reasons}
	}
	ctx, cancel := context.WithTimeout(ctx, namingTime)
	defer cancel()
	left := (&sitemip.Task{Problem: s.Problem, Solver: s.Solver, Threads: s.Threads, MostLinks: mostLinks}).Unserved(ctx)
	if len(left) > 0 && len(left) <= mostNamed {
		var ids []string
		for _, sensor := range left {
			ids = append(ids, sensors[s.Frame.Sensors[sensor]].ID)
		}
		reasons = append(reasons, fmt.Sprintf("there is a plan without %d of the %d sensors: %q", len(left), len(sensors), ids))
	}
	return &model.InfeasibleError{Reasons: reasons}
}
