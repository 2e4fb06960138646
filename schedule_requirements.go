package relayplan

import "time"

// The tables for sites with a hop limit, survival or a budget.

// requirementsStart says why there is no plan, or finds a first plan and a first bound.
var requirementsStart = table{
	{Stage: "graph feasibility"},
	{Stage: "band bound"},
	{Steps: graphStart},
	{Stage: "dual ascent", Share: 0.1},
	{Stage: "requirements first plan", Share: 0.8},
}

var requirementsSearch = table{
	{Steps: graphSearch, Share: 0.1},
	{Stage: "requirements bound", Share: 0.25},
	{Steps: graphPatient},
}

var requirementsAuto = table{
	{Steps: graphSearch, Share: 0.1},
	{Stage: "bound without hop limit", Share: 0.15, Grace: time.Second},
	{Stage: "requirements proof", Share: 0.45},
	{Steps: graphPatient, Share: 0.5},
	{Stage: "requirements proof"},
}

var requirementsExact = table{
	{Steps: graphSearch, Share: 0.1},
	{Stage: "bound without hop limit", Share: 0.15, Grace: time.Second},
	{Stage: "requirements proof", Share: 0.45, Grace: time.Minute},
	{Steps: graphPatient, Share: 0.4, When: limited},
	{Steps: graphSearch, When: not(limited)},
	{Stage: "requirements proof"},
}
