package setcover

import (
	"math/bits"

	"github.com/relayplan/relayplan/internal/cover"
)

// tinyMembers is the most members of a set cover that is searched exhaustively.
const tinyMembers = 64

// tinySearch is branch and bound on bit masks.
type tinySearch struct {
	options     [][]uint64 // the regions of each member; members with fewest come first
	together    []uint64   // the union of each member's regions
	taken, best []uint64
	upper, work int
}

// solveTiny looks for a cover of a plain system by fewer than upper regions, and
// reports whether it searched to the end within the given work.
func (s *system) solveTiny(upper, work int) (better []group, finished bool) {
	n := len(s.Traffic)
	t := tinySearch{options: make([][]uint64, n), together: make([]uint64, n), upper: upper, work: work}
	order, bit := fewestFirst(transpose(n, s.Sets)), make([]int, n)
	for k, v := range order {
		bit[v] = k
	}
	for _, set := range s.Sets {
		var mask uint64
		for _, v := range set {
			mask |= 1 << bit[v]
		}
		for _, v := range set {
			t.options[bit[v]] = append(t.options[bit[v]], mask)
			t.together[bit[v]] |= mask
		}
	}
	t.branch(1<<n - 1)
	for _, mask := range t.best {
		g := group{Relay: cover.NewRelay}
		for ; mask != 0; mask &= mask - 1 {
			g.Members = append(g.Members, order[bits.TrailingZeros64(mask)])
		}
		better = append(better, g)
	}
	return better, t.work >= 0
}

func (t *tinySearch) branch(open uint64) {
	needed := len(t.taken)
	for rest := open; rest != 0; needed++ {
		rest &^= t.together[bits.TrailingZeros64(rest)]
	}
	t.work--
	if needed >= t.upper {
		return
	}
	if open == 0 {
		t.best = append(t.best[:0], t.taken...)
		t.upper = len(t.taken)
		return
	}
	for _, mask := range t.options[bits.TrailingZeros64(open)] {
		if t.work < 0 {
			return
		}
		t.taken = append(t.taken, mask&open)
		t.branch(open &^ mask)
		t.taken = t.taken[:len(t.taken)-1]
	}
}
