package graphsearch

import (
	"cmp"
	"slices"
)

// settle makes the traffic fit under a budget. It leaves out the sensors that lack a path or
// find no room, and takes in others while they fit.
func (w *walker) settle(limit float64) bool {
	if w.traffic == nil || !w.budgeted() {
		return true
	}
	if w.rng.IntN(4) == 0 {
		limit = -infinity
	}
	if !w.unburden(limit) {
		return false
	}
	w.admitWaiting(limit)
	// An upgrade may have taken a link away.
	return w.cutOffFixed == 0 && !w.exposed() && w.allLinked()
}

// unburden sends on every excess, or else leaves out the sensors that cause it.
func (w *walker) unburden(limit float64) bool {
	t := w.traffic
	w.dropUnlinked()
	for steps := w.patience() + 4*len(w.p.Sensors); len(t.holding.items) > 0; steps-- {
		r := w.any(t.holding.items)
		if steps == 0 || !w.carry(r, limit-w.cost) && !w.shed(r) {
			return false
		}
	}
	t.repay()
	return true
}

func (w *walker) admitWaiting(limit float64) {
	t := w.traffic
	var waiting []int32
	for _, s := range t.waiting.items {
		if w.linked(w.groupOf[s]) {
			waiting = append(waiting, s)
		}
	}
	w.rng.Shuffle(len(waiting), func(i, j int) { waiting[i], waiting[j] = waiting[j], waiting[i] })
	if w.rng.IntN(4) > 0 {
		slices.SortStableFunc(waiting, func(a, b int32) int { return cmp.Compare(w.worth(b), w.worth(a)) })
	}
	for k, failures := 0, 0; k < len(waiting) && failures < 4+min(k/4, 20) && !w.stopped(); k++ {
		if mark := len(w.journal); !w.admit(waiting[k], limit) {
			w.undo(mark)
			failures++
		}
	}
}

// admit serves a waiting sensor, and those that the relays bought for it displace.
func (w *walker) admit(s int32, limit float64) bool {
	t, mark := w.traffic, len(w.journal)
	for steps := 0; t.host[s] == none; steps++ {
		if steps == 4 || !w.seat(s, limit-w.cost) {
			return false
		}
	}
	for k := mark; k < len(w.journal) || len(t.holding.items)+len(t.owing.items) > 0; k++ {
		if k > mark+50*(10+len(w.p.Sensors)) || !w.drain(limit) {
			return false
		}
		if c := w.journal[min(k, len(w.journal)-1)]; c.action == assigned && t.host[c.a] == none && !w.seat(c.a, -infinity) {
			return false
		}
	}
	return true
}

func (w *walker) worth(s int32) float64 { return w.p.Weights[s] / float64(w.traffic.amounts[s]) }

func (w *walker) dropUnlinked() {
	t := w.traffic
	for s, r := range t.host {
		if r != none && !w.linked(w.groupOf[s]) {
			t.assign(int32(s), none)
			t.withdraw(r)
		}
	}
}

// shed gets rid of a relay's excess by leaving out sensors, there or upstream. It reports
// false if only fixed relays' loads are left.
func (w *walker) shed(r int32) bool {
	t := w.traffic
	for stack := []int32{r}; len(stack) > 0; {
		r = stack[len(stack)-1]
		switch {
		case t.excess[r] <= 0:
			stack = stack[:len(stack)-1]
		case len(t.sensors[r]) > 0:
			t.assign(slices.MinFunc(t.sensors[r], func(a, b int32) int { return cmp.Compare(w.worth(a), w.worth(b)) }), none)
			t.withdraw(r)
		case len(t.senders[r]) > 0:
			i := w.any(t.senders[r])
			t.shift(i, r, -min(t.excess[r], t.flow(i, r)))
			stack = append(stack, i)
		default:
			return false
		}
	}
	return true
}
