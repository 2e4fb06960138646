package plane

import (
	"math"
	"math/bits"
	"slices"

	"github.com/relayplan/relayplan/internal/bitset"
	"github.com/relayplan/relayplan/internal/buffer"
)

// flowTolerance is a flow too small to matter, in relay capacities.
const flowTolerance = 1e-9

// support is the sources and the cells that a solution uses, with a flow over
// them that can be raised and taken back. Once its slices have grown it allocates
// nothing. Node v has an entrance 2v and an exit 2v+1, with its capacity between.
type support struct {
	// places gives each node's place in the graph; the sources come first.
	places            []int
	capacity, through []float64
	toBase            []bool
	// next and senders are matrices of bits, and flow one of numbers.
	next, senders bitset.Set
	flow          []float64
	words         int
	log           []change

	// entered and left hold the nodes whose entrance and exit the last search reached.
	entered, left bitset.Set
	parent, queue []int32
	// steps counts the work of all searches.
	steps int
}

// change is a flow's earlier value: on a link, or through a node if from is to.
type change struct {
	from, to int32
	was      float64
}

// load makes f the support of a solution, with no flow.
func (f *support) load(g *graph, solution []basicColumn) {
	f.undo(0)
	f.places = append(f.places[:0], g.sources...)
	f.capacity = f.capacity[:0]
	for _, v := range g.sources {
		f.capacity = append(f.capacity, 1)
		if g.places[v].kind == sensor {
			f.capacity[len(f.capacity)-1] = math.Inf(1)
		}
	}
	for _, b := range solution {
		if b.value > primalTolerance {
			f.places, f.capacity = append(f.places, b.column), append(f.capacity, b.value)
		}
	}
	n := len(f.places)
	f.words = (n + 63) / 64
	if len(f.flow) < n*n {
		f.flow = make([]float64, 2*n*n)
	}
	f.through, f.toBase, f.parent = buffer.Zeroed(f.through, n), buffer.Zeroed(f.toBase, n), buffer.Zeroed(f.parent, 2*n)
	f.next, f.senders = buffer.Zeroed(f.next, n*f.words), buffer.Zeroed(f.senders, n*f.words)
	f.entered, f.left = buffer.Zeroed(f.entered, f.words), buffer.Zeroed(f.left, f.words)
	for a, v := range f.places {
		f.toBase[a] = g.toBase.Has(v)
		next := f.line(f.next, a)
		for b, w := range f.places {
			if g.next[v].Has(w) {
				next.Add(b)
			}
		}
	}
}

func (f *support) line(matrix bitset.Set, v int) bitset.Set { return matrix[v*f.words : (v+1)*f.words] }

// amount is the flow on a link, or through a node if from is to.
func (f *support) amount(from, to int) *float64 {
	if from == to {
		return &f.through[from]
	}
	return &f.flow[from*len(f.places)+to]
}

func (f *support) set(from, to int, value float64) {
	*f.amount(from, to) = value
	if value > flowTolerance && from != to {
		f.line(f.senders, to).Add(from)
	} else {
		f.line(f.senders, to).Remove(from)
	}
}

// undo takes back all but the first keep changes.
func (f *support) undo(keep int) {
	for _, c := range slices.Backward(f.log[keep:]) {
		f.set(int(c.from), int(c.to), c.was)
	}
	f.log = f.log[:keep]
}

// push sends up to want from the given entrances and exits to the base along shortest
// augmenting paths (Edmonds–Karp), and returns how much it sent. If that is less, entered
// and left show the minimum cut.
func (f *support) push(starts []int32, want float64) float64 {
	sent := 0.0
	for sent < want-flowTolerance {
		end := f.search(starts)
		if end < 0 {
			break
		}
		room := want - sent
		for at := end; f.parent[at] >= 0; at = f.parent[at] {
			if before := f.parent[at]; at&1 == 1 && before>>1 == at>>1 {
				room = min(room, f.capacity[at>>1]-f.through[at>>1])
			} else if at&1 == 1 || before>>1 == at>>1 {
				room = min(room, *f.amount(int(at>>1), int(before>>1)))
			}
		}
		for at := end; f.parent[at] >= 0; at = f.parent[at] {
			from, to, more := f.parent[at]>>1, at>>1, room
			if (at&1 == 1) != (from == to) {
				from, to, more = to, from, -room
			}
			was := *f.amount(int(from), int(to))
			f.log = append(f.log, change{from, to, was})
			f.set(int(from), int(to), was+more)
		}
		sent += room
	}
	return sent
}

// search finds a shortest path with room, and returns the exit from which it
// reaches the base, or -1.
func (f *support) search(starts []int32) int32 {
	clear(f.entered)
	clear(f.left)
	queue := f.queue[:0]
	for _, at := range starts {
		queue = append(queue, at)
		f.parent[at] = -1
		if at&1 == 1 {
			f.left.Add(int(at >> 1))
		} else {
			f.entered.Add(int(at >> 1))
		}
	}
	end := int32(-1)
	for head := 0; head < len(queue); head++ {
		at := queue[head]
		v := int(at >> 1)
		onward, seen, across := f.line(f.senders, v), f.left, f.capacity[v]-f.through[v] > flowTolerance
		if at&1 == 1 {
			if f.toBase[v] {
				end = at
				break
			}
			onward, seen, across = f.line(f.next, v), f.entered, f.through[v] > flowTolerance
		}
		if across && !seen.Has(v) {
			seen.Add(v)
			queue = append(queue, at^1)
			f.parent[at^1] = at
		}
		for k, w := range onward {
			w &^= seen[k]
			for seen[k] |= w; w != 0; w &= w - 1 {
				to := int32(k<<6+bits.TrailingZeros64(w))<<1 | ^at&1
				queue = append(queue, to)
				f.parent[to] = at
			}
		}
	}
	f.queue, f.steps = queue, f.steps+len(queue)
	return end
}
