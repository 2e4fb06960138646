package chains

// router moves traffic through a mesh, along paths of its residual graph. Each
// node has two sides there: traffic arrives at one and leaves from the other.
type router struct {
	*mesh
	visited marks
	// arcsLeft is the backward arcs that augment may still follow.
	arcsLeft int
}

func arrival(v id) id   { return 2 * v }
func departure(v id) id { return 2*v + 1 }

// withdraw takes an amount out of what v passes on, all the way to the base.
func (m *mesh) withdraw(v id, amount int64) {
	for v != base {
		n := m.nodes.edit(v)
		held := min(amount, n.excess)
		n.work, n.excess, amount = n.work-amount, n.excess-held, amount-held
		for amount > 0 {
			e := m.leastFlowOut(v)
			to, part := m.chain(e).to, min(amount, m.chain(e).flow)
			m.reduceFlow(e, part)
			if part == amount {
				v = to
				break
			}
			m.withdraw(to, part)
			amount -= part
		}
		if amount == 0 {
			return
		}
	}
}

func (m *mesh) leastFlowOut(v id) id {
	best := none
	for e := m.node(v).out; e != none; e = m.chain(e).nextOut {
		if flow := m.chain(e).flow; flow > 0 && (best == none || flow < m.chain(best).flow) {
			best = e
		}
	}
	return best
}

// reduceFlow takes flow off a chain, and removes the chain when it is empty.
func (m *mesh) reduceFlow(e id, amount int64) {
	r := m.chains.edit(e)
	r.flow -= amount
	if r.flow == 0 && !m.keepEmpty {
		m.removeChain(e)
	}
}

// cut removes a chain. Its flow becomes excess at its tail.
func (m *mesh) cut(e id) {
	r := *m.chain(e)
	m.removeChain(e)
	m.node(r.from).excess += r.flow
	m.withdraw(r.to, r.flow)
}

// spare is what more fits where used is taken, for a source with want left.
func (m *mesh) spare(used, want int64) int64 {
	if used+want <= m.capacity+m.overrun {
		return want
	}
	return m.capacity - used
}

// room is how much of want can get from a side to the base without chain closed.
// It is exact where the chains form no loop, and otherwise may be too low.
func (r *router) room(side, closed id, want int64) int64 {
	r.visited.reset(2 * len(r.nodes.items))
	return r.spread(side, closed, want, backArcs)
}

func (r *router) spread(side, closed id, want int64, back int) (got int64) {
	v := side / 2
	if v == base {
		return want
	}
	if !r.visited.add(side) {
		return 0
	}
	n := r.node(v)
	if side == departure(v) {
		for e := n.out; e != none && got < want; e = r.chain(e).nextOut {
			if e != closed {
				got += r.spread(arrival(r.chain(e).to), closed, want-got, back)
			}
		}
		if got < want && back > 0 && n.in != none {
			got += r.spread(arrival(v), closed, want-got, back)
		}
		return got
	}
	if spare := r.spare(n.work, want); spare > 0 {
		got = r.spread(departure(v), closed, spare, back)
	}
	for e := n.in; e != none && got < want && back > 0; e = r.chain(e).nextIn {
		if e != closed {
			got += r.spread(departure(r.chain(e).from), closed, min(want-got, r.chain(e).flow), back-1)
		}
	}
	return got
}

// augment sends up to want from a side to the base along one path, none of whose
// arcs takes less than least, and returns the amount.
func (r *router) augment(side id, least, want int64) int64 {
	v := side / 2
	if v == base {
		return want
	}
	if want < least || !r.visited.add(side) {
		return 0
	}
	n := r.node(v)
	if side == departure(v) {
		for e := n.out; e != none; e = r.chain(e).nextOut {
			if got := r.augment(arrival(r.chain(e).to), least, want); got > 0 {
				r.chains.edit(e).flow += got
				return got
			}
		}
		got := r.augment(arrival(v), least, want)
		if got > 0 {
			r.nodes.edit(v).work -= got
		}
		return got
	}
	if got := r.augment(departure(v), least, r.spare(n.work, want)); got > 0 {
		r.nodes.edit(v).work += got
		return got
	}
	for e := n.in; e != none && r.arcsLeft > 0; e = r.chain(e).nextIn {
		r.arcsLeft--
		if got := r.augment(departure(r.chain(e).from), least, min(want, r.chain(e).flow)); got > 0 {
			r.reduceFlow(e, got)
			return got
		}
	}
	return 0
}

// drain passes on as much of v's excess as a few short searches find room for.
func (r *router) drain(v id) {
	for paths := 0; paths < mostPaths && r.node(v).excess > 0 && r.node(v).out != none; paths++ {
		want := r.node(v).excess
		r.visited.reset(2 * len(r.nodes.items))
		r.arcsLeft = augmentArcs
		amount := r.augment(departure(v), min(want, r.overrun+1), want)
		if amount == 0 {
			return
		}
		r.nodes.edit(v).excess -= amount
	}
}

// feeds reports whether traffic flows from a to b, or they are one node.
func (r *router) feeds(a, b id) bool {
	if a == b || r.node(b).in == none {
		return a == b
	}
	r.visited.reset(len(r.nodes.items))
	return r.leadsTo(a, b)
}

func (r *router) leadsTo(a, b id) bool {
	for e := r.node(a).out; e != none; e = r.chain(e).nextOut {
		if to := r.chain(e).to; to == b || r.visited.add(to) && r.leadsTo(to, b) {
			return true
		}
	}
	return false
}

// cancelCycles takes away all flow that goes round through chain e.
func (r *router) cancelCycles(e id) {
	for r.chain(e).hops > 0 {
		closing := *r.chain(e)
		r.visited.reset(len(r.nodes.items))
		amount := r.unwind(closing.to, closing.from, closing.flow)
		if amount == 0 {
			return
		}
		r.reduceFlow(e, amount)
	}
}

// unwind takes up to most off one path from a to b, ends included, and returns the amount.
func (r *router) unwind(a, b id, most int64) (amount int64) {
	if a == b {
		amount = most
	}
	for e := r.node(a).out; e != none && amount == 0; {
		next := *r.chain(e)
		if r.visited.add(next.to) {
			amount = r.unwind(next.to, b, min(most, next.flow))
			if amount > 0 {
				r.reduceFlow(e, amount)
			}
		}
		e = next.nextOut
	}
	if amount > 0 {
		r.nodes.edit(a).work -= amount
	}
	return amount
}
