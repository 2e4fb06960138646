package sitegraph

// Lists holds lists of numbers in compressed sparse rows. The zero value is empty.
type Lists struct {
	ends, items []int32
}

// Len counts the lists.
func (l *Lists) Len() int { return len(l.ends) }

// Size counts the items of all lists.
func (l *Lists) Size() int { return len(l.items) }

// Start is the position of a list's first item among all items, which numbers the arcs.
func (l *Lists) Start(i int32) int32 {
	if i == 0 {
		return 0
	}
	return l.ends[i-1]
}

// Of returns a list, which must not be changed. Those of a Graph are in ascending order.
func (l *Lists) Of(i int32) []int32 { return l.items[l.Start(i):l.ends[i]:l.ends[i]] }

// Append adds a copy of a list.
func (l *Lists) Append(list []int32) {
	l.items = append(l.items, list...)
	l.ends = append(l.ends, int32(len(l.items)))
}

// Transpose lists, for each number below n, the lists that hold it, in ascending order.
func (l *Lists) Transpose(n int) Lists {
	t := Lists{ends: make([]int32, n), items: make([]int32, len(l.items))}
	for _, item := range l.items {
		t.ends[item]++
	}
	start := int32(0)
	for i, count := range t.ends {
		t.ends[i] = start
		start += count
	}
	for i := range int32(len(l.ends)) {
		for _, item := range l.Of(i) {
			t.items[t.ends[item]] = i
			t.ends[item]++
		}
	}
	return t
}
