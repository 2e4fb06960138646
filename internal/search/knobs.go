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
	polishHope     = knob("polishHope", 2.5)
	tightenBelow   = knob("tightenBelow", 0.7)
	slackCarry     = knob("slackCarry", 3)
	carryDepth     = knob("carryDepth", 1)
	relaxStrain    = knob("relaxStrain", 6)
	overshoot      = knob("overshoot", 1.6)
	relaxMargin    = knob("relaxMargin", 0.002)
	ropeGive       = knob("ropeGive", 0.3)
	slackGive      = knob("slackGive", 0.7)
	windowRopes    = knob("windowRopes", 25)
	dropSpread     = knob("dropSpread", 1)
	dropJunction   = knob("dropJunction", 0.3)
	leastShare     = knob("leastShare", 0.15)
	nodeGive       = knob("nodeGive", 0.25)
	mostEmptyPrice = knob("mostEmptyPrice", 1.5)
	rerouteChance  = knob("rerouteChance", 0.8)
	dropAgain      = knob("dropAgain", 0.3)
	mostScans      = knob("mostScans", 25)
	ropeWeight     = knob("ropeWeight", 0.03)
	linkPrice      = knob("linkPrice", 0.2)
	pathHope       = knob("pathHope", 0.8)
	linkNoise      = knob("linkNoise", 0.55)
	mostPartPrice  = knob("mostPartPrice", 0.7)
	windowRadius   = knob("windowRadius", 3.5)
	relaxSteps     = knob("relaxSteps", 120)
	dropTries      = knob("dropTries", 2)
	tradeCount     = knob("tradeCount", 6)
	tradeChance    = knob("tradeChance", 0.25)
	dismissFirst   = knob("dismissFirst", 0.4)
	fillWeight     = knob("fillWeight", 0.4)
	hottest        = knob("hottest", 0.55)
	coldest        = knob("coldest", 0.1)
frozen = knob("frozen", 0.125)
mostArea = knob("mostArea", 300)
)
