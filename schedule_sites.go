package relayplan

import "time"

// The tables for sites, without a hop limit, survival or a budget.

// sitesStart sets the bounds that need no search, and turns the cover into a plan.
var sitesStart = table{
	{Stage: "bottleneck"},
	{Stage: "band bound"},
	{Stage: "tree bound"},
	{Stage: "cost bound"},
	{Stage: "dual ascent", Share: 0.4},
	{Stage: "repair cover"},
	{Stage: "first plan by MIP", Thorough: true},
}

var sitesSearch = table{
	{Stage: "cell proof", Share: 0.2, Grace: 100 * time.Millisecond, GracePerRelay: time.Millisecond, BoundOnly: true},
	{Stage: "cost bound"},
	{Stage: "large neighbourhoods", Patient: true},
}

var sitesAuto = table{
	{Stage: "cell proof", Share: 0.2, Grace: 100 * time.Millisecond, GracePerRelay: time.Millisecond},
	{Stage: "cost bound"},
	{Stage: "large neighbourhoods", Share: 0.85},
	{Stage: "site MIP", Share: 0.5, Grace: time.Second},
	{Stage: "cell proof", Share: 0.7, Grace: 600 * time.Millisecond, When: all(closeGap, counted)},
	{Stage: "cost bound"},
}

var sitesExact = table{
	{Stage: "cell proof", Share: 0.2, Grace: 100 * time.Millisecond, GracePerRelay: time.Millisecond},
	{Stage: "cost bound"},
	{Stage: "large neighbourhoods", Share: 0.3},
	{Stage: "site MIP", Share: 0.5, Grace: time.Second, Thorough: true},
	{Stage: "cell proof", Share: 0.1, Grace: 2 * time.Second},
	{Stage: "large neighbourhoods", Share: 0.1, Grace: 2 * time.Second, Patient: true},
	{Stage: "cell proof", Share: 0.4, When: counted},
	{Stage: "cost bound"},
	{Stage: "site MIP", Share: 0.85, Thorough: true},
	{Stage: "large neighbourhoods", When: limited, Patient: true},
}
