package steiner

// marks is a set of small numbers that is emptied in constant time.
type marks struct {
	stamps []uint32
	now    uint32
}

func newMarks(n int32) *marks { return &marks{stamps: make([]uint32, n), now: 1} }

func (m *marks) has(v int32) bool { return m.stamps[v] == m.now }
func (m *marks) add(v int32)      { m.stamps[v] = m.now }

func (m *marks) clear() {
	m.now++
	if m.now == 0 {
		clear(m.stamps)
		m.now = 1
	}
}

// appendNew maps each item through image, and adds to the set and to list those that are
// neither negative nor in the set.
func (m *marks) appendNew(list, items, image []int32) []int32 {
	for _, item := range items {
		if v := image[item]; v >= 0 && !m.has(v) {
			m.add(v)
			list = append(list, v)
		}
	}
	return list
}

// unionFind holds disjoint sets of small numbers.
type unionFind []int32

func newUnionFind(n int32) unionFind {
	sets := make(unionFind, n)
	for v := range n {
		sets[v] = v
	}
	return sets
}

func (u unionFind) join(a, b int32) { u[u.find(a)] = u.find(b) }

func (u unionFind) find(v int32) int32 {
	for u[v] != v {
		u[v] = u[u[v]]
		v = u[v]
	}
	return v
}
