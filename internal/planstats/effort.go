package planstats

import (
	"errors"

	"github.com/relayplan/relayplan/model"
)

// ErrTooLarge says that the failures of a plan would take too long to work out.
var ErrTooLarge = errors.New("the plan is too large or too dense to work out its single points of failure")

// Effort is counted in steps of about ten nanoseconds, and not timed, so that a plan always gets the same answer.
const (
	mostEffort = 150_000_000
	// The effort of indexing a relay, of passing over a pair, of judging one by its range or over
	// flat ground, and of each cell of a raster under one.
	perRelay, perGlance, perHop, perFlatPath, perCell = 400, 1, 15, 150, 2
)

// An effort is what is left to spend.
type effort struct {
	left int
	rule *model.LinkRule
}

func (e *effort) spent() bool { return e.left < 0 }

// judge pays for a hop, and reports whether it could.
func (e *effort) judge(s *model.Scenario, from, to *model.End) bool {
	e.left -= perHop
	switch t := e.rule.Terrain(); {
	case t == nil || t.Model == nil:
	case t.Grid == nil:
		e.left -= perFlatPath
	default:
		e.left -= int(perCell * s.Distance(from.At, to.At) * t.Unit() / t.Grid.CellSize())
	}
	return !e.spent()
}
