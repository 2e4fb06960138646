package network

// OutLinks lists the indices of the links that leave each relay.
func (l *Layout) OutLinks() [][]int {
	counts := make([]int, len(l.Relays))
	for _, link := range l.Links {
		counts[link.From]++
	}
	out, all := make([][]int, len(l.Relays)), make([]int, len(l.Links))
	for i, n := range counts {
		out[i], all = all[:0:n], all[n:]
	}
	for k, link := range l.Links {
		out[link.From] = append(out[link.From], k)
	}
	return out
}

// Downstream orders the relays so that every link leads to a later one, and
// returns OutLinks too.
func (l *Layout) Downstream() (order []int, out [][]int) {
	out = l.OutLinks()
	senders := make([]int, len(l.Relays))
	for _, link := range l.Links {
		if link.To != Base {
			senders[link.To]++
		}
	}
	order = make([]int, 0, len(l.Relays))
	for i, n := range senders {
		if n == 0 {
			order = append(order, i)
		}
	}
	for head := 0; head < len(order); head++ {
		for _, k := range out[order[head]] {
			if j := l.Links[k].To; j != Base {
				senders[j]--
				if senders[j] == 0 {
					order = append(order, j)
				}
			}
		}
	}
	return order, out
}

// Reflow sends p's traffic over l's links, sharing out each relay's workload in
// proportion to the positive flows that the links have now.
func (p *Problem) Reflow(l *Layout) {
	work := p.Loads(l)
	order, out := l.Downstream()
	for _, i := range order {
		total := 0.0
		for _, k := range out[i] {
			total += l.Links[k].Flow
		}
		for _, k := range out[i] {
			link := &l.Links[k]
			link.Flow *= work[i] / total
			if len(out[i]) == 1 {
				link.Flow = work[i]
			}
			if link.To != Base {
				work[link.To] += link.Flow
			}
		}
	}
}
