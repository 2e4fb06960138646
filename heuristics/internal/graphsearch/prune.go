package graphsearch

// prune takes away the relays that the changes since a mark have made needless, and tries
// cheaper kinds for those that stay. Old relays go first, so that a move of no gain still moves.
func (w *walker) prune(mark int) {
	w.suspects.clear()
	w.picked = w.picked[:0]
	for _, c := range w.journal[mark:] {
		if c.action == opened && w.on[c.a] {
			w.picked = append(w.picked, c.a)
		}
		if c.action == opened || c.action == closed {
			w.suspectAround(c.a)
		}
	}
	for _, r := range w.dark.items {
		w.suspects.put(r, true)
	}
	for _, r := range w.picked {
		w.suspects.put(r, false)
	}
	w.dismiss()
	for _, r := range w.picked {
		w.suspects.put(r, true)
	}
	w.dismiss()
}

// suspectAround lists the added relays that share a link or a group with r.
func (w *walker) suspectAround(r int32) {
	suspect := func(relays []int32) {
		for _, i := range relays {
			if i >= w.fixed() && w.on[i] {
				w.suspects.put(i, true)
			}
		}
	}
	suspect(w.next[r])
	suspect(w.previous[r])
	if w.on[r] {
		for _, group := range w.served.Of(w.node[r]) {
			suspect(w.covering[group])
		}
	}
}

// dismiss tries to do without each suspect, and suspects the neighbours of those that go.
func (w *walker) dismiss() {
	for tries := 1; len(w.suspects.items) > 0; tries++ {
		if tries%16 == 0 && w.hurried() {
			w.suspects.clear()
			return
		}
		r := w.any(w.suspects.items)
		w.suspects.put(r, false)
		switch {
		case !w.on[r]:
		case !w.plainlyNeeded(r) && w.exchange(r, none):
			w.suspectAround(r)
		case len(w.kinds) > 1:
			w.downgrade(r)
		}
	}
}

func (w *walker) plainlyNeeded(r int32) bool {
	if w.p.Survive {
		return !w.budgeted() && w.indispensable(r, 2)
	}
	return w.depth[r] != far && (w.indispensable(r, 1) || w.severs(r))
}

// downgrade replaces a relay with a cheaper kind, if one will do.
func (w *walker) downgrade(r int32) {
	old := w.node[r]
	for v, end := w.g.SiteNodes(int(w.g.Nodes[old].Site)); v < end && w.on[r]; v++ {
		if w.g.Nodes[v].Cost < w.g.Nodes[old].Cost && w.mightReplace(r, v) {
			w.exchange(r, v)
		}
	}
}

// mightReplace is a quick test that a node has a way onward, and room for a relay's traffic.
func (w *walker) mightReplace(r, v int32) bool {
	if t := w.traffic; t != nil && t.spare(v, t.sent[r], 0) < 0 && w.rng.IntN(4) > 0 {
		return false
	}
	for _, j := range w.near[v] {
		if w.on[j] && j != r && w.depth[j] <= w.depth[r] {
			return true
		}
	}
	return w.g.ToBase[v]
}

// exchange replaces a relay with one on a node, or with none, unless any sensor would lose by it.
func (w *walker) exchange(r, v int32) bool {
	mark, cutOff := len(w.journal), len(w.cutOff.items)
	fixed, weight := w.cutOffFixed, 0.0
	if w.budgeted() {
		weight = w.unlinked()
	}
	if v != none {
		w.open(v)
	}
	w.disconnect(r)
	kept := len(w.cutOff.items) <= cutOff && w.cutOffFixed <= fixed && !w.exposed() && (!w.budgeted() || w.unlinked() <= weight+1e-12*w.total)
	if kept && w.traffic != nil {
		kept = w.reroute(r)
	}
	if !kept {
		w.undo(mark)
	}
	return kept
}

// reroute finds other ways for the sensors and the traffic of a relay that is off, and buys nothing.
func (w *walker) reroute(r int32) bool {
	t := w.traffic
	w.wanted = append(w.wanted[:0], t.sensors[r]...)
	t.release(r)
	for _, s := range w.wanted {
		if !w.seat(s, -infinity) {
			return false
		}
	}
	return w.drain(-infinity) && (!w.budgeted() || !w.p.Survive && !w.hopLimited() || w.allLinked())
}

// drain sends on every excess, while the cost stays within a limit.
func (w *walker) drain(limit float64) bool {
	t := w.traffic
	for steps := 20 + 8*len(t.holding.items) + len(w.p.Sensors); len(t.holding.items) > 0; steps-- {
		if steps == 0 || !w.carry(w.any(t.holding.items), limit-w.cost) {
			return false
		}
	}
	t.repay()
	return true
}

// allLinked reports whether every sensor with a relay has all the paths that it needs.
func (w *walker) allLinked() bool {
	for s, r := range w.traffic.host {
		if r != none && !w.linked(w.groupOf[s]) {
			return false
		}
	}
	return true
}
