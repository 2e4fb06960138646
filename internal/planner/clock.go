package planner

import (
	"context"
	"time"
)

// share returns a context that ends after the given part of ctx's remaining time.
func share(ctx context.Context, part float64) (context.Context, context.CancelFunc) {
	deadline, limited := ctx.Deadline()
	if !limited {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, time.Duration(part*float64(time.Until(deadline))))
}

// allowance is the time that a stage may take.
type allowance struct {
	// part is its share of the time that is left.
	part float64
	// grace, if positive, ends the stage once it has gained nothing for that long
	// plus the time that its gains took.
	grace time.Duration
}

// begin returns the stage's context, and a function to call at each gain.
func (a allowance) begin(ctx context.Context) (_ context.Context, gained, end func()) {
	ctx, cancel := share(ctx, a.part)
	if a.grace == 0 {
		return ctx, func() {}, cancel
	}
	start, timer := time.Now(), time.AfterFunc(a.grace, cancel)
	return ctx, func() { timer.Reset(a.grace + time.Since(start)) }, func() { timer.Stop(); cancel() }
}
