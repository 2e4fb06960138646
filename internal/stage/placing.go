package stage

import (
	"context"
	"time"

	"github.com/relayplan/relayplan/model"
)

const (
	// Routing for the lifetime is left routingPart of the time, but at most routingTime.
	routingPart, routingTime = 0.1, 10 * time.Second
	// Strengthening the weakest links is left marginPart of the time, but at most marginTime.
	marginPart, marginTime = 0.03, 3 * time.Second
)

// Placing returns the part of ctx in which the relays of s are placed.
func Placing(ctx context.Context, s *model.Scenario) (context.Context, context.CancelFunc) {
	deadline, limited := ctx.Deadline()
	if !limited {
		return context.WithCancel(ctx)
	}
	left := float64(max(0, time.Until(deadline)))
	aside := min(marginTime, time.Duration(marginPart*left))
	if s.LifetimeDays > 0 {
		aside += min(routingTime, time.Duration(routingPart*left))
	}
	return context.WithDeadline(ctx, deadline.Add(-aside))
}
