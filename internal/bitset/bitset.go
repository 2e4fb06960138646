// Package bitset holds sets of small integers, with the operations that flood a
// dense graph a machine word at a time and allocate nothing.
package bitset

import (
	"iter"
	"math/bits"
	"slices"
)

// Set is a set of integers below a fixed size. Sets that meet in an operation
// have the same size.
type Set []uint64

// New returns an empty set of integers below size.
func New(size int) Set { return make(Set, (size+63)/64) }

// Has reports whether i is in the set.
func (s Set) Has(i int) bool { return s[i>>6]>>(i&63)&1 != 0 }

// Add puts i in the set.
func (s Set) Add(i int) { s[i>>6] |= 1 << (i & 63) }

// AddRun puts the integers from from up to end in the set.
func (s Set) AddRun(from, end int) {
	for from < end {
		n := min(end-from, 64-from&63)
		s[from>>6] |= ^uint64(0) >> (64 - n) << (from & 63)
		from += n
	}
}

// Remove takes i out of the set.
func (s Set) Remove(i int) { s[i>>6] &^= 1 << (i & 63) }

// Or adds the members of t.
func (s Set) Or(t Set) {
	for k, w := range t {
		s[k] |= w
	}
}

// And keeps only the members of t.
func (s Set) And(t Set) {
	for k, w := range t {
		s[k] &= w
	}
}

// AndNot removes the members of t.
func (s Set) AndNot(t Set) {
	for k, w := range t {
		s[k] &^= w
	}
}

// In reports whether every member is also one of t.
func (s Set) In(t Set) bool {
	for k, w := range s {
		if w&^t[k] != 0 {
			return false
		}
	}
	return true
}

// Count is the number of members.
func (s Set) Count() int {
	n := 0
	for _, w := range s {
		n += bits.OnesCount64(w)
	}
	return n
}

// Hash is the same for equal sets, and nearly always differs otherwise.
func (s Set) Hash() uint64 {
	h := uint64(len(s))
	for _, w := range s {
		hi, lo := bits.Mul64(h^w^0x243f6a8885a308d3, 0x9e3779b97f4a7c15)
		h = hi ^ lo
	}
	return h
}

// All yields the members in ascending order. The member in hand may be removed.
func (s Set) All() iter.Seq[int] { return Span{Words: s}.All() }

// Span is a set that stores only the words between its least and greatest members.
type Span struct {
	// First is the index of Words[0] in the whole set.
	First int
	Words Set
}

// Trim returns a copy of s as a Span.
func (s Set) Trim() Span {
	first, end := 0, len(s)
	for first < end && s[first] == 0 {
		first++
	}
	for first < end && s[end-1] == 0 {
		end--
	}
	return Span{First: first, Words: slices.Clone(s[first:end])}
}

// Has reports whether i is in the span.
func (s Span) Has(i int) bool {
	k := i>>6 - s.First
	return uint(k) < uint(len(s.Words)) && s.Words[k]>>(i&63)&1 != 0
}

// AddTo adds the span's members to t.
func (s Span) AddTo(t Set) { t[s.First:].Or(s.Words) }

// Meets reports whether the span shares a member with t.
func (s Span) Meets(t Set) bool {
	t = t[s.First:]
	for k, w := range s.Words {
		if w&t[k] != 0 {
			return true
		}
	}
	return false
}

// All yields the members in ascending order.
func (s Span) All() iter.Seq[int] {
	return func(yield func(int) bool) {
		for k, w := range s.Words {
			for ; w != 0; w &= w - 1 {
				if !yield((s.First+k)<<6 + bits.TrailingZeros64(w)) {
					return
				}
			}
		}
	}
}

// Runs yields each stretch of consecutive members, as its first and one past its last.
func (s Span) Runs() iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		from, carry := -1, uint64(0)
		for k, w := range s.Words {
			for edges := w ^ (w<<1 | carry); edges != 0; edges &= edges - 1 {
				at := (s.First+k)<<6 + bits.TrailingZeros64(edges)
				if from < 0 {
					from = at
				} else if !yield(from, at) {
					return
				} else {
					from = -1
				}
			}
			carry = w >> 63
		}
		if from >= 0 {
			yield(from, (s.First+len(s.Words))<<6)
		}
	}
}
