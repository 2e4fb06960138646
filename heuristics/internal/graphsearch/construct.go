package graphsearch

import (
	"cmp"
	"context"
	"slices"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/routing"
)

const (
	// attempts is how often a construction starts over before it tries all sites at once.
	attempts = 6
	// mostSaturated is the most relays that are given to the routing check at once.
	mostSaturated = 20_000
)

// construct builds a mesh from the relays that stand, and reports whether it serves all that
// must be served. The cost may be beyond the budget.
func (w *walker) construct() bool {
	built, whole := false, w.style.whole
	for try := 0; !built && try < 16+len(w.p.Sensors)/8 && !w.stopped(); try++ {
		if try > 0 {
			w.drawStyle()
		}
		if try > 0 && try%2 == 0 && !w.clearObstacle() {
			break
		}
		if len(w.p.Sensors) > largeMesh && !w.adaptive {
			w.style.whole = 0.5
		}
		built = w.repair(infinity)
	}
	w.style.whole = whole
	if !built || w.budgeted() && !w.spend() {
		return false
	}
	w.commit()
	for _, r := range w.added.items {
		w.suspects.put(r, true)
	}
	w.dismiss()
	w.commit()
	w.trim()
	return true
}

// flush seats all sensors that standing relays can take, and then sends the traffic down shortest
// paths as far as it fits, deepest relay first. What is left gathers at the bottlenecks.
func (w *walker) flush() {
	t := w.traffic
	for _, s := range slices.Clone(t.waiting.items) {
		if w.linked(w.groupOf[s]) {
			w.seatNearby(s)
		}
	}
	var relays []int32
	for r, depth := range w.depth {
		if len(t.out[r]) > 0 { // routes that are not the shortest could form cycles with these
			return
		}
		if depth != far {
			relays = append(relays, int32(r))
		}
	}
	slices.SortStableFunc(relays, func(a, b int32) int { return cmp.Compare(w.depth[b], w.depth[a]) })
	for _, r := range relays {
		to := int32(base)
		if !w.toBase[r] {
			to = w.parent(r)
		}
		if amount := t.spare(w.node[r], 0, t.excess[r]); amount > 0 {
			t.shift(r, to, amount)
		}
	}
}

// clearObstacle undoes the choices round the place where a repair has failed.
func (w *walker) clearObstacle() bool {
	if len(w.labels) == 0 {
		return false
	}
	start, blocked := w.labels[0], false
	w.commit()
	for _, l := range w.labels {
		if l.stop != atInput && l.stop != atOutput && l.stop != atSeats || !w.on[l.id] {
			continue
		}
		blocked = true
		switch {
		case w.rng.IntN(len(w.labels)) > 8 && l != start:
		case l.id >= w.fixed() && w.rng.IntN(2) == 0:
			w.close(l.id)
		case w.traffic != nil:
			w.traffic.release(l.id)
			w.traffic.unload(l.id)
		}
	}
	for _, r := range slices.Clone(w.added.items) {
		if t := w.traffic; t != nil && !w.p.Survive && t.sent[r]+t.excess[r] == 0 {
			w.close(r)
		}
	}
	w.commit()
	return blocked
}

// spend serves groups in the order of their distance from a random one, or all of them, for
// trim to choose from. The first construction serves the nearest, and keeps to the budget.
func (w *walker) spend() bool {
	groups := make([]int32, w.groups())
	for k := range groups {
		groups[k] = int32(k)
	}
	if len(groups) == 0 {
		return w.settle(w.p.Budget)
	}
	where := func(group int32) int32 { return w.hosts.Of(group)[0] }
	centre, limit := where(w.any(groups)), w.p.Budget*(1+w.rng.Float64())
	if w.style.order > 0 {
		limit = w.p.Budget * float64(1+3*min(1, w.constructions))
		slices.SortStableFunc(groups, func(a, b int32) int { return cmp.Compare(w.remoteness[a], w.remoteness[b]) })
	} else {
		slices.SortStableFunc(groups, func(a, b int32) int { return cmp.Compare(w.g.Length(centre, where(a)), w.g.Length(centre, where(b))) })
	}
	w.constructions++
	for k, group := range groups {
		if w.cost+w.leastCost > limit || k%16 == 0 && w.hurried() {
			break
		}
		if mark := len(w.journal); !w.link(group, min(limit, w.cost+w.p.Budget)) {
			w.undo(mark)
		}
	}
	if !w.repair(infinity) {
		return false
	}
	if w.traffic != nil && !w.adaptive {
		w.flush()
	}
	for attempt := range 4 {
		mark := len(w.journal)
		if w.settle(max(limit, w.cost+float64(attempt)*w.p.Budget)) {
			return true
		}
		w.undo(mark)
	}
	return false
}

// saturate fills every site with one kind of relay, or a random one, and asks the routing check for a plan.
func (w *walker) saturate(ctx context.Context, kind, copies int) *network.Layout {
	var nodes []int32
	for site, s := range w.p.Sites {
		first, end := w.g.SiteNodes(site)
		for k := 0; k < min(s.Limit, copies) && first < end; k++ {
			v := first + int32(kind)
			if v >= end {
				v = first + w.rng.Int32N(end-first)
			}
			if w.leastDepth[v] != far {
				nodes = append(nodes, v)
			}
		}
	}
	if len(nodes) > mostSaturated || w.g.Out.Size()*copies*copies > 100*mostSaturated*len(w.kinds)*len(w.kinds) {
		return nil
	}
	router := routing.New(w.g)
	router.Effort /= 10
	return router.Route(ctx, nodes).Layout
}

// firstPlan looks for a plan, from a draft or none, and reports whether the mesh holds one.
func (w *walker) firstPlan(ctx context.Context, draft *network.Layout) bool {
	for attempt := 0; attempt < attempts && !w.stopped(); attempt++ {
		w.drawStyle()
		if attempt == 0 {
			w.style.greed, w.style.noise, w.style.order = 0.9, 0.05, 1
			w.style.trafficFirst = w.adaptive
		}
		if draft != nil && attempt == 0 {
			w.place(draft)
		} else {
			w.reset()
		}
		if w.construct() {
			return true
		}
	}
	for attempt := 0; attempt < 2*len(w.kinds)+2 && !w.stopped() && !w.budgeted(); attempt++ {
		if l := w.saturate(ctx, attempt/2, 2+6*(attempt%2)); l != nil {
			w.load(l)
			return w.construct()
		}
	}
	return false
}
