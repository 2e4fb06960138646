package graphsearch

import "github.com/relayplan/relayplan/internal/pqueue"

// overdraft is the share by which money weighs more beyond the budget, and less within it.
const overdraft = 0.25

// energy is what annealing lowers. Under a budget it is a Lagrangian of cost and lost weight,
// with a kink that draws the cost to the budget.
func (w *walker) energy() float64 { return w.energyAt(w.lost()) }

func (w *walker) energyAt(lost float64) float64 {
	if !w.budgeted() {
		return w.cost
	}
	over := w.cost - w.p.Budget
	return over + overdraft*max(over, -over) + w.rate*lost
}

func (w *walker) affordable() bool { return !w.budgeted() || w.cost <= w.p.Budget*(1+1e-12) }

// steer moves the rate so that the cost is within the budget about half of the time. It moves faster
// the longer the cost has stayed on one side.
func (w *walker) steer() {
	side, size := int(sign(w.affordable())), float64(10+len(w.added.items))
	if w.streak*side < 0 {
		w.streak = 0
	}
	w.streak += side
	step := 1 + 0.02/size*min(20, 1+float64(w.streak*side)/(2*size))
	if w.affordable() {
		w.rate = min(w.rate*step, 1e6*w.p.Budget/w.total)
	} else {
		w.rate = max(w.rate/step, 1e-6*w.cheapest/w.total)
	}
}

// trade is the move under a budget. It reaches out to unserved sensors, or disturbs the mesh and
// serves again those that are worth it.
func (w *walker) trade(limit float64) bool {
	var wanted []int32
	tolerance := w.cheapest * w.rng.ExpFloat64() / 2
	if w.groups() > 0 && (len(w.added.items) == 0 || w.rng.IntN(5) == 0) {
		group := w.rng.Int32N(w.groups())
		for tries := 0; tries < 8 && w.linked(group) && w.traffic == nil; tries++ {
			group = w.rng.Int32N(w.groups())
		}
		limit += w.cheapest * (1 + 4*w.rng.ExpFloat64())
		if !w.linked(group) && !w.link(group, limit) {
			return false
		}
		wanted = w.nearby(wanted)
	} else {
		w.findFragile()
		cutOff := len(w.cutOff.items)
		w.disturb()
		if w.traffic != nil && w.fixed() > 0 && w.rng.IntN(4) == 0 {
			w.traffic.release(w.rng.Int32N(w.fixed()))
		}
		if !w.repair(limit) {
			return false
		}
		if w.rng.IntN(8) > 0 {
			// Sources join the set at its end.
			fresh := w.cutOff.items[min(cutOff, len(w.cutOff.items)):]
			for range min(len(fresh), 6) {
				wanted = append(wanted, w.any(fresh))
			}
			wanted = w.nearby(wanted)
		}
	}
	for _, group := range wanted {
		if w.linked(group) {
			continue
		}
		mark, before := len(w.journal), w.energyAt(w.unlinked())
		if !w.link(group, limit) || w.energyAt(w.unlinked()) > before+tolerance {
			w.undo(mark)
		}
	}
	return w.repair(limit) && w.settle(limit)
}

// nearby appends some groups round the relays that this move has changed, in random order.
func (w *walker) nearby(groups []int32) []int32 {
	start := len(groups)
	for _, c := range w.journal {
		if c.action != opened && c.action != closed {
			continue
		}
		for _, v := range []int32{w.node[c.a], w.node[c.a], w.neighbour(w.node[c.a]), w.neighbour(w.neighbour(w.node[c.a]))} {
			if served := w.served.Of(v); len(served) > 0 {
				groups = append(groups, w.any(served))
			}
		}
	}
	w.rng.Shuffle(len(groups)-start, func(i, j int) { groups[start+i], groups[start+j] = groups[start+j], groups[start+i] })
	return groups
}

// link buys all the paths that a group needs.
func (w *walker) link(group int32, limit float64) bool {
	for range 4 {
		switch {
		case w.linked(group):
			return true
		case w.cutOff.has(group) && !w.connect(group, limit-w.cost):
			return false
		case !w.linked(group) && !w.cutOff.has(group) && !w.protect(group, limit-w.cost):
			return false
		}
	}
	return w.linked(group)
}

// trim takes away the branches that lose the least weight for their cost, until the budget holds.
func (w *walker) trim() {
	var queue pqueue.Queue[int32]
	for _, r := range w.added.items {
		queue.Push(-1, r)
	}
	for !w.affordable() && queue.Len() > 0 && !w.stopped() {
		key, r := queue.Pop()
		if !w.on[r] {
			continue
		}
		cost, lost := w.cost, w.lost()
		w.close(r)
		valid := w.cutOffFixed == 0 && !w.exposed() && (w.traffic == nil || w.unburden(-infinity))
		if valid {
			w.prune(0)
		}
		// Saving more than the overdraft is worth nothing.
		ratio := max(0, w.lost()-lost) / (min(cost-w.cost, cost-w.p.Budget+w.cheapest) + 1e-9*w.cheapest)
		if valid && ratio <= key*1.05 {
			w.commit()
			continue
		}
		w.undo(0)
		if valid {
			queue.Push(ratio, r)
		}
	}
}
