package flow

// maxFlow finds a maximum flow by Dinic's method. Capacities may be infinite, so
// long as no path from source to sink has only such arcs.
type maxFlow struct {
	arcs  []arc // arc k^1 is the reverse of arc k
	first []int // each node's last added arc, or -1
	// dust is the most residual capacity that still counts as none.
	dust float64

	level, current []int
}

type arc struct {
	to, next int
	room     float64
}

func newMaxFlow(nodes int, dust float64) *maxFlow {
	m := &maxFlow{first: make([]int, nodes), level: make([]int, nodes), current: make([]int, nodes), dust: dust}
	for v := range m.first {
		m.first[v] = -1
	}
	return m
}

// add makes an arc and returns its index.
func (m *maxFlow) add(from, to int, capacity float64) int {
	k := len(m.arcs)
	m.arcs = append(m.arcs, arc{to, m.first[from], capacity}, arc{from, m.first[to], 0})
	m.first[from], m.first[to] = k, k+1
	return k
}

// flow is what arc k carries.
func (m *maxFlow) flow(k int) float64 { return m.arcs[k^1].room }

// run adds as much flow as fits, up to limit, and returns that amount.
func (m *maxFlow) run(source, sink int, limit float64) float64 {
	total := 0.0
	for limit-total > m.dust && m.layer(source, sink) {
		copy(m.current, m.first)
		total += m.push(source, sink, limit-total)
	}
	return total
}

// layer sets each node's level to its distance from the sink in the residual
// graph, and reports whether the source has one.
func (m *maxFlow) layer(source, sink int) bool {
	for v := range m.level {
		m.level[v] = -1
	}
	m.level[sink] = 0
	queue := append(m.current[:0], sink)
	for head := 0; head < len(queue); head++ {
		v := queue[head]
		for k := m.first[v]; k >= 0 && v != source; k = m.arcs[k].next {
			if u := m.arcs[k].to; m.level[u] < 0 && m.arcs[k^1].room > m.dust {
				m.level[u] = m.level[v] + 1
				queue = append(queue, u)
			}
		}
	}
	return m.level[source] >= 0
}

// push sends up to amount from v down the levels. The source may send to any
// level, which saves a round for each distance at which traffic starts.
func (m *maxFlow) push(v, sink int, amount float64) float64 {
	total := 0.0
	for k := m.first[v]; k >= 0 && amount-total > m.dust; k = m.arcs[k].next {
		if a := &m.arcs[k]; a.room > m.dust && m.level[a.to] >= 0 {
			total += m.move(k, m.descend(a.to, v, sink, min(a.room, amount-total)))
		}
	}
	return total
}

func (m *maxFlow) descend(v, source, sink int, amount float64) float64 {
	if v == sink {
		return amount
	}
	total := 0.0
	for ; m.current[v] >= 0; m.current[v] = m.arcs[m.current[v]].next {
		k := m.current[v]
		if a := &m.arcs[k]; a.room > m.dust && a.to != source && m.level[a.to] == m.level[v]-1 {
			total += m.move(k, m.descend(a.to, source, sink, min(a.room, amount-total)))
			if amount-total <= m.dust {
				break
			}
		}
	}
	return total
}

func (m *maxFlow) move(k int, amount float64) float64 {
	m.arcs[k].room -= amount
	m.arcs[k^1].room += amount
	return amount
}
