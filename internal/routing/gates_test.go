package routing

import (
	"math/rand/v2"
	"testing"

	"github.com/relayplan/relayplan/internal/testkit"
)

// reached marks the relays with a path that avoids one relay, or none.
func reached(previous [][]int32, toBase []bool, failed int) []bool {
	seen := make([]bool, len(toBase))
	var visit func(i int)
	visit = func(i int) {
		if i != failed && !seen[i] {
			seen[i] = true
			for _, j := range previous[i] {
				visit(int(j))
			}
		}
	}
	for i, direct := range toBase {
		if direct {
			visit(i)
		}
	}
	return seen
}

func TestGatesAreTheLastSinglePointsOfFailure(t *testing.T) {
	var gates Gates
	for seed := range testkit.Seeds(uint64(500)) {
		rng := rand.New(rand.NewPCG(seed, 0))
		n := 3 + rng.Int32N(14)
		next, previous, toBase := make([][]int32, n), make([][]int32, n), make([]bool, n)
		toBase[0], toBase[1] = true, seed%4 > 0
		for range 2 * n {
			if i, j := rng.Int32N(n), rng.Int32N(n); i != j {
				next[i], previous[j] = append(next[i], j), append(previous[j], i)
			}
		}
		gate, linked := gates.Find(next, previous, toBase), reached(previous, toBase, none)
		for failed := range int(n) {
			for i, left := range reached(previous, toBase, failed) {
				hangs := linked[i] && !left
				if linked[i] != (gate[i] != none) || gate[i] == int32(failed) && !hangs || hangs && gate[i] != gate[failed] || hangs && i != failed && gate[i] == int32(i) {
					t.Fatalf("seed %d: relay %d has the gate %d, and hangs on %d: %v", seed, i, gate[i], failed, hangs)
				}
			}
		}
	}
}
