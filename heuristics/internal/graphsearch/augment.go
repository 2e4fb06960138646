package graphsearch

import "slices"

// carry takes one step to bring a relay's excess to a base. It either sends some, or buys relays for it.
func (w *walker) carry(r int32, allowance float64) bool {
	t := w.traffic
	excess := t.excess[r]
	if w.effort > w.stamina {
		return false
	}
	// As in capacity scaling, paths for much of the excess are tried first.
	for need := int64(float64(min(excess, t.greatest)) * w.style.whole); ; need /= 8 {
		if need <= excess/100 && !w.adaptive {
			need = 0
		}
		w.begin(allowance)
		w.want, w.need = excess, min(excess, max(need, t.crumb))
		t.stamp++
		if w.augment(label{stop: atInput, id: r, other: none, parent: none, hops: t.above(r), room: excess}) {
			return true
		}
		if need <= excess/20 && (w.adaptive || need == 0) || w.effort > w.stamina {
			return false
		}
	}
}

// seat takes one step to give a waiting sensor a relay. If one has room for the sensor's own
// traffic, that becomes its excess.
func (w *walker) seat(s int32, allowance float64) bool {
	if w.seatNearby(s) {
		return true
	}
	group, amount := w.groupOf[s], w.traffic.amounts[s]
	w.begin(allowance)
	w.aimAt(group)
	w.want, w.need = amount, amount
	return w.augment(label{stop: atGroup, id: group, other: s, parent: none, room: amount, lump: amount}) || w.buyHost(s, allowance)
}

// seatNearby gives a sensor a standing relay that has room for it, if there is one.
func (w *walker) seatNearby(s int32) bool {
	t, group := w.traffic, w.groupOf[s]
	amount := t.amounts[s]
	t.stamp++
	best, least := int32(none), infinity
	for _, r := range w.covering[group] {
		v := w.node[r]
		if !t.hasSeat(r) || t.spare(v, t.own[r], amount) < amount || t.below(r) >= w.hopLimit || !w.hosting[r] && (!w.style.trafficFirst || w.leastDepth[v] >= w.hopLimit) {
			continue
		}
		burden := float64(min(w.depth[r], 1000)) + 2*w.rng.Float64()
		if t.spare(v, t.sent[r]+t.excess[r], amount) < amount {
			burden += 100
		}
		if burden < least {
			best, least = r, burden
		}
	}
	if best != none {
		t.assign(s, best)
	}
	return best != none
}

// buyHost opens a relay for a sensor whose traffic no single path can take.
func (w *walker) buyHost(s int32, allowance float64) bool {
	t := w.traffic
	best, least := int32(none), infinity
	for _, v := range w.hosts.Of(w.groupOf[s]) {
		cost := w.g.Nodes[v].Cost
		if key := (cost + w.cheapest) * (1 + 2*w.rng.Float64()); w.hasRoom(v) && w.leastDepth[v] < w.hopLimit && cost <= allowance && t.spare(v, 0, t.amounts[s]) == t.amounts[s] && key < least {
			best, least = v, key
		}
	}
	if best != none {
		t.assign(s, w.open(best))
	}
	return best != none
}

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

// take sends along the path that ends in a label. If that has new relays it buys them and
// searches again, unless they replace others, whose traffic then waits too.
func (w *walker) take(start label, end int32) bool {
	t, mark := w.traffic, len(w.journal)
	want, need := w.want, w.need
	switch bought := w.buy(end); {
	case bought == 0:
		return w.send(end)
	case bought == none:
		return false
	case slices.ContainsFunc(w.journal[mark:], func(c change) bool { return c.action == closed }):
		return true
	}
	w.begin(-infinity)
	w.want, w.need = want, need
	t.stamp++
	if w.augment(start) {
		return true
	}
	w.undo(mark)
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
	window.Radius *= float64(3)
	if window.Radius == 0 || len(w.labels) < 100 || window.Holds(w.position(w.node[r]), 0) {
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

// send moves traffic and sensors along the path that ends in a label. It undoes that if the
// path has crossed itself and so broken a limit.
func (w *walker) send(end int32) bool {
	t, mark := w.traffic, len(w.journal)
	w.fresh = w.fresh[:0]
	amount, valid := w.labels[end].room, true
	for k := end; w.labels[k].parent != none && valid; k = w.labels[k].parent {
		to, from := &w.labels[k], &w.labels[w.labels[k].parent]
		switch {
		case from.stop == atGroup:
			valid = from.parent == none || t.host[from.other] == w.labels[from.parent].id
			t.assign(from.other, to.id)
		case to.stop == atGroup:
			amount = min(from.room, to.lump)
		case from.id == to.id:
		case from.stop == atOutput:
			if t.flow(from.id, to.id) == 0 {
				w.fresh = append(w.fresh, [2]int32{from.id, to.id})
			}
			t.shift(from.id, to.id, amount)
		default:
			valid = t.flow(to.id, from.id) >= amount
			if valid {
				t.shift(to.id, from.id, -amount)
			}
		}
	}
	changes := len(w.journal)
	if valid {
		for _, link := range w.fresh {
			t.cancelCycles(link[0], link[1])
		}
		for k := mark; k < changes; k++ {
			if c := w.journal[k]; c.action == assigned && c.b != none {
				t.withdraw(c.b)
			}
		}
	}
	t.stamp++
	for _, c := range w.journal[mark:changes] {
		if c.action == assigned {
			valid = valid && t.sound(t.host[c.a])
		} else {
			valid = valid && t.sound(c.a)
		}
	}
	if !valid {
		w.undo(mark)
	}
	return valid
}
