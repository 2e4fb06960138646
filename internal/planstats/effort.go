package planstats

import (
	"errors"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/terrain"
	"github.com/relayplan/relayplan/model"
)

// ErrTooLarge says that the failures of a plan would take too long to work out.
var ErrTooLarge = errors.New("the plan is too large or too dense to work out its single points of failure")

// Effort is counted in steps of about ten nanoseconds, and not timed, so that a plan always gets the same answer.
const (
	mostEffort = 150_000_000
	// The effort of indexing a relay, of passing over a pair, of judging one by its range, of a look
	// at its path, and of each cell under a path that is evaluated in full.
	perRelay, perGlance, perHop, perPath, perCell = 400, 1, 15, 100, 2
)

// An effort is what is left to spend.
type effort struct {
	left int
	// ground is nil for plain discs, and screen without a raster.
	ground *terrain.Rule
	screen *terrain.Screen
}

func newEffort(limit int, rule *model.LinkRule) effort {
	return effort{left: limit, ground: rule.Terrain(), screen: terrain.NewScreen(rule.Terrain())}
}

func (e *effort) spent() bool { return e.left < 0 }

// worthJudging pays for a hop. It reports false if it could not, or if the hop is plainly blocked.
func (e *effort) worthJudging(from, to *model.End) bool {
	e.left -= perHop
	if e.spent() || e.ground == nil || e.ground.Model == nil {
		return !e.spent()
	}
	e.left -= perPath
	if e.screen == nil {
		return true
	}
	a, b := e.antenna(from), e.antenna(to)
	if e.screen.Rejects(&a, &b) {
		return false
	}
	e.left -= int(perCell * e.ground.Length(&a.Spot, &b.Spot) / e.ground.Grid.CellSize())
	return true
}

// antenna leaves the ground unknown where the raster has none.
func (e *effort) antenna(end *model.End) terrain.End {
	spot, _ := e.ground.Locate(geom.Point(end.At))
	return terrain.End{Spot: spot, Height: end.Height, ID: end.ID, Sensor: end.Kind == model.SensorEnd}
}
