package steiner

// These figures affect speed alone. Those that are costs are in units of a typical price.
const (
	// proximalStep is the scaler's step, and sweepsEach its sweeps in a round.
	proximalStep = 12.0
	sweepsEach   = 20
	// An arc keeps a value of highestFloor, from which it recovers in a few sweeps, or less
	// if all arcs together would then have over floorTotal.
	highestFloor = 2e-5
	floorTotal   = 0.6
	// memory is the share of a row's mean dual value that lasts into the next round.
	memory = 0.4
	// mostChange limits the exponent of one scaling.
	mostChange = 1.0
	// activeCost is the reduced cost above which an unused arc sits out a round.
	activeCost = 0.12
	// repairCost is the reduced cost below which the repair of dual values looks at an arc.
	repairCost = 0.05
	// restSweeps, times a row's slack, is how many sweeps pass it over.
	restSweeps = 12.0
	// idleRounds is how long a row stays without a dual value.
	idleRounds = 10

	// cutSlack is by how much x must break a row for it to be added.
	cutSlack = 0.05
	// keptDual is the share of the dual values from which a separating ascent starts.
	keptDual = 0.9
	// Maximum flows are run when that ascent finds fewer than flowWhen rows for each source.
	flowWhen = 0.5
	// They stop at flowShare of the work of the sweeps.
	flowShare = 0.1
	// They use the arcs with at least leastSupport, and find up to cutsPerSource rows.
	leastSupport  = 2e-3
	cutsPerSource = 2
	// inflatedFlows is the number of flows with inflated demands in a round.
	inflatedFlows = 2

	// A branch is split when so many rounds have closed less than stallShare of its gap,
	// or when no row is broken and the estimate is within closeShare of that gap.
	branchWindow = 2
	rootWindow   = 10
	stallShare   = 0.05
	// The root of a full search goes on down to rootStallShare, and no branch past mostRounds.
	rootStallShare = 0.01
	mostRounds     = 1000
	closeShare     = 0.3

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
