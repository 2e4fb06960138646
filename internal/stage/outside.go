package stage

import (
	"context"
	"errors"

	"github.com/relayplan/relayplan/internal/network"
)

// ErrNoPlanFound says that the search failed, which proves nothing.
var ErrNoPlanFound = errors.New("no plan was found, though one may exist; the sites' limits, the relays' capacity or the requirements " +
	"leave little room: ease them, or allow more time with method auto or exact")

// Outside is an answer that was found elsewhere, with what its finder claims.
type Outside struct {
	// Cover is a first phase, or nil for an answer that is only a bound.
	Cover *network.Layout
	// Whole extends Cover to the base, or is nil.
	Whole *network.Layout
	// Placed, in place of both, has all relays and serves all sensors, but has no links.
	Placed *network.Layout
	// OnGraph says that Placed has its links too, or is nil if none could be found.
	OnGraph bool
	// Claim may give Total, Cost, FirstPhase and OptimalOnSites.
	Claim network.Proof
}

// Reference finds the plans that exported programs are built round. They depend on no
// clock, thread count or solver.
type Reference interface {
	// Construct extends a cover of a plain problem by the best of the paper's heuristics.
	Construct(p *network.Problem, cover *network.Layout) *network.Layout
	// Search finds a good plan. A plain problem comes with its cover, and any other with nil.
	Search(ctx context.Context, frame *network.Frame, cover *network.Layout) (*State, error)
}
