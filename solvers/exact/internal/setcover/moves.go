package setcover

import (
	"math"
	"math/bits"
)

// move takes a relay to a region. cost is the change in the uncovered weight.
type move struct {
	relay, region int32
	cost          int
}

// item is a member that some of a block's candidate regions hold.
type item struct {
	regions uint64
	weight  int
	sole    int32
	next    int32 // the previous item of the same relay, counted from one
}

// evaluation is the working memory of the search for a move.
type evaluation struct {
	best    move
	items   []item
	touched []int32 // the relays that have items
	stakes  []item  // the items that decide the cost of moving one relay
	relay   int32   // the relay and the block being tried
	block   int32
	ceiling int // the highest cost that would beat best
}

// bestMove finds the cheapest move that covers v, of a relay nearby or of one that is little
// needed anywhere. Its relay is below firstRelay if all moves are tabu.
func (w *swapper) bestMove(v int32) move {
	before := w.step - 1 - w.random.IntN(2)
	spare := w.leastNeeded(dropSample, before)
	w.best = move{cost: math.MaxInt}
	own := w.ofMember[v]
	first := w.random.IntN(len(own))
	for k := range own {
		in := own[(first+k)%len(own)]
		if w.lastLeft/blockSize == in.block && w.left[w.lastLeft] >= before {
			in.regions &^= 1 << (w.lastLeft % blockSize)
		}
		if in.regions != 0 {
			w.tryBlock(in, spare, before)
		}
	}
	return w.best
}

// tryBlock tries the moves to some regions of one block.
func (w *swapper) tryBlock(to incidence, spare int32, before int) {
	w.gather(to)
	if w.relays[spare].last == 0 {
		w.touched = append(w.touched, spare)
	}
	w.block = to.block
	gain := w.relays[uncovered].within
	for _, r := range w.touched {
		own := &w.relays[r]
		if r < firstRelay || own.moved >= before {
			continue
		}
		w.ceiling = w.best.cost
		if own.moved >= w.relays[w.best.relay].moved {
			w.ceiling--
		}
		// This is the cost if one region held every item.
		if least := own.loss - own.within - gain; least <= w.ceiling {
			w.relay = r
			w.stakes = w.appendItems(w.appendItems(w.stakes[:0], uncovered), r)
			w.branch(w.stakes, to.regions, least)
		}
	}
	for _, r := range w.touched {
		w.relays[r].last = 0
		w.relays[r].within = 0
	}
}

// gather lists the members that the regions hold, by their sole relay.
func (w *swapper) gather(to incidence) {
	items, members, n := w.items, w.members, 0
	// This loop takes most of the time, and is written to compile without branches.
	for _, in := range w.ofBlock[to.block] {
		m := &members[in.member]
		held := in.regions & to.regions
		if m.sole == shared {
			held = 0
		}
		it := &items[n]
		it.regions = held
		it.weight = m.weight
		it.sole = m.sole
		n += int((held | -held) >> 63)
	}
	w.touched = w.touched[:0]
	for k := range items[:n] {
		it := &items[k]
		r := &w.relays[it.sole]
		if r.last == 0 {
			w.touched = append(w.touched, it.sole)
		}
		it.next = r.last
		r.last = int32(k + 1)
		r.within += it.weight
	}
	w.work += 2*len(w.ofBlock[to.block]) + 4*n
}

func (w *swapper) appendItems(list []item, r int32) []item {
	for k := w.relays[r].last; k > 0; k = w.items[k-1].next {
		list = append(list, w.items[k-1])
	}
	return list
}

// branch is branch and bound over the candidate regions. Each item splits them into
// those that hold it and those that pay its weight.
func (w *swapper) branch(items []item, candidates uint64, cost int) {
	w.work += 8 + 2*len(items)
	for k := range items {
		holding := candidates & items[k].regions
		if holding == candidates {
			continue
		}
		without := cost + items[k].weight
		if holding != 0 {
			if without > w.ceiling {
				candidates = holding
				continue
			}
			w.branch(items[k+1:], holding, cost)
		}
		if without > w.ceiling {
			return
		}
		candidates &^= holding
		cost = without
	}
	w.best = move{w.relay, w.longestUnused(candidates), cost}
	w.ceiling = cost - 1
}

// longestUnused is the candidate that has been empty for longest.
func (w *swapper) longestUnused(candidates uint64) int32 {
	best := int32(-1)
	for ; candidates != 0; candidates &= candidates - 1 {
		j := w.block*blockSize + int32(bits.TrailingZeros64(candidates))
		if best < 0 || w.left[j] < w.left[best] {
			best = j
		}
	}
	return best
}
