package bitset

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSetsAgreeWithLists(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 500 {
		size := 64 * (1 + rng.IntN(5))
		set, member := New(size), make([]bool, size)
		for range rng.IntN(4) {
			from := rng.IntN(size)
			end := min(size, from+rng.IntN(150))
			set.AddRun(from, end)
			for i := from; i < end; i++ {
				member[i] = true
			}
		}
		var want, fromRuns []int
		span := set.Trim()
		for i, in := range member {
			if set.Has(i) != in || span.Has(i) != in {
				t.Fatalf("membership of %d is not %v", i, in)
			}
			if in {
				want = append(want, i)
			}
		}
		for from, end := range span.Runs() {
			if from > 0 && member[from-1] || end < size && member[end] {
				t.Fatalf("run %d to %d is not whole", from, end)
			}
			for i := from; i < end; i++ {
				fromRuns = append(fromRuns, i)
			}
		}
		if !slices.Equal(slices.Collect(span.All()), want) || !slices.Equal(fromRuns, want) || set.Count() != len(want) {
			t.Fatalf("members of %x are not %v", set, want)
		}
		one, i := New(size), rng.IntN(size)
		one.Add(i)
		if span.Meets(one) != member[i] || one.In(set) != member[i] {
			t.Fatalf("%d and %x", i, set)
		}
	}
}
