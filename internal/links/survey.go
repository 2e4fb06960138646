package links

import (
	"context"

	"github.com/relayplan/relayplan/internal/geom"
)

// Surveyor is a Source that proposes places for relays. They are distinct, lie in the problem's
// plane on ground with a known height and outside the keep-out areas, and are the same on every call.
type Surveyor interface {
	// Candidates lists up to most places, best first, so that any prefix is a fair choice.
	Candidates(ctx context.Context, most int) []geom.Point
	// Near lists up to most good places within radius of a point, best first.
	Near(at geom.Point, radius float64, most int) []geom.Point
}

// Explainer is a Source that can say why a sender has no link.
type Explainer interface {
	// BestLink returns the receiver that comes nearest to linking, and a clause such as `its best
	// link, to "p7" at 2310 m, loses 131.2 dB, which is 13.2 dB over the budget`. sensor says whether
	// the sender is a sensor or a relay. The result is -1 and "" if there is nothing to say.
	BestLink(from Antenna, sensor bool, to []Antenna) (best int, clause string)
}
