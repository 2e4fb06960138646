package relayplan

import (
	"slices"
	"time"

	"github.com/relayplan/relayplan/heuristics"
	"github.com/relayplan/relayplan/internal/stage"
	"github.com/relayplan/relayplan/solvers/exact"
)

// stages are all that a table may name. A row is passed over if its stage does not cover
// the problem's features, so one table serves every kind of problem.
var stages = stage.NewSet(heuristics.Stages(), exact.Stages())

type table = []stage.Step

// schedule is a method: the steps that cover the sensors, and those that follow.
type schedule struct{ firstPhase, rest table }

var schedules = map[Method]schedule{
	NTBF:   {firstPhase(false), table{{Stage: "band bound"}, {Stage: "ntbf"}}},
	MRCF:   {firstPhase(false), table{{Stage: "band bound"}, {Stage: "mrcf"}}},
	BER:    {firstPhase(false), table{{Stage: "band bound"}, {Stage: "ber"}}},
	Search: {firstPhase(false), slices.Concat(firstPlan, searchSteps)},
	Auto:   {firstPhase(false), slices.Concat(firstPlan, autoSteps)},
	Exact:  {firstPhase(true), slices.Concat(firstPlan, exactSteps)},
}

// firstPhase covers the sensors. patient applies where the cover is the whole plan.
func firstPhase(patient bool) table {
	return table{
		{Stage: "reachability"},
		{Stage: "cover", When: coverIsPlan, Patient: patient},
		{Stage: "cover", Share: 0.35, When: all(not(coverIsPlan), not(huge))},
		{Stage: "cover", Share: 0.75, When: all(not(coverIsPlan), huge)},
	}
}

// firstPlan sets the bounds that need no search, and turns the cover into a plan.
var firstPlan = table{
	{Stage: "bottleneck"},
	{Stage: "band bound"},
	{Stage: "tree bound"},
	{Stage: "cost bound"},
	{Stage: "best construction"},
	{Stage: "repair cover"},
	{Stage: "repair drafts", Share: 0.5},
	{Stage: "first plan by MIP", Thorough: true},
}

var searchSteps = table{
	{Stage: "cell proof", Share: 0.2, Grace: 100 * time.Millisecond, GracePerRelay: time.Millisecond, BoundOnly: true},
	{Stage: "cost bound"},
	{Stage: "chain annealing", Patient: true},
	{Stage: "large neighbourhoods", Patient: true},
}

var autoSteps = table{
	{Stage: "cell proof", Share: 0.2, Grace: 100 * time.Millisecond, GracePerRelay: time.Millisecond},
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
}

// exactSteps look harder for a plan between two proofs, since no proof can succeed while a
// better plan exists.
var exactSteps = table{
	{Stage: "cell proof", Share: 0.2, Grace: 100 * time.Millisecond, GracePerRelay: time.Millisecond},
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
	{Stage: "cell proof", When: all(uniform, not(onSites), not(all(plain, hasSensors)))},
	{Stage: "cell proof", Share: 0.4, When: all(counted, not(all(uniform, not(onSites))))},
	{Stage: "cost bound"},
	{Stage: "site MIP", Share: 0.85, Thorough: true},
	{Stage: "cell MIP", Share: 0.9, When: relaysUpTo(12), Thorough: true},
	{Stage: "cell MIP", Share: 0.5, When: all(not(relaysUpTo(12)), relaysUpTo(60)), Thorough: true},
	{Stage: "chain annealing", When: limited, Patient: true},
	{Stage: "large neighbourhoods", When: limited, Patient: true},
}

// closing follows every method, in the time that placing the relays has left.
var closing = table{
	{Stage: "lifetime routing"},
	{Stage: "second-phase bound"},
}
