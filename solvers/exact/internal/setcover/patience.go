package setcover

import (
	"context"
	"slices"
	"time"
)

// Patience says how long Solve works on a gap.
type Patience int

const (
	// Brief returns once a round gains little. It suits a cover that other work is waiting for.
	Brief Patience = iota
	// Lasting waits for a gain for a share of the time limit that grows with the gap.
	// Without a deadline it is Brief.
	Lasting
	// Endless works until ctx ends, or nothing left to try could close the gap.
	Endless
)

const (
	// leastGain is the share of the cover by which a round must narrow the gap for a brief search to go on.
	leastGain = 0.002
	// wideGap is the gap, in relays, for which a lasting search uses all its time.
	wideGap = 4
)

// runStages takes the searches through the opening stages, then through rounds while patience lasts.
func (d *driver) runStages(ctx context.Context) error {
	deadline, limited := ctx.Deadline()
	if !limited && d.opt.Patience == Lasting {
		d.opt.Patience = Brief
	}
	began := time.Now()
	gained := began
	for k := 0; ctx.Err() == nil && (k == 0 || d.loose.open() || d.tight.open()); k++ {
		if k >= openingStages && !d.hasRound(k, limited) {
			break
		}
		before := d.added - d.bound
		if err := d.advance(ctx, k); err != nil {
			return err
		}
		gap := d.added - d.bound
		if gap < before {
			gained = time.Now()
		}
		if k < openingStages {
			continue
		}
		if d.opt.Patience == Brief && float64(before-gap) <= leastGain*float64(d.added) ||
			d.opt.Patience == Lasting && time.Since(gained) > deadline.Sub(began)/wideGap*time.Duration(min(gap, wideGap)) {
			break
		}
	}
	return nil
}

// hasRound reports whether to run stage k, which follows the opening stages. With no solver
// that takes patience, and a deadline or a search that comes to an end.
func (d *driver) hasRound(k int, limited bool) bool {
	switch {
	case d.opt.Iterations > 0:
		return k == openingStages
	case d.opt.Solver != nil:
		return true
	case d.opt.Patience == Brief:
		return false
	}
	return limited || slices.ContainsFunc(d.loose.tasks, func(t *task) bool { return t.open() && t.branchable() })
}
