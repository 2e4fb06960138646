package stage

import (
	"context"
	"time"

	"github.com/relayplan/relayplan/model"
)

// Routing for the lifetime is left routingPart of the time, but at most routingTime.
const routingPart, routingTime = 0.1, 10 * time.Second

// Placing returns the part of ctx in which the relays of s are placed.
func Placing(ctx context.Context, s *model.Scenario) (context.Context, context.CancelFunc) {
	deadline, limited := ctx.Deadline()
	if !limited || s.LifetimeDays == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithDeadline(ctx, deadline.Add(-min(routingTime, time.Duration(routingPart*float64(max(0, time.Until(deadline)))))))
}
