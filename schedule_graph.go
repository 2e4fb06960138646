package relayplan

// The searches on the link graph, which the tables for sites and for requirements share.

// graphStart finds a first plan.
var graphStart = table{{Stage: "graph construction"}}

// graphSearch improves the incumbent until it stops gaining.
var graphSearch = table{{Stage: "graph annealing"}}

// graphPatient improves it for all of its time.
var graphPatient = table{{Stage: "graph annealing", Patient: true}}

// margins strengthens the weakest links at no cost.
var margins = table{{Stage: "margins"}}

// strengthening routes for the lifetime first, since margins then keep what that has gained.
var strengthening = table{{Stage: "lifetime routing", Share: 0.4}, {Steps: margins, Share: 0.8}}

// finishing follows the placing of the relays. The paper's methods keep their placements.
var finishing = map[Method]table{Search: strengthening, Auto: strengthening, Exact: strengthening}
