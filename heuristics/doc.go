// Package heuristics finds plans quickly and without a solver: the greedy
// cover, and the second-phase heuristics NTBF, MRCF and BER of Wang, Xu,
// Takahara and Hassanein (IEEE Trans. Wireless Commun., 2007).
//
// Its functions work on the module's internal planar types. Other programs reach
// them through relayplan.Plan.
package heuristics
