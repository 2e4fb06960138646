// Package pqueue is a priority queue: a binary heap that, unlike container/heap, neither
// boxes its values nor compares them through an interface.
package pqueue

// Queue yields values in order of their keys, least first. The zero value is empty.
type Queue[T any] struct{ entries []entry[T] }

type entry[T any] struct {
	key   float64
	value T
}

// Len is the number of values waiting.
func (q *Queue[T]) Len() int { return len(q.entries) }

// Clear empties the queue and keeps its memory.
func (q *Queue[T]) Clear() { q.entries = q.entries[:0] }

// Push adds a value.
func (q *Queue[T]) Push(key float64, value T) {
	item := entry[T]{key, value}
	q.entries = append(q.entries, item)
	heap, i := q.entries, len(q.entries)-1
	for i > 0 && key < heap[(i-1)/2].key {
		heap[i] = heap[(i-1)/2]
		i = (i - 1) / 2
	}
	heap[i] = item
}

// Pop removes the value of least key.
func (q *Queue[T]) Pop() (key float64, value T) {
	last := len(q.entries) - 1
	least, item := q.entries[0], q.entries[last]
	q.entries = q.entries[:last]
	if last > 0 {
		q.siftDown(0, item)
	}
	return least.key, least.value
}

// Rekey gives every value a new key.
func (q *Queue[T]) Rekey(key func(T) float64) {
	for k := range q.entries {
		q.entries[k].key = key(q.entries[k].value)
	}
	for i := len(q.entries)/2 - 1; i >= 0; i-- {
		q.siftDown(i, q.entries[i])
	}
}

// siftDown overwrites entry i with item, and restores the heap order below it.
func (q *Queue[T]) siftDown(i int, item entry[T]) {
	heap := q.entries
	for child := 2*i + 1; child < len(heap); child = 2*i + 1 {
		if child+1 < len(heap) && heap[child+1].key < heap[child].key {
			child++
		}
		if !(heap[child].key < item.key) {
			break
		}
		heap[i] = heap[child]
		i = child
	}
	heap[i] = item
}
