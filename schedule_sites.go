package relayplan

import (
	"math"
	"slices"
	"time"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/stage"
)

// The tables for sites, without a hop limit, survival or a budget.

// sitesStart says why there is no plan, or finds a first plan and a first bound.
var sitesStart = table{
	{Stage: "bottleneck"},
	{Stage: "graph feasibility"},
	{Stage: "band bound"},
	{Stage: "tree bound"},
	{Stage: "cost bound"},
	{Steps: graphStart},
	{Stage: "dual ascent", Share: 0.3},
	{Stage: "requirements first plan", Share: 0.8},
}

var sitesSearch = table{
	{Stage: "cut bound", Share: 0.25},
	{Steps: graphPatient},
}

var sitesAuto = table{
	{Steps: graphSearch, Share: 0.15, When: loadsMatter},
	{Stage: "branch and cut", Share: 0.7, Grace: 3 * time.Second, When: all(loadsMatter, counted)},
	{Stage: "branch and cut", Share: 0.4, Grace: 3 * time.Second, When: all(loadsMatter, not(counted))},
	{Stage: "branch and cut", Share: 0.9, Grace: 10 * time.Second, When: not(loadsMatter)},
	{Steps: graphPatient},
}

var sitesExact = table{
	{Steps: graphSearch, Share: 0.15, When: loadsMatter},
	{Stage: "branch and cut", Share: 0.75, When: loadsMatter},
	{Stage: "branch and cut", When: not(loadsMatter)},
	{Steps: graphPatient, When: limited},
}

// loadsMatter holds where a connected set of relays need not be a plan. The branch and cut
// then finds plans more slowly than the search does.
func loadsMatter(s *stage.State) bool {
	return s.Features.Has(network.MaxSensors|network.AdaptiveRadio) ||
		slices.ContainsFunc(s.Problem.Kinds(), func(h network.Hardware) bool { return !math.IsInf(h.Capacity, 1) })
}
