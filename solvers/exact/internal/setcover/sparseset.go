package setcover

import "math/rand/v2"

// sparseSet is a set of small numbers with constant-time changes and random access.
type sparseSet struct {
	items, place []int32
}

func newSparseSet(n int) sparseSet { return sparseSet{place: make([]int32, n)} }

func (b *sparseSet) add(v int32) {
	b.place[v] = int32(len(b.items))
	b.items = append(b.items, v)
}

func (b *sparseSet) remove(v int32) {
	last := b.items[len(b.items)-1]
	b.items[b.place[v]], b.place[last] = last, b.place[v]
	b.items = b.items[:len(b.items)-1]
}

func (b *sparseSet) any(random *rand.Rand) int32 { return b.items[random.IntN(len(b.items))] }
