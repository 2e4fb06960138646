package search

import (
	"os"
	"strconv"
)

func knob(n string, d float64) float64 {
	if v, err := strconv.ParseFloat(os.Getenv(n), 64); err == nil {
		return v
	}
	return d
}

var (
	polishHope      = knob("polishHope", 2.5)
	tightenBelow    = knob("tightenBelow", 0.7)
	slackCarry      = knob("slackCarry", 3)
	carryDepth      = knob("carryDepth", 1)
	carryHope       = knob("carryHope", 0)
	rebalanceChance = knob("rebalanceChance", 1)
	relaxSteps      = knob("relaxSteps", 60)
	relaxStrain     = knob("relaxStrain", 6)
	overshoot       = knob("overshoot", 1.6)
	relaxMargin     = knob("relaxMargin", 0.002)
	ropeGive        = knob("ropeGive", 0.3)
	slackGive       = knob("slackGive", 0.7)
	nodeGive        = knob("nodeGive", 0.4)
	leastShare      = knob("leastShare", 0.05)
	mostScans       = knob("mostScans", 30)
	splitPrice      = knob("splitPrice", 0.1)
	pathHope        = knob("pathHope", 0.7)
	windowRopes     = knob("windowRopes", 25)
	dropTries       = knob("dropTries", 0)
	dropSpread      = knob("dropSpread", 1)
	dropJunction    = knob("dropJunction", 0.5)
	fillLinear      = knob("fillLinear", 0)
	fillSquare      = knob("fillSquare", 0)
	ropeWeight      = knob("ropeWeight", 0)
	junctionWeight  = knob("junctionWeight", 0)
	barChance       = knob("barChance", 1)
	linkNoise       = knob("linkNoise", 0.4)
	mostEmptyPrice  = knob("mostEmptyPrice", 1.2)
	mostPartPrice   = knob("mostPartPrice", 1)
	linkPrice       = knob("linkPrice", 0.15)
	rerouteChance   = knob("rerouteChance", 0.7)
	dropAgain       = knob("dropAgain", 0.6)
	mostPaths       = knob("mostPaths", 10)
	windowRadius    = knob("windowRadius", 4)
	soft            = knob("soft", 0)
	soft0           = knob("soft0", 0)
	curve           = knob("curve", 1)
	wastePrice      = knob("wastePrice", 0)
	softEnd         = knob("softEnd", 0.8)
	hottest         = knob("hottest", 0.5)
	coldest         = knob("coldest", 0.1)
)
