package model

// BaseID is how a Link names Scenario.Base. No relay has this id.
const BaseID = "base"

// Status says how much is proved about a plan.
type Status string

const (
	// Feasible marks a plan that holds but may not be the smallest.
	Feasible Status = "feasible"
	// Optimal marks a plan that meets its lower bound: with prices, that on its cost.
	// With a budget it marks one that serves as much as any can.
	Optimal Status = "optimal"
)

// Role says why a relay is in a plan.
type Role string

const (
	// Existing relays come from the scenario.
	Existing Role = "existing"
	// First relays are added and serve sensors.
	First Role = "first"
	// Second relays are added and only forward.
	Second Role = "second"
)

// Plan places relays and routes all traffic of its Scenario.
type Plan struct {
	// Scenario is the problem solved, with derived ranges and capacities filled in.
	Scenario *Scenario
	// Method names the method that was asked for.
	Method string
	Status Status
	// Added counts the relays that are not Existing.
	Added int
	// LowerBound holds for every plan of the scenario, anywhere in the plane.
	LowerBound int
	// Cost is the total price of the added relays, and CostBound holds for every plan.
	// Both are zero without prices.
	Cost, CostBound float64
	// CandidateBound is set where the planner chose candidate sites on terrain. It bounds the
	// number of relays, or their cost where there are prices, of the plans on those sites only.
	CandidateBound float64
	// With a budget, Unserved lists the ids of the sensors left out. Served is the weight of
	// the others, and no plan within the budget serves more than ServedBound.
	Unserved            []string
	Served, ServedBound float64
	// Lifetime is set if the scenario requires one and some device limits it.
	Lifetime    *Lifetime
	FirstPhase  FirstPhase
	SecondPhase SecondPhase
	// Baselines are the totals of the paper's heuristics on this scenario,
	// when they were run for comparison.
	Baselines []Baseline
	// Warnings tell of doubts about the input that came up while planning.
	Warnings    []string
	Relays      []Relay
	Assignments []Assignment
	// Links form no cycle. There are none when relays have no range limit.
	Links []Link
}

// FirstPhase counts the added relays that serve sensors.
type FirstPhase struct {
	Count int
	// LowerBound holds for every cover of the sensors.
	LowerBound int
}

// SecondPhase counts the added relays that only forward. Its bounds hold
// given the plan's first-phase relays and their sensors.
type SecondPhase struct {
	Count      int
	LowerBound int
	// ShellBound is the paper's bound, which LowerBound is never below.
	ShellBound int
	// OptimalOnSites says that a solver proved Count the least on a finite set
	// of candidate sites. That proves nothing about the rest of the plane.
	OptimalOnSites bool
}

// Baseline is the number of relays that another method adds in both phases.
type Baseline struct {
	Method string
	Added  int
}

// Relay is one relay of a plan.
type Relay struct {
	ID   string
	At   Point
	Role Role
	// Workload is all that the relay sends.
	Workload float64
	// Type names its entry in the catalogue, and Site the site where it stands.
	// Either may be empty.
	Type, Site string
	// Energy is what it draws from its battery over the required lifetime. It is
	// given for an adaptive radio, and for any battery if the scenario has LifetimeDays.
	Energy float64
	// Fallback, in a plan that survives a failure, names the relay or base to which it sends if its
	// next hop fails: of several, the one that takes the most. It is empty if that is a base, or if
	// there is no way round, and the relay's sensors must use their own fallbacks.
	Fallback string
}

// Lifetime says how long a plan's routes work. A relay's capacity counts as a battery.
type Lifetime struct {
	// Days is when the first battery of all runs out.
	Days float64
	// Relay, if any is limited, is the first relay to run out, after RelayDays.
	Relay     string
	RelayDays float64
	// Sensor is set if a sensor runs out before every relay.
	Sensor string
}

// Assignment names the relay or base to which a sensor sends.
type Assignment struct {
	Sensor, Relay string
	// Fallback, in a plan that survives a failure, is where the sensor sends if Relay fails.
	Fallback string
	// Loss is the path loss in dB, in a scenario with Propagation.
	Loss float64
}

// Link carries traffic from a relay to another, or to a base.
type Link struct {
	From, To string
	Flow     float64
	// Loss is the path loss in dB, in a scenario with Propagation.
	Loss float64
}
