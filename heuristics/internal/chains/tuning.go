package chains

// The settings of the moves, tuned on generated fields. Lengths are in hops, and
// costs and prices in relays.

// The mix of moves, and what breaks ties between meshes of equal size.
const (
	tradeChance   = 0.25 // a move only trades hops
	rerouteChance = 0.8  // another move reroutes, if capacity is limited
	tradeCount    = 6    // ropes whose neighbours a trade also tries
	ropeWeight    = 0.03 // cost of a rope
	fillWeight    = 0.4  // four times the cost of a half-full relay
)

// Dropping relays and rerouting.
const (
	dropTries      = 2    // further nodes drawn, to start at the least loaded
	dropAgain      = 0.3  // chance of each further drop
	dropSpread     = 1    // deviation of a drop from its node
	dropJunction   = 0.3  // a junction goes with all its links
	dismissFirst   = 0.4  // a relay loses sensors in place of a drop
	windowRopes    = 25   // ropes looked at for new links
	windowRadius   = 3.5  // how far from the excess they may be
	nodeGive       = 0.25 // how far a junction is expected to move
	ropeGive       = 0.3  // the same for a relay in a taut rope
	slackGive      = 0.7  // weight of a rope's slack in that
	linkPrice      = 0.08 // least price of a new link
	linkNoise      = 0.4  // most that chance adds to it
	mostEmptyPrice = 2.5  // of using a relay that could go
	mostPartPrice  = 0.7  // of leaving all excess behind
	leastShare     = 0.25 // of the excess, for a path
	pathHope       = 1.1  // relays beyond those allowed that polish may save
	mostPaths      = 12   // for one move or one drain
	mostScans      = 50   // relays from which a path tries new links
	mostSides      = 3000 // steps of one search for a path
)

// Ruining ropes.
const (
	ruinRopes      = 20  // ropes to choose from
	ruinBlur       = 2   // noise on their distances
	ruinPieces     = 4   // most ropes chosen
	severChance    = 0.6 // one is cut, and not a way to sources
	uprootCount    = 2   // most sources found from one rope
	stubChance     = 0.8 // a cut keeps a stub
	stubSpread     = 2   // how far short of the centre it may end
	handBackChance = 0.3 // excess moves a further rope upstream
	dismissChance  = 0.6 // an uprooted relay loses sensors
	oneSideChance  = 0.5 // only those on one side
	bypassChance   = 0.8 // others' traffic stops passing through it
)

// Reconnecting with whole ropes.
const (
	farFirstChance   = 0.2 // orders in which excess is served
	nearFirstChance  = 0.2
	fixedFirstChance = 0.4
	wayRopes         = 30   // ropes to choose from
	wayNoise         = 0.5  // noise on a way's score
	lengthWeight     = 0.1  // of length against whole hops
	trunkShare       = 1.2  // credit for a rope to the base that others can fill
	leastBias        = -0.5 // least taken off that credit
	trunkBias        = 5    // most that chance adds to that
	splitAversion    = 1.5  // most weight on leaving excess behind
	splitPenalty     = 0.3  // for leaving any
	leftoverCost     = 1    // weight on leaving nearly all
	detourHope       = 0.6  // share of a detour's rounding that polish may save
	junctionGive     = 0.2  // how far a link's target is expected to move
	backArcs         = 1    // backward arcs in a path that estimates room
	augmentFuel      = 30   // backward arcs tried by one search that drains
)

// Adopting sensors.
const (
	mostOrphans   = 200 // in one move, which must stay short
	shuffleChance = 0.3 // orphans come in random order, not in a sweep
	newHostCost   = 1.0 // of a relay added for one
	hostReach     = 1.5 // sensor ranges that a relay may move
	hostGapCost   = 0.2 // for each range moved
	hostHopCost   = 0.5 // for each hop that moving adds
	hostFullCost  = 0.5 // for a relay whose path is full
	hostNoise     = 0.3 // noise on a relay's score
)

// Polishing.
const (
	polishHope   = 2.5   // most relays that it is expected to save
	tightenBelow = 0.95  // longest last hop that it tries to save
	slackCarry   = 3     // junctions down which slack is carried
	carryDepth   = 1     // junctions drawn after each
	overshoot    = 1.6   // over-relaxation of a projection
	relaxMargin  = 0.002 // added to each on a rope
	relaxSteps   = 120   // junctions settled before a trial fails
	relaxStrain  = 6     // sum of squared steps at which it fails
)
