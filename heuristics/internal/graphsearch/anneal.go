package graphsearch

import (
	"time"

	"github.com/relayplan/relayplan/internal/network"
)

// The temperature falls from hot to cold, as shares of the mean cost of a relay, and is zero from
// the share quench of a round on.
const hot, cold, quench = 0.2, 0.04, 0.95

// schedule is one round of annealing.
type schedule struct {
	moves int
	// deadline, if set, makes the round cool faster where it would not end in time.
	deadline time.Time
}

// anneal cools the mesh, and returns the best plan that it met or nil. It offers each gain.
func (w *walker) anneal(plan schedule, offer func(*network.Layout)) (best *network.Layout) {
	w.commit()
	usual := max(w.cheapest, w.cost/float64(max(1, len(w.added.items))))
	if w.budgeted() && w.rate == 0 {
		w.rate = max(w.cost, w.cheapest) / max(w.total-w.lost(), w.usualGain)
	}
	if !w.budgeted() {
		w.usualGain = max(1, float64(w.groups())/float64(1+len(w.added.items)))
	}
	cost, lost := infinity, infinity
	record := func() {
		now, slack := w.lost(), 1e-10*w.total
		if !w.affordable() || now > lost+slack || now >= lost-slack && w.cost >= cost-1e-9*w.cheapest {
			return
		}
		cost, lost = w.cost, now
		best = w.layout()
		offer(best)
	}
	start, every := time.Now(), 1+(len(w.node)+len(w.p.Sensors)/8)/200
	late := 0.0
	for k := 0; k < plan.moves && late < 1 && !w.stopped() && w.groups()+w.fixed() > 0; k++ {
		if k%every == 0 {
			record()
		}
		if k%16 == 0 && !plan.deadline.IsZero() {
			late = float64(time.Since(start)) / float64(max(1, plan.deadline.Sub(start)))
		}
		progress := max(late, float64(k)/float64(plan.moves))
		temperature := usual * (hot + (cold-hot)*progress/quench)
		if progress > quench {
			temperature = 0
		}
		w.move(temperature)
		if w.budgeted() && w.total > 0 {
			w.steer()
		}
	}
	w.trim()
	record()
	return best
}
