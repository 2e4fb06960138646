package relayplan

import "github.com/relayplan/relayplan/internal/stage"

// The tables for problems that have no sites and that the plane's stages cannot honour:
// terrain, walls, measured links, several bases and the requirements.

func onCandidates(s *stage.State) bool { return !onSites(s) && !inPlane(s) }

// onTerrain holds where path loss decides the links, and ranges give no useful bound.
func onTerrain(s *stage.State) bool {
	return s.Problem.Source != nil && s.Frame.Scenario.Propagation != nil
}

var candidateSteps = table{
	{Steps: openStart},
	{Steps: table{{Stage: "terrain candidates"}, {Stage: "candidate plan"}}, Else: table{{Stage: "budget feasibility"}}},
	{When: not(onTerrain), Steps: table{
		{Stage: "candidate search", Share: 0.2},
		{Stage: "mast bound", Share: 0.35},
		{Steps: openBounds, Share: 0.45},
		{Stage: "candidate search"},
	}},
}

// searchOnly finds plans for a derived problem, and spends no time on bounds.
var searchOnly = table{
	{When: inPlane, Steps: table{
		{Stage: "cover", When: coverIsPlan},
		{Stage: "cover", Share: 0.3, When: not(coverIsPlan)},
		{Stage: "best construction"},
		{Stage: "repair cover"},
		{Stage: "repair drafts", Share: 0.5},
		{Stage: "chain annealing"},
		{Stage: "large neighbourhoods"},
	}},
	{When: onSites, Steps: table{
		{Steps: graphStart},
		{Stage: "dual ascent", Share: 0.3, When: steinerProblem},
		{Steps: graphSearch},
	}},
}

// boundOnly bounds a derived problem on open ground, and spends no time on plans.
var boundOnly = table{{Stage: "cover", Share: 0.2}, {Steps: openStart}, {Steps: openBounds}}
