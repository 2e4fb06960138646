package relayplan

import (
	"slices"

	"github.com/relayplan/relayplan/heuristics"
	"github.com/relayplan/relayplan/internal/stage"
	"github.com/relayplan/relayplan/solvers/exact"
)

// stages are all that a table may name. A row is passed over if its stage does not cover
// the problem's features.
var stages = stage.NewSet(heuristics.Stages(), exact.Stages())

type table = []stage.Step

// schedule is a method: the steps that cover the sensors, and those that follow.
type schedule struct{ firstPhase, rest table }

var schedules = map[Method]schedule{
	NTBF: {firstPhase(false), table{{Stage: "band bound"}, {Stage: "ntbf"}}},
	MRCF: {firstPhase(false), table{{Stage: "band bound"}, {Stage: "mrcf"}}},
	BER:  {firstPhase(false), table{{Stage: "band bound"}, {Stage: "ber"}}},
	Search: {firstPhase(true), table{
		{When: inPlane, Steps: slices.Concat(planeStart, planeSearch)},
		{When: steinerProblem, Steps: slices.Concat(sitesStart, sitesSearch)},
		{When: withRequirements, Steps: slices.Concat(requirementsStart, requirementsSearch)},
		{When: onCandidates, Steps: candidateSteps},
	}},
	Auto: {firstPhase(false), table{
		{When: inPlane, Steps: slices.Concat(planeStart, planeAuto)},
		{When: steinerProblem, Steps: slices.Concat(sitesStart, sitesAuto)},
		{When: withRequirements, Steps: slices.Concat(requirementsStart, requirementsAuto)},
		{When: onCandidates, Steps: candidateSteps},
	}},
	Exact: {firstPhase(true), table{
		{When: inPlane, Steps: slices.Concat(planeStart, planeExact)},
		{When: steinerProblem, Steps: slices.Concat(sitesStart, sitesExact)},
		{When: withRequirements, Steps: slices.Concat(requirementsStart, requirementsExact)},
		{When: onCandidates, Steps: candidateSteps},
	}},
}

// firstPlan sets the bounds that need no search, and turns the cover into a plan.
var firstPlan = table{
	{When: inPlane, Steps: planeStart},
	{When: steinerProblem, Steps: sitesStart},
	{When: withRequirements, Steps: requirementsStart},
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

// closing follows every method, in the time that placing the relays has left.
var closing = table{
	{Stage: "lifetime routing"},
	{Stage: "second-phase bound"},
}
