package relayplan

// The searches on the link graph, which the tables for sites and for requirements share.

// graphStart finds a first plan.
var graphStart = table{}

// graphSearch improves the incumbent until it stops gaining.
var graphSearch = table{}

// graphPatient improves it for all of its time.
var graphPatient = table{}

// margins strengthens the weakest links at no cost.
var margins = table{}
