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
