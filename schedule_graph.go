package relayplan

// The searches on the link graph, which the tables for sites and for requirements share.

// graphStart finds a first plan.
var graphStart = table{{Stage: "graph construction"}}

// graphSearch improves the incumbent until it stops gaining.
var graphSearch = table{{Stage: "graph annealing"}}

// graphPatient improves it for all of its time.
var graphPatient = table{{Stage: "graph annealing", Patient: true}}

// margins strengthens the weakest links at no cost.
var margins = table{}
