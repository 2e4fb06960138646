package chains

// polish reshapes the junctions whose chains or sensors have changed. If the
// move will be kept, it also carries slack toward the base, where it can add up.
func (w *annealer) polish(allowed float64) {
	w.waiting = w.waiting[:0]
	w.chosen.reset(len(w.nodes.items))
	note := func(v id) {
		if w.node(v).kind == junction && w.chosen.add(v) {
			w.waiting = append(w.waiting, v)
		}
	}
	for k, e := range w.chains.changed {
		if now, was := w.chain(e), &w.chains.was[k]; now.hops != was.hops || now.from != was.from || now.to != was.to {
			note(now.from)
			note(now.to)
			note(was.from)
			note(was.to)
		}
	}
	for k, v := range w.nodes.changed {
		if w.node(v).load != w.nodes.was[k].load {
			note(v)
		}
	}
	w.gaps = w.gaps[:0]
	for _, v := range w.waiting {
		w.gaps = append(w.gaps, -w.node(v).at.Norm())
	}
	sortBy(w.waiting, w.gaps)
	for _, v := range w.waiting {
		w.rebalance(v)
	}
	w.chosen.reset(len(w.chains.items))
	for _, v := range w.waiting {
		w.near = w.ends(w.near[:0], v)
		for _, e := range w.near {
			if r := w.chain(e); w.chosen.add(e) && r.hops > 1 && w.length(e)*w.perHop-float64(r.hops-1) < tightenBelow {
				w.shorten(e)
			}
		}
	}
	if float64(w.change()) > allowed {
		return
	}
	w.chosen.reset(len(w.nodes.items))
	for _, v := range w.waiting {
		for k := 0; k < slackCarry && w.node(v).kind == junction && w.chosen.add(v); k++ {
			e := w.mainOut(v)
			w.draw(v, e, carryDepth)
			v = w.chain(e).to
		}
	}
}

// trade adds a hop to a chain, and tries to take hops out of the chains around it.
func (w *annealer) trade() {
	v := w.randomNode()
	w.stack = w.ends(w.stack[:0], v)
	eased := w.stack[w.rng.IntN(len(w.stack))]
	w.chains.edit(eased).hops++
	w.near = w.near[:0]
	w.chosen.reset(len(w.nodes.items))
	reach := func(e id) {
		for _, v := range [2]id{w.chain(e).from, w.chain(e).to} {
			if w.node(v).kind == junction && w.chosen.add(v) {
				w.near = w.ends(w.near, v)
			}
		}
	}
	reach(eased)
	for k := 0; k < len(w.near) && k < tradeCount; k++ {
		reach(w.near[k])
	}
	w.rng.Shuffle(len(w.near), func(i, j int) { w.near[i], w.near[j] = w.near[j], w.near[i] })
	w.chosen.reset(len(w.chains.items))
	w.chosen.add(eased)
	for _, e := range w.near {
		if w.chosen.add(e) && w.chain(e).hops > 1 {
			w.shorten(e)
		}
	}
	for _, v := range w.nodes.changed {
		w.place(v, w.node(v).at)
	}
	w.chain(eased).hops = w.hopsFor(w.length(eased))
}
