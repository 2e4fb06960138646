package graphsearch

import "github.com/relayplan/relayplan/internal/routing"

// lower gives a relay the depth that its next hops allow, if that is less, and passes it on.
func (m *mesh) lower(r int32) {
	depth := int32(far)
	if m.toBase[r] {
		depth = 1
	}
	for _, j := range m.next[r] {
		depth = min(depth, m.depth[j]+1)
	}
	if depth >= m.depth[r] || depth > m.hopLimit {
		return
	}
	m.depth[r] = depth
	m.queue = append(m.queue[:0], r)
	for head := 0; head < len(m.queue); head++ {
		j := m.queue[head]
		m.publish(j)
		for _, i := range m.previous[j] {
			if m.depth[i] > m.depth[j]+1 && m.depth[j] < m.hopLimit {
				m.depth[i] = m.depth[j] + 1
				m.queue = append(m.queue, i)
			}
		}
	}
}

// raise finds new depths for the relays whose shortest paths all led through one that is now off.
func (m *mesh) raise(r int32) {
	m.orphan(r)
	for _, i := range m.affected[1:] {
		m.lower(i)
	}
	for _, i := range m.affected {
		m.publish(i)
	}
}

// orphan takes the depth from r and from all whose shortest paths need it. It lists them in
// affected, and their old depths in before.
func (m *mesh) orphan(r int32) {
	m.affected, m.before = append(m.affected[:0], r), append(m.before[:0], m.depth[r])
	m.depth[r] = far
	for head := 0; head < len(m.affected); head++ {
		depth := m.before[head]
		for _, i := range m.previous[m.affected[head]] {
			if m.depth[i] == depth+1 && m.parent(i) == none {
				m.affected, m.before = append(m.affected, i), append(m.before, depth+1)
				m.depth[i] = far
			}
		}
	}
}

// parent is a next hop on a shortest path, or none.
func (m *mesh) parent(r int32) int32 {
	for _, j := range m.next[r] {
		if m.depth[j] == m.depth[r]-1 {
			return j
		}
	}
	return none
}

// severs reports whether r is the only way out for a fixed relay, or for a group's only relay.
// It changes nothing, and is much quicker than switching r off.
func (m *mesh) severs(r int32) bool {
	m.orphan(r)
	enclosed, needed := true, false
	for _, i := range m.affected[1:] {
		for _, j := range m.next[i] {
			enclosed = enclosed && m.depth[j] == far
		}
		needed = needed || i < m.fixed() || m.indispensable(i, 1)
	}
	for k, i := range m.affected {
		m.depth[i] = m.before[k]
	}
	return enclosed && needed
}

// indispensable reports whether one of a relay's groups has a path, and at most so many relays.
func (m *mesh) indispensable(r int32, relays int) bool {
	for _, group := range m.served.Of(m.node[r]) {
		if len(m.covering[group]) <= relays && m.live[group] > 0 {
			return true
		}
	}
	return false
}

// publish brings the sources up to date with a relay's depth.
func (m *mesh) publish(r int32) {
	dark := m.depth[r] == far
	if r >= m.fixed() {
		m.dark.put(r, dark && m.on[r])
	} else if source := m.groups() + r; dark != m.cutOff.has(source) {
		m.cutOff.put(source, dark)
		m.cutOffFixed += int(sign(dark))
	}
	hosting := m.depth[r] < m.hopLimit
	if hosting == m.hosting[r] {
		return
	}
	m.hosting[r] = hosting
	by := sign(hosting)
	for _, group := range m.served.Of(m.node[r]) {
		m.live[group] += by
		if m.live[group] == 0 || m.live[group] == by {
			m.cutOff.put(group, !hosting)
			m.cutOffWeight -= float64(by) * m.weight[group]
		}
	}
}

func sign(positive bool) int32 {
	if positive {
		return 1
	}
	return -1
}

// findFragile brings the gates and the fragile sources up to date, if survival is asked for.
func (m *mesh) findFragile() {
	if !m.stale || !m.p.Survive {
		return
	}
	m.stale = false
	m.gate = m.gates.Find(m.next, m.previous, m.toBase)
	m.fragile.clear()
	m.fragileFixed, m.fragileWeight = 0, 0
	for group, relays := range m.covering {
		if m.live[group] > 0 && routing.SoleGate(m.gate, relays) != none {
			m.fragile.put(int32(group), true)
			m.fragileWeight += m.weight[group]
		}
	}
	for r := range m.fixed() {
		if m.gate[r] != r && m.depth[r] != far {
			m.fragile.put(m.groups()+r, true)
			m.fragileFixed++
		}
	}
}

// linked reports whether a source has all the paths that it needs.
func (m *mesh) linked(source int32) bool {
	if source == none || m.cutOff.has(source) {
		return false
	}
	m.findFragile()
	return !m.fragile.has(source)
}

// unlinked is the weight of the groups that lack a path.
func (m *mesh) unlinked() float64 {
	m.findFragile()
	return m.cutOffWeight + m.fragileWeight
}

// lost is the weight of the groups' sensors that are not served.
func (m *mesh) lost() float64 {
	switch {
	case !m.budgeted():
		return 0
	case m.traffic != nil:
		return m.traffic.lost
	}
	return m.unlinked()
}
