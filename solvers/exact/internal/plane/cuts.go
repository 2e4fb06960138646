package plane

import (
	"math/bits"
	"slices"

	"github.com/relayplan/relayplan/internal/bitset"
	"github.com/relayplan/relayplan/solvers/exact/internal/bounds"
)

// row is the inequality sign·(relays in set) ≥ sign·count. It never changes.
type row struct {
	// set may also hold fixed relays, which are not counted.
	set bitset.Span
	// runs lists the stretches of set, which are few, since places go ring by ring.
	runs        [][2]int32
	sign, count float64
	// cut says that set separates some sources from the base. Other rows are assumptions
	// of a branch, or facts that were proved elsewhere.
	cut  bool
	hash uint64
}

func newRow(set bitset.Set, sign, count float64, cut bool) *row {
	r := &row{set: set.Trim(), sign: sign, count: count, cut: cut, hash: set.Hash()}
	for from, end := range r.set.Runs() {
		r.runs = append(r.runs, [2]int32{int32(from), int32(end)})
	}
	return r
}

// cutter turns sets of places into minimal vertex cuts between sources and the base.
type cutter struct {
	*graph
	// live holds the places that may still be used.
	live bitset.Set
	// After tighten, inside holds the places that the cut's sources reach before it.
	inside, outside, around, fresh bitset.Set
}

func newCutter(g *graph, live bitset.Set) *cutter {
	return &cutter{g, live, g.newSet(), g.newSet(), g.newSet(), g.newSet()}
}

// flood extends region by all that it reaches without entering cutSet, and leaves
// in c.around every neighbour of the result.
func (c *cutter) flood(region, cutSet bitset.Set) {
	clear(c.around)
	copy(c.fresh, region)
	for grown := true; grown; {
		for k, w := range c.fresh {
			for ; w != 0; w &= w - 1 {
				c.next[k<<6+bits.TrailingZeros64(w)].AddTo(c.around)
			}
		}
		grown = false
		for k, w := range c.around {
			w &= c.live[k] &^ cutSet[k] &^ region[k]
			c.fresh[k], region[k], grown = w, region[k]|w, grown || w != 0
		}
	}
}

// tighten drops from cutSet every place that does not help to separate sources from
// the base, and returns how many relays any plan adds in what is left. Whatever
// cutSet is given, that count is valid.
func (c *cutter) tighten(cutSet bitset.Set) int {
	cutSet.And(c.live)
	for k := range c.outside {
		c.outside[k] = c.toBase[k] & c.live[k] &^ cutSet[k]
	}
	c.flood(c.outside, cutSet)
	c.around.Or(c.toBase)
	cutSet.And(c.around)

	clear(c.inside)
	load, parted := 0.0, false
	for _, v := range c.sources {
		if !cutSet.Has(v) && !c.outside.Has(v) && !c.next[v].Meets(c.outside) {
			c.inside.Add(v)
			load += c.places[v].load
			parted = true
		}
	}
	if !parted {
		return 0
	}
	c.flood(c.inside, cutSet)
	cutSet.And(c.around)
	standing := 0
	for _, v := range c.sources {
		if cutSet.Has(v) {
			load += c.places[v].load
			standing++
		}
	}
	return max(bounds.Paths(c.field.Problem), c.field.Problem.RelaysFor(load)) - standing
}

// surround sets cutSet to the neighbours of region that lie outside it.
func (c *cutter) surround(region, cutSet bitset.Set) {
	clear(cutSet)
	for v := range region.All() {
		c.next[v].AddTo(cutSet)
	}
	cutSet.AndNot(region)
}

// layers offers the cut around region, and then each further cut around the last,
// for as long as take wants them and they stop short of the base.
func (c *cutter) layers(region, cutSet bitset.Set, take func(cutSet bitset.Set, count int) bool) {
	for !(bitset.Span{Words: region}).Meets(c.toBase) {
		c.surround(region, cutSet)
		if count := c.tighten(cutSet); !take(cutSet, count) || !slices.ContainsFunc(cutSet, func(w uint64) bool { return w != 0 }) {
			return
		}
		region.Or(c.inside)
		region.Or(cutSet)
	}
}
