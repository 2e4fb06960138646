package relayplan

import "time"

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
	{Steps: graphSearch, Share: 0.05},
	{Stage: "branch and cut", Share: 0.6, Grace: 2 * time.Second},
	{Steps: graphPatient, When: limited},
}

var sitesExact = table{
	{Steps: graphSearch, Share: 0.05},
	{Stage: "branch and cut"},
}
