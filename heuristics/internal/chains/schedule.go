package chains

import (
	"context"
	"math"
	"time"
)

// A move that adds k relays is kept with chance exp(−k/temperature), and below
// frozen not at all.
const (
	hottest = 0.55
	frozen  = 0.125
	coldest = 0.1
)

// Lengths of a cooling are in sweeps: moves for each node of each walk.
const (
	firstSweeps = 25
	mostSweeps  = 3200
	// A cooling of fewer than fullHeatSweeps starts less hot, since it could not
	// make good the damage.
	fullHeatSweeps = 200
	// A search that is not patient makes at least leastMoves in each walk, and ends
	// with a cooling that saves no more than leastGain of the relays.
	leastMoves = 12_000
	leastGain  = 0.003
	// A plan of manyRelays gains too little in each quick cooling to pass that test,
	// yet much in a slow one.
	manyRelays = 300
)

// anneal cools the walks again and again, each time more slowly.
func (s *search) anneal(ctx context.Context) {
	_, limited := ctx.Deadline()
	limited = limited || s.Iterations > 0
	for sweeps := firstSweeps; !s.done(ctx); sweeps = min(2*sweeps, mostSweeps) {
		before := s.best.relays
		s.cool(ctx, sweeps)
		if !s.Patient && s.moves >= leastMoves*len(s.walks) && float64(before-s.best.relays) <= leastGain*float64(before) {
			return
		}
		if !limited || s.nodes < manyNodes {
			continue
		}
		if sweeps == firstSweeps && s.suitsInward() && !s.done(ctx) {
			s.restartInward(ctx)
		}
		if s.Patient {
			sweeps = mostSweeps
		} else if s.best.relays >= manyRelays && s.best.relays < before {
			s.cool(ctx, mostSweeps)
			return
		}
	}
}

// cool lowers the temperature over the given sweeps, or over what the budget allows.
func (s *search) cool(ctx context.Context, sweeps int) {
	if s.nodes >= manyNodes {
		s.follow(s.best)
	}
	sweep := float64(s.nodes * len(s.walks))
	for first := s.moves; !s.done(ctx); {
		made := float64(s.moves - first)
		left := min(float64(sweeps)*sweep-made, s.movesLeft(ctx))
		if left <= 0 {
			return
		}
		start := max(coldest, min(s.startTemperature, hottest*math.Sqrt((made+left)/sweep/fullHeatSweeps)))
		s.round(ctx, coldest*math.Pow(start/coldest, left/(made+left)))
		if s.Improved != nil && time.Now().After(s.quietUntil) {
			s.publish()
		}
	}
}

// movesLeft is what remains of the iterations, or else what will fit before the deadline.
func (s *search) movesLeft(ctx context.Context) float64 {
	if s.Iterations > 0 {
		return float64(s.Iterations - s.moves)
	}
	deadline, ok := ctx.Deadline()
	if !ok {
		return math.Inf(1)
	}
	const guess = 1000 // moves, in the 50 ms before the start
	pace := float64(s.moves+guess) / (time.Since(s.began) + 50*time.Millisecond).Seconds()
	return max(1, pace*time.Until(deadline).Seconds())
}
