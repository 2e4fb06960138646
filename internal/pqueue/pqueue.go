// Package pqueue is a priority queue on container/heap that does not box its values.
package pqueue

import "container/heap"

// Queue yields values in order of their keys, least first. The zero value is empty.
type Queue[T any] struct{ entries entries[T] }

type entry[T any] struct {
	key   float64
	value T
}

type entries[T any] []entry[T]

func (e entries[T]) Len() int           { return len(e) }
func (e entries[T]) Less(i, j int) bool { return e[i].key < e[j].key }
func (e entries[T]) Swap(i, j int)      { e[i], e[j] = e[j], e[i] }

// Push and Pop only move the end. Queue writes and reads the entry there itself.
func (e *entries[T]) Push(any) { *e = (*e)[:len(*e)+1] }

func (e *entries[T]) Pop() any {
	*e = (*e)[:len(*e)-1]
	return nil
}

// Len is the number of values waiting.
func (q *Queue[T]) Len() int { return len(q.entries) }

// Clear empties the queue and keeps its memory.
func (q *Queue[T]) Clear() { q.entries = q.entries[:0] }

// Push adds a value.
func (q *Queue[T]) Push(key float64, value T) {
	q.entries = append(q.entries, entry[T]{key, value})[:len(q.entries)]
	heap.Push(&q.entries, nil)
}

// Pop removes the value of least key.
func (q *Queue[T]) Pop() (key float64, value T) {
	least := q.entries[0]
	heap.Pop(&q.entries)
	return least.key, least.value
}

// Rekey gives every value a new key.
func (q *Queue[T]) Rekey(key func(T) float64) {
	for k := range q.entries {
		q.entries[k].key = key(q.entries[k].value)
	}
	heap.Init(&q.entries)
}
