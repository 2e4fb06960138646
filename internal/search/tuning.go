package search

// The settings of the moves. Lengths and costs are in hops.
const (
	ruinRopes        = 20
	ruinBlur         = 2
	ruinPieces       = 4
	severChance      = 0.6
	uprootCount      = 2
	stubChance       = 0.8
	handBackChance   = 0.3
	dismissChance    = 0.6
	bypassChance     = 0.8
	oneSideChance    = 0.5
	trunkBias        = 5
	splitAversion    = 1.5
	farFirstChance   = 0.2
	lengthWeight     = 0.1
	splitPenalty     = 0.3
	wayNoise         = 0.5
	wayRopes         = 30
	detourHope       = 0.6
	junctionGive     = 0.2
	shuffleChance    = 0.3
	newHostCost      = 1.0
	hostReach        = 1.5
	hostNoise        = 0.3
	hostGapCost      = 0.2
	hostFullCost     = 0.5
	hostHopCost      = 0.5
	backArcs         = 1
	leftoverCost     = 1
	stubSpread       = 2
	leastBias        = -0.5
	trunkShare       = 1.2
	nearFirstChance  = 0.2
	fixedFirstChance = 0.4
)
const (
	mostPaths   = 12
	augmentFuel = 30
	mostSides   = 3000
)
