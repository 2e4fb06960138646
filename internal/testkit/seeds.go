package testkit

import "iter"

// Seeds yields 0 to n-1, or a fixed quarter of them under the race detector,
// which slows a test about fivefold. The quarter is spread by the golden ratio,
// so that it meets every case that a test picks by a seed's bits or remainder.
func Seeds[T int | uint64](n T) iter.Seq[T] {
	return func(yield func(T) bool) {
		for seed := T(0); seed < n; seed++ {
			if (!race || uint32(seed)*0x9E3779B9 < 1<<30) && !yield(seed) {
				return
			}
		}
	}
}

// Scaled turns a count that all seeds must reach into one for those that Seeds
// yields: a fifth, since a smaller sample varies more. It also shrinks a size or an effort.
func Scaled(count int) int {
	if race {
		return (count + 4) / 5
	}
	return count
}
