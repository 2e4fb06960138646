package graphsearch

// above counts the hops of the longest route from a source to a relay. It is zero without a hop limit.
func (t *traffic) above(r int32) int32 {
	if !t.hopLimited() {
		return 0
	}
	if t.up[r].search != t.stamp {
		hops := int32(min(1, len(t.sensors[r])))
		for _, i := range t.senders[r] {
			hops = max(hops, t.above(i)+1)
		}
		t.up[r] = visit{t.stamp, hops}
	}
	return t.up[r].hops
}

// below counts the hops of the longest route from a relay. It is zero without a hop limit.
func (t *traffic) below(r int32) int32 {
	if r == base || !t.hopLimited() {
		return 0
	}
	if t.down[r].search != t.stamp {
		hops := int32(0)
		for _, a := range t.out[r] {
			hops = max(hops, t.below(a.to)+1)
		}
		t.down[r] = visit{t.stamp, hops}
	}
	return t.down[r].hops
}

// cancelCycles takes away all traffic that comes back to a relay after leaving it by a link.
func (t *traffic) cancelCycles(from, to int32) {
	for to != base && t.flow(from, to) > 0 {
		t.stamp++
		t.trail = t.trail[:0]
		if !t.leads(to, from) {
			return
		}
		t.trail = append(t.trail, from) // which now runs backwards round the cycle
		least := int64(unlimited)
		for k := range len(t.trail) - 1 {
			least = min(least, t.flow(t.trail[k+1], t.trail[k]))
		}
		for k := range len(t.trail) - 1 {
			t.shift(t.trail[k+1], t.trail[k], -least)
		}
	}
}

// leads reports whether links lead from one relay to another, and appends the way backwards to the trail.
func (t *traffic) leads(r, goal int32) bool {
	if r == base || t.down[r].search == t.stamp {
		return false
	}
	t.down[r].search = t.stamp
	found := r == goal
	for k := 0; k < len(t.out[r]) && !found; k++ {
		found = t.leads(t.out[r][k].to, goal)
	}
	if found {
		t.trail = append(t.trail, r)
	}
	return found
}

// sound reports whether a relay keeps its limits, and its routes the hop limit.
func (t *traffic) sound(r int32) bool {
	v := t.node[r]
	h := t.kind(v)
	return t.spare(v, t.sent[r], 0) == 0 && len(t.sensors[r]) <= h.MaxSensors &&
		(!h.Adaptive() || t.drawn(r) <= 1+2*batterySlack) && t.above(r)+t.below(r) <= t.hopLimit
}

// asked is the traffic that a label carries, and the least of it that a step must take.
func (f *finder) asked(l *label) (want, need int64) {
	if l.lump > 0 {
		return l.lump, l.lump
	}
	return l.room, f.need
}

// sendable is how much of a label's traffic its battery can send at a drain, or zero if too little.
func (t *traffic) sendable(f *finder, k int32, drain float64) int64 {
	l := &f.labels[k]
	want, need := f.asked(l)
	if drain == 0 {
		return want
	}
	if l.stop == beyondRelay {
		l = &f.labels[l.parent]
	}
	left := 1.0
	if l.stop == atOutput {
		left -= t.drawn(l.id)
		if from := f.labels[l.parent]; from.id != l.id { // it no longer sends to that one
			drain -= t.drain(t.node[l.id], t.node[from.id])
		}
	} else if l.other != none {
		left -= float64(t.sent[l.other]) * drain
	}
	if float64(want)*drain <= left+batterySlack {
		return want
	}
	if most := int64(max(0, left) / drain); most >= need {
		return most
	}
	return 0
}

// shortfall is the factor by which a new relay is dearer for taking only part of a label's traffic.
// It is +Inf if that is too little.
func (t *traffic) shortfall(f *finder, l *label) float64 {
	want, need := f.asked(l)
	load := int64(0)
	if l.other != none {
		load = t.sent[l.other]
		seats := len(t.sensors[l.other])
		if f.labels[l.parent].stop == atSeats {
			seats++
		}
		if seats > t.kind(l.id).MaxSensors {
			return infinity
		}
	}
	room := t.spare(l.id, load, want)
	if room < need {
		return infinity
	}
	return min(3, float64(want)/float64(room))
}
