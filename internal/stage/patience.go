package stage

import (
	"context"
	"math"
	"time"
)

const (
	// A stage may wait all its time for a gain once the plan has largePlan relays and its
	// gap is wideGap of it. The searches settle far sooner on smaller plans.
	largePlan = 32
	wideGap   = 0.05
)

// patience is how long a step with a grace waits for a gain. It grows with the time that
// ctx allows, with the gap and with the plan.
func patience(ctx context.Context, s *State, step Step) time.Duration {
	least := step.Grace + time.Duration(max(0, s.Added()))*step.GracePerRelay
	deadline, limited := ctx.Deadline()
	if !limited || s.Best == nil || step.Brief {
		return least
	}
	relays := float64(max(1, s.Added()))
	gap := s.Gap() / relays
	if lost := s.Problem.Lost(s.Best); lost > s.Proof.Lost {
		gap = max(gap, 1-s.Proof.Lost/lost)
	}
	share := min(1, gap/wideGap) * math.Pow(min(1, relays/largePlan), 3)
	return max(least, time.Duration(share*float64(time.Until(deadline))))
}
