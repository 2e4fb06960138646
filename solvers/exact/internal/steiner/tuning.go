package steiner

// These figures affect speed alone. Those that are costs are in units of a typical price.
const (
	// proximalStep is the scaler's step, and sweepsEach its sweeps in a round.
	proximalStep = 25.0
	sweepsEach   = 40
	// floor is the least value of an arc, from which it can still recover in a few sweeps.
	floor = 2e-6
	// mostChange limits the exponent of one scaling.
	mostChange = 1.0
	// activeCost is the reduced cost above which an unused arc sits out a round.
	activeCost = 0.06
	// repairCost is the reduced cost below which the repair of dual values looks at an arc.
	repairCost = 0.05
	// restSweeps, times a row's slack, is how many sweeps pass it over.
	restSweeps = 12.0
	// idleRounds is how long a row stays without a dual value.
	idleRounds = 2

	// cutSlack is by how much x must break a row for it to be added.
	cutSlack = 0.02
	// keptDual is the share of the dual values from which a separating ascent starts.
	keptDual = 0.9
	// snapCost is the reduced cost that it takes for zero.
	snapCost     = 0.0
	guideAscent  = 0.0
	guideScale   = 1.0
	takenCertain = 1
	// Maximum flows are run when that ascent finds fewer than flowWhen rows for each source.
	flowWhen = 0.5
	// They stop at flowShare of the work of the sweeps.
	flowShare = 0.1
	// They use the arcs with at least leastSupport, and find up to cutsPerSource rows.
	leastSupport  = 1e-3
	cutsPerSource = 2
	// inflatedFlows is the number of flows with inflated demands in a round.
	inflatedFlows = 2

	// A branch is split when so many rounds have closed less than stallShare of its gap,
	// or when no row is broken and the estimate is within closeShare of that gap.
	branchWindow = 2
	rootWindow   = 10
	stallShare   = 0.05
	closeShare   = 0.3

	// searchShare is the work that goes into finding plans, against that of the sweeps.
	searchShare = 0.25
	// movesEach is the length of a local search, for each option in the tree.
	movesEach = 5
	// windowSize is the number of options with a cost in a window of a large tree.
	windowSize = 30
	// guideShare is the discount that local search gives to the options that x uses.
	guideShare = 0.3
	// A dive takes diveShare of the fractional relays after every diveRounds.
	diveShare  = 0.15
	diveRounds = 2
)
