package routing

import "slices"

// Gates finds each relay's gate: its dominator nearest to the bases, which is the last relay
// that all its paths share. A relay is its own gate if it survives the failure of any other.
// The zero value is ready, and reuses its memory.
type Gates struct {
	gate, parent, queue, stack []int32
}

// Find returns each relay's gate, or -1 for one without a path. The result holds until the next call.
//
// Relays start with the gate of their parent in a breadth-first tree. One that can also send to
// a relay of another gate has two disjoint paths, and becomes the gate of its subtree.
func (d *Gates) Find(next, previous [][]int32, toBase []bool) []int32 {
	n := len(toBase)
	d.gate, d.parent, d.queue = slices.Grow(d.gate[:0], n)[:n], slices.Grow(d.parent[:0], n)[:n], d.queue[:0]
	gate := d.gate
	for i, direct := range toBase {
		gate[i], d.parent[i] = none, none
		if direct {
			gate[i] = int32(i)
			d.queue = append(d.queue, int32(i))
		}
	}
	for head := 0; head < len(d.queue); head++ {
		j := d.queue[head]
		if gate[j] != j && d.branches(next[j], gate[j]) {
			gate[j] = j
		}
		for _, i := range previous[j] {
			if gate[i] == none {
				gate[i], d.parent[i] = gate[j], j
				d.queue = append(d.queue, i)
			}
		}
	}
	for len(d.queue) > 0 {
		i := d.queue[len(d.queue)-1]
		d.queue = d.queue[:len(d.queue)-1]
		if gate[i] != i && d.branches(next[i], gate[i]) {
			d.promote(i, previous)
		}
	}
	return gate
}

// branches reports whether one of the relays has another gate than own.
func (d *Gates) branches(relays []int32, own int32) bool {
	for _, j := range relays {
		if d.gate[j] != own && d.gate[j] != none {
			return true
		}
	}
	return false
}

// promote makes a relay the gate of its subtree, and queues those that send into it.
func (d *Gates) promote(root int32, previous [][]int32) {
	old := d.gate[root]
	d.gate[root] = root
	d.stack = append(d.stack[:0], root)
	for len(d.stack) > 0 {
		j := d.stack[len(d.stack)-1]
		d.stack = d.stack[:len(d.stack)-1]
		for _, i := range previous[j] {
			if d.gate[i] == i || d.gate[i] == root {
				continue
			}
			if d.parent[i] == j && d.gate[i] == old {
				d.gate[i] = root
				d.stack = append(d.stack, i)
			}
			d.queue = append(d.queue, i)
		}
	}
}

// SoleGate returns the gate that all of a sensor's relays with a path share, or -1 if they
// have several or none.
func SoleGate(gate, hosts []int32) int32 {
	only := int32(none)
	for _, i := range hosts {
		if only == none {
			only = gate[i]
		} else if gate[i] != none && gate[i] != only {
			return none
		}
	}
	return only
}
