package setcover

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/relayplan/relayplan/internal/cover"
)

const (
	// firstWeight is each member's weight at the start. It then grows by one at a time.
	firstWeight = 10
	// dropSample is how many relays are looked at for the one that is least needed.
	dropSample = 50
)

// Relays are numbered from firstRelay. The numbers below stand for members with no sole relay.
const (
	uncovered = iota
	shared
	firstRelay
)

// memberState is what the swap search knows of a member.
type memberState struct {
	weight       int
	sole         int32 // its only relay, or uncovered or shared
	count, owner int32 // its relays: how many, and their exclusive or
}

// relayState is a relay of the swap search.
type relayState struct {
	region int32
	loss   int // the weight of the members that only it covers
	moved  int // the step at which it took its region
	// While a block is examined, these are its last item, counted from one, and its items' weight.
	last   int32
	within int
}

// swapper is a row-weighting local search for unicost set cover. It holds one relay fewer
// than the incumbent. Each step takes an uncovered member, and makes the best move of any
// relay to any region of that member. Members that stay uncovered grow in weight.
type swapper struct {
	blocks
	members      []memberState
	relays       []relayState
	chosen, open sparseSet // the relays in use, and the uncovered members
	left         []int     // the step at which a relay last left each region
	lastLeft     int32     // the region that is tabu
	step, work   int
	random       *rand.Rand
	evaluation
}

// swapSearch returns a cover of a plain system that is no larger than start. It
// stops at bound, or after about the given work.
func (s *system) swapSearch(ctx context.Context, start []group, bound, work int, random *rand.Rand) []group {
	w := newSwapper(s, start, random)
	var best []int32
	for ; best == nil || w.work < work && (w.step%256 != 0 || ctx.Err() == nil); w.step++ {
		if len(w.open.items) > 0 {
			w.swap()
			continue
		}
		best = make([]int32, len(w.chosen.items))
		for k, r := range w.chosen.items {
			best[k] = w.relays[r].region
		}
		if len(best) <= max(1, bound) {
			break
		}
		r := w.leastNeeded(len(best), w.step+1)
		w.lift(r)
		w.chosen.remove(r)
	}
	groups, served := make([]group, len(best)), make([]bool, len(s.Traffic))
	for k, j := range best {
		groups[k] = group{Relay: cover.NewRelay, Members: cover.Claim(w.sets[j], served)}
	}
	return slices.DeleteFunc(groups, func(g group) bool { return len(g.Members) == 0 })
}

func newSwapper(s *system, start []group, random *rand.Rand) *swapper {
	n, relays := len(s.Traffic), firstRelay+len(start)
	w := &swapper{
		blocks: newBlocks(s), members: slices.Repeat([]memberState{{weight: firstWeight}}, n), relays: make([]relayState, relays),
		chosen: newSparseSet(relays), open: sparseSet{cover.UpTo(n), cover.UpTo(n)}, left: make([]int, len(s.Sets)), random: random,
	}
	w.items = make([]item, n+1)
	for k, g := range start {
		if len(g.Members) > 0 {
			w.put(int32(firstRelay+k), w.holding(g.Members))
			w.chosen.add(int32(firstRelay + k))
		}
	}
	w.step = 3 // so that no relay is tabu
	return w
}

// swap makes one move, and raises one weight.
func (w *swapper) swap() {
	if m := w.bestMove(w.open.any(w.random)); m.relay >= firstRelay {
		w.lift(m.relay)
		w.put(m.relay, m.region)
	}
	if len(w.open.items) > 0 {
		w.members[w.open.any(w.random)].weight++
	}
}

// put stands relay r in a region.
func (w *swapper) put(r, region int32) {
	loss := 0
	for _, v := range w.sets[region] {
		m := &w.members[v]
		if m.count == 0 {
			w.open.remove(v)
			loss += m.weight
			m.sole = r
		} else {
			w.relays[m.sole].loss -= m.weight
			m.sole = shared
		}
		m.count++
		m.owner ^= r
	}
	w.relays[r] = relayState{region: region, loss: loss, moved: w.step}
	w.work += 8 * len(w.sets[region])
}

// lift takes relay r out of its region.
func (w *swapper) lift(r int32) {
	w.lastLeft = w.relays[r].region
	w.left[w.lastLeft] = w.step
	for _, v := range w.sets[w.lastLeft] {
		m := &w.members[v]
		m.count--
		m.owner ^= r
		switch m.count {
		case 0:
			w.open.add(v)
			m.sole = uncovered
		case 1:
			w.relays[m.owner].loss += m.weight
			m.sole = m.owner
		}
	}
}

// leastNeeded is the relay of least loss in a sample, among those that moved before the
// given step if there are any. Ties go to the oldest.
func (w *swapper) leastNeeded(sample, before int) int32 {
	items := w.chosen.items
	at := w.random.IntN(len(items))
	best := items[at]
	least := &w.relays[best]
	for range min(len(items), sample) - 1 {
		at++
		if at == len(items) {
			at = 0
		}
		r := &w.relays[items[at]]
		if r.loss > least.loss && least.moved < before || r.moved >= before {
			continue
		}
		if r.loss < least.loss || r.moved < least.moved {
			best = items[at]
			least = r
		}
	}
	w.work += 2*min(len(items), sample) + 64
	return best
}
