package pqueue

import (
	"math/rand/v2"
	"testing"
)

func TestValuesLeaveInOrder(t *testing.T) {
	var q Queue[int]
	for _, v := range rand.New(rand.NewPCG(1, 1)).Perm(100) {
		q.Push(float64(v), v)
	}
	for want := range 50 {
		if key, v := q.Pop(); v != want || key != float64(want) {
			t.Fatalf("got %d at %g, want %d", v, key, want)
		}
	}
	q.Rekey(func(v int) float64 { return -float64(v) })
	if _, v := q.Pop(); v != 99 || q.Len() != 49 {
		t.Errorf("got %d, with %d left", v, q.Len())
	}
}
