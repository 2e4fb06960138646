package chains

import "slices"

// table is a pool of items that remembers what they were at the last commit.
// The zero item is a vacant one.
type table[T any] struct {
	items []T
	// changed lists the items edited since the last commit, and was their old values.
	changed []id
	was     []T
	logged  []bool
	// vacant items may be reused; those removed join them only at a commit.
	vacant, added, removed []id
}

// edit returns item i for changing. The pointer lasts until the next add.
func (t *table[T]) edit(i id) *T {
	if !t.logged[i] {
		t.logged[i] = true
		t.changed, t.was = append(t.changed, i), append(t.was, t.items[i])
	}
	return &t.items[i]
}

func (t *table[T]) add(item T) id {
	if len(t.vacant) == 0 {
		var zero T
		t.vacant = append(t.vacant, id(len(t.items)))
		t.items, t.logged = append(t.items, zero), append(t.logged, false)
	}
	i := t.vacant[len(t.vacant)-1]
	t.vacant = t.vacant[:len(t.vacant)-1]
	t.added = append(t.added, i)
	*t.edit(i) = item
	return i
}

func (t *table[T]) remove(i id) {
	var zero T
	*t.edit(i) = zero
	t.removed = append(t.removed, i)
}

// copy returns a table of the same items that can only be read.
func (t *table[T]) copy() table[T] { return table[T]{items: slices.Clone(t.items)} }

func (t *table[T]) commit() {
	t.vacant = append(t.vacant, t.removed...)
	t.forget()
}

func (t *table[T]) rollBack() {
	for k, i := range t.changed {
		t.items[i] = t.was[k]
	}
	t.vacant = append(t.vacant, t.added...)
	t.forget()
}

func (t *table[T]) forget() {
	for _, i := range t.changed {
		t.logged[i] = false
	}
	t.changed, t.was, t.added, t.removed = t.changed[:0], t.was[:0], t.added[:0], t.removed[:0]
}

// marks is a set of small numbers that is emptied in constant time.
type marks struct {
	stamps []uint32
	now    uint32
}

// reset empties the set, and makes room for the numbers below n.
func (s *marks) reset(n int) {
	if n > len(s.stamps) {
		s.stamps = append(s.stamps, make([]uint32, n+n/4-len(s.stamps))...)
	}
	s.now++
	if s.now == 0 {
		clear(s.stamps)
		s.now = 1
	}
}

// add reports whether i is new to the set.
func (s *marks) add(i id) bool {
	fresh := s.stamps[i] != s.now
	s.stamps[i] = s.now
	return fresh
}

func (s *marks) drop(i id) { s.stamps[i] = 0 }

func (s *marks) has(i id) bool { return s.stamps[i] == s.now }
