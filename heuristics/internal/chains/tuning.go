package chains

// The settings of the moves, tuned on generated fields. Lengths are in hops, and
// costs and penalties in relays.

// The mix of moves, and what breaks ties between meshes of equal size.
const (
	tradeChance   = 0.25 // a move only trades hops
	rerouteChance = 0.8  // another move reroutes, if capacity is limited
	tradeCount    = 6    // chains whose neighbours a trade also tries
	chainWeight   = 0.03 // cost of a chain
	fillWeight    = 0.4  // four times the cost of a half-full relay
)

// Dropping relays and rerouting.
const (
	dropTries        = 2    // further nodes drawn, to start at the least loaded
	dropAgain        = 0.3  // chance of each further drop
	dropSpread       = 1    // deviation of a drop from its node
	dropJunction     = 0.3  // a junction goes with all its links
	unassignFirst    = 0.4  // a relay loses sensors in place of a drop
	windowChains     = 25   // chains looked at for new links
	windowRadius     = 3.5  // how far from the excess they may be
	nodeMobility     = 0.25 // how far a junction is expected to move
	chainMobility    = 0.3  // the same for a relay in a chain without slack
	slackMobility    = 0.7  // weight of a chain's slack in that
	linkPenalty      = 0.08 // least penalty of a new link
	linkNoise        = 0.4  // most that chance adds to it
	mostEmptyPenalty = 2.5  // of using a relay that could go
	mostPartPenalty  = 0.7  // of leaving all excess behind
	leastShare       = 0.25 // of the excess, for a path
	pathAllowance    = 1.1  // relays beyond those allowed that polish may save
	mostPaths        = 12   // for one move or one drain
	mostScans        = 50   // relays from which a path tries new links
	mostSides        = 3000 // steps of one search for a path
)

// Ruining chains.
const (
	ruinChains     = 20  // chains to choose from
	ruinNoise      = 2   // noise on their distances
	ruinPieces     = 4   // most chains chosen
	severChance    = 0.6 // one is cut, and not a way to sources
	detachCount    = 2   // most sources found from one chain
	stubChance     = 0.8 // a cut keeps a stub
	stubSpread     = 2   // how far short of the centre it may end
	handBackChance = 0.3 // excess moves a further chain upstream
	unassignChance = 0.6 // a detached relay loses sensors
	oneSideChance  = 0.5 // only those on one side
	bypassChance   = 0.8 // others' traffic stops passing through it
)

// Reconnecting with whole chains.
const (
	farFirstChance   = 0.2 // orders in which excess is served
	nearFirstChance  = 0.2
	fixedFirstChance = 0.4
	insertionChains  = 30   // chains to choose from
	insertionNoise   = 0.5  // noise on an insertion's score
	lengthWeight     = 0.1  // of length against whole hops
	trunkShare       = 1.2  // credit for a chain to the base that others can fill
	leastBias        = -0.5 // least taken off that credit
	trunkBias        = 5    // most that chance adds to that
	mostSplitWeight  = 1.5  // most weight on leaving excess behind
	splitPenalty     = 0.3  // for leaving any
	leftoverCost     = 1    // weight on leaving nearly all
	detourDiscount   = 0.6  // share of a detour's rounding that polish may save
	targetMobility   = 0.2  // how far a link's target is expected to move
	backArcs         = 1    // backward arcs in a path that estimates room
	augmentArcs      = 30   // backward arcs tried by one search that drains
)

// Assigning sensors.
const (
	mostUnassigned = 200 // in one move, which must stay short
	shuffleChance  = 0.3 // sensors come in random order, not in a sweep
	newHostCost    = 1.0 // of a relay added for one
	hostReach      = 1.5 // sensor ranges that a relay may move
	hostGapCost    = 0.2 // for each range moved
	hostHopCost    = 0.5 // for each hop that moving adds
	hostFullCost   = 0.5 // for a relay whose path is full
	hostNoise      = 0.3 // noise on a relay's score
)

// Polishing.
const (
	polishAllowance  = 2.5   // most relays that it is expected to save
	tightenBelow     = 0.95  // longest last hop that it tries to save
	slackCarry       = 3     // junctions down which slack is carried
	carryDepth       = 1     // junctions drawn after each
	overshoot        = 1.6   // over-relaxation of a projection
	relaxMargin      = 0.002 // added to each on a chain
	relaxSteps       = 120   // junctions settled before a trial fails
	mostDisplacement = 6     // sum of squared steps at which it fails
)
