package graphsearch

// After its first freeLabels, a search turns traffic aside only within outerWindow times the window's radius.
const freeLabels, outerWindow = 100, 3

// augment searches the residual network for a path to a base. The path may turn other traffic
// aside, and may move sensors, each no lighter than the last.
func (w *walker) augment(start label) bool {
	t := w.traffic
	w.push(start, 0)
	for w.finder.queue.Len() > 0 {
		_, k := w.finder.queue.Pop()
		l := w.labels[k]
		if (l.stop == atInput || l.stop == atOutput || l.stop == atSeats) && !w.first(&w.visits[l.stop], l.id, l.hops) {
			continue
		}
		switch l.stop {
		case atBase:
			return w.take(start, k)
		case atInput:
			if _, need := w.asked(&l); -t.excess[l.id] >= need {
				w.labels[k].room = min(l.room, -t.excess[l.id])
				return w.take(start, k)
			}
			w.receive(k)
		case atOutput:
			w.forward(k, w.node[l.id], w.next[l.id])
			w.postpone(k, beyondRelay)
			if w.labels[l.parent].id != l.id {
				w.step(k, atInput, l.id, l.room, t.above(l.id))
			}
		case atNode:
			w.forward(k, l.id, w.near[l.id])
			w.postpone(k, beyondNode)
		case atSeats:
			w.eject(k)
		case atGroup:
			w.rehouse(k)
		default:
			w.expand(k)
		}
	}
	return false
}

// step queues a label at a standing relay. Shallow relays go first, which leads straight to a base.
func (w *walker) step(k int32, stop stop, r int32, room int64, hops int32) {
	if seen := w.visits[stop]; int(r) < len(seen) && seen[r].search == w.search && seen[r].hops <= hops {
		return
	}
	if w.strays(k, stop, r) {
		return
	}
	l := w.follow(k, stop, r)
	l.room, l.hops = room, hops
	delay := 1e-6 * (float64(hops) + 1.01*float64(min(w.depth[r], 5000)))
	if stop == atSeats {
		delay += 0.01
	} else if w.traffic.excess[r] < 0 {
		delay = 0
	}
	w.push(l, delay*w.cheapest)
}

// strays reports whether a step, far from the move's window, does anything but lead on to a base.
func (w *walker) strays(k int32, stop stop, r int32) bool {
	window := w.style.window
	window.Radius *= outerWindow
	if window.Radius == 0 || len(w.labels) < freeLabels || window.Holds(w.position(w.node[r]), 0) {
		return false
	}
	from := &w.labels[k]
	if stop == atInput && from.stop == atOutput {
		return w.depth[r] > w.depth[from.id] && w.traffic.flow(from.id, r) == 0
	}
	return stop == atSeats || stop == atOutput && from.id != r
}

// receive goes on from a relay's input: through it, back to a sender, or to its sensors.
func (w *walker) receive(k int32) {
	t, l := w.traffic, w.labels[k]
	want, need := w.asked(&l)
	if room := t.spare(w.node[l.id], t.sent[l.id], want); room >= need {
		w.step(k, atOutput, l.id, room, max(l.hops, t.above(l.id)))
	}
	for _, i := range t.senders[l.id] {
		if room := min(want, t.flow(i, l.id)); room >= need {
			w.step(k, atOutput, i, room, t.above(i))
		}
	}
	if len(t.sensors[l.id]) > 0 {
		w.step(k, atSeats, l.id, l.room, 0)
	}
	w.postponeUpgrades(k, max(l.hops, t.above(l.id)))
}

// forward takes the links from a node to standing relays and to the base.
func (w *walker) forward(k, v int32, relays []int32) {
	t, l := w.traffic, w.labels[k]
	hops := l.hops + w.stride
	toll := func(room int64, drain float64) {
		if drain > 0 && room > 0 {
			w.labels[k].cost = l.cost + w.style.thrift*w.cheapest*float64(room)*drain
		}
	}
	if w.g.ToBase[v] && hops <= w.hopLimit {
		drain := t.drain(v, base)
		if room := t.sendable(&w.finder, k, drain); room > 0 {
			toll(room, drain)
			end := w.follow(k, atBase, base)
			end.room = room
			w.push(end, 0)
		}
	}
	for _, r := range relays {
		if !w.on[r] || hops+t.below(r) > w.hopLimit || hops >= w.hopLimit || l.stop == atNode && r == l.other {
			continue
		}
		drain := t.drain(v, w.node[r])
		if room := t.sendable(&w.finder, k, drain); room > 0 {
			toll(room, drain)
			w.step(k, atInput, r, room, hops)
		}
	}
	w.labels[k].cost = l.cost
}

// eject tries each of a relay's sensors elsewhere.
func (w *walker) eject(k int32) {
	t, l := w.traffic, w.labels[k]
	for _, s := range t.sensors[l.id] {
		if group := w.groupOf[s]; t.amounts[s] >= l.lump && w.first(&w.visits[atGroup], group, 0) {
			next := w.follow(k, atGroup, group)
			next.other, next.hops = s, 0
			next.room, next.lump = t.amounts[s], t.amounts[s]
			w.push(next, 0.01*w.cheapest)
		}
	}
	if w.labels[l.parent].stop == atGroup {
		w.upgrades(k, l.id, max(w.stride, t.above(l.id)))
	}
}

// rehouse tries a sensor's other relays.
func (w *walker) rehouse(k int32) {
	t, l := w.traffic, w.labels[k]
	for _, r := range w.covering[l.id] {
		switch {
		case r == t.host[l.other] || t.below(r) >= w.hopLimit:
		case t.hasSeat(r):
			w.step(k, atInput, r, l.room, w.stride)
		default:
			w.step(k, atSeats, r, l.room, 0)
		}
	}
	w.postpone(k, beyondGroup)
}
