package relayplan

// The tables for sites with a hop limit, survival or a budget.

var requirementsStart = table{{Stage: "graph feasibility"}, {Steps: graphStart}}

var requirementsSearch = table{{Steps: graphPatient}}

var requirementsAuto = table{{Steps: graphPatient}}

var requirementsExact = table{{Steps: graphPatient}}
