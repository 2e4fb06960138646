package relayplan

import "time"

// The tables for open ground, with one base and links that are discs.

// planeStart sets the bounds that need no search, and turns the cover into a plan.
var planeStart = table{
	{Steps: openStart},
	{Stage: "best construction"},
	{Stage: "repair cover"},
	{Stage: "spanning tree"},
	{Stage: "repair drafts", Share: 0.5},
}

var planeSearch = table{
	{Stage: "cell proof", Share: 0.2, Grace: 100 * time.Millisecond, GracePerRelay: time.Millisecond, Brief: true, BoundOnly: true},
	{Stage: "cost bound"},
	{Stage: "chain annealing", Patient: true},
	{Stage: "large neighbourhoods", Patient: true},
}

var planeAuto = table{
	{Stage: "cell proof", Share: 0.2, Grace: 100 * time.Millisecond, GracePerRelay: time.Millisecond, Brief: true},
	{Stage: "cost bound"},
	{Stage: "chain annealing", Share: 0.6, When: closeGap},
	{Stage: "chain annealing", When: not(closeGap)},
	{Stage: "large neighbourhoods", Share: 0.85},
	{Stage: "site MIP", Share: 0.5, Grace: time.Second},
	{Stage: "ring MIP", Share: 0.2, Grace: time.Second},
	{Stage: "cell proof", Grace: 600 * time.Millisecond, When: all(closeGap, plain)},
	{Stage: "cell proof", Share: 0.7, Grace: 600 * time.Millisecond, When: all(closeGap, counted, not(plain))},
	{Stage: "cost bound"},
	{Stage: "cell MIP", Share: 0.5, Grace: time.Second, When: all(not(uniform), relaysUpTo(12))},
	{Stage: "chain annealing", Grace: 50 * time.Millisecond, Patient: true},
	{Stage: "large neighbourhoods", Grace: 50 * time.Millisecond, Patient: true},
}

// planeExact look harder for a plan between two proofs, since no proof can succeed while a
// better plan exists.
var planeExact = table{
	{Stage: "cell proof", Share: 0.2, Grace: 100 * time.Millisecond, GracePerRelay: time.Millisecond, Brief: true},
	{Stage: "cost bound"},
	{Stage: "chain annealing", Share: 0.6},
	{Stage: "large neighbourhoods", Share: 0.3},
	{Stage: "site MIP", Share: 0.5, Grace: time.Second, Thorough: true},
	{Stage: "ring MIP", Share: 0.2, Grace: time.Second, Thorough: true},
	{Stage: "cell proof", Share: 0.1, Grace: 5 * time.Second, When: plain},
	{Stage: "cell proof", Share: 0.1, Grace: 2 * time.Second, When: not(plain)},
	{Stage: "cost bound"},
	{Stage: "chain annealing", Share: 0.1, Grace: 5 * time.Second, Patient: true},
	{Stage: "large neighbourhoods", Share: 0.1, Grace: 2 * time.Second, Patient: true},
	{Stage: "candidate MIP", Share: 0.05, Grace: 5 * time.Second},
	{Stage: "typed candidate MIP", Share: 0.1, Grace: 3 * time.Second, Thorough: true},
	{Stage: "cell proof", Share: 0.7, When: all(plain, hasSensors)},
	{Stage: "second-phase proof"},
	{Stage: "cell proof", When: all(uniform, not(all(plain, hasSensors)))},
	{Stage: "cell proof", Share: 0.4, When: all(counted, not(uniform))},
	{Stage: "cost bound"},
	{Stage: "site MIP", Share: 0.85, Thorough: true},
	{Stage: "cell MIP", Share: 0.9, When: relaysUpTo(12), Thorough: true},
	{Stage: "cell MIP", Share: 0.5, When: all(not(relaysUpTo(12)), relaysUpTo(60)), Thorough: true},
	{Stage: "chain annealing", When: limited, Patient: true},
	{Stage: "large neighbourhoods", When: limited, Patient: true},
}

// openStart and openBounds are for open ground with several bases, requirements, terrain or
// measured links. openStart needs no plan, and openBounds is best run once there is one.
var openStart = table{
	{Stage: "open feasibility"},
	{Stage: "band bound"},
	{Stage: "tree bound"},
	{Stage: "cost bound"},
}

var openBounds = table{
	{Stage: "cell proof", Grace: 100 * time.Millisecond, GracePerRelay: time.Millisecond, BoundOnly: true},
	{Stage: "cost bound"},
}
