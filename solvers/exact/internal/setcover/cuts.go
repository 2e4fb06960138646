package setcover

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/relayplan/relayplan/internal/cover"
	"github.com/relayplan/relayplan/model/mip"
)

// leastViolation is how far counts must fall short of a cut for it to be added.
const leastViolation = 0.01

// Places of sensors that are not in the frontier of a growing set.
const (
	inSet  = -1
	unseen = -2
)

// separator finds sets of sensors near which some counts, one a region, put too
// few relays.
//
// Say that a set has traffic d beyond what the hosts can take, so that it needs
// k = ⌈d/C⌉ relays, of which the last carries r = d − (k−1)·C. A relay that
// reaches traffic a of the set counts as min(1, a/r), and these sum to at least k:
// if only p < k relays reach r or more, the others carry d − p·C ≥ (k−p)·r.
type separator struct {
	*system
	// Bins are the regions, then the hosts. all lists each sensor's bins, and
	// open those whose count is not zero.
	bins, all, open [][]int32
	counts          []float64
	reached         []float64 // each bin's traffic in the set at hand
	touched         []int32
	place           []int // where each sensor is in the frontier of a growing set
	random          *rand.Rand
}

func newSeparator(s *system, random *rand.Rand) *separator {
	bins := s.bins()
	return &separator{
		system: s, bins: bins, all: transpose(len(s.Traffic), bins), open: make([][]int32, len(s.Traffic)),
		reached: make([]float64, len(bins)), place: slices.Repeat([]int{unseen}, len(s.Traffic)), random: random,
	}
}

// use sets the counts that are to be cut off.
func (x *separator) use(counts []float64) {
	x.counts = append(slices.Clone(counts), slices.Repeat([]float64{1}, len(x.Hosts))...)
	for v := range x.open {
		x.open[v] = x.open[v][:0]
	}
	for j, count := range x.counts {
		if count > 1e-7 {
			for _, v := range x.bins[j] {
				x.open[v] = append(x.open[v], int32(j))
			}
		}
	}
}

func (x *separator) touch(j, v int32) {
	if x.Traffic[v] > 0 && x.reached[j] == 0 {
		x.touched = append(x.touched, j)
	}
	x.reached[j] += x.Traffic[v]
}

// tally starts on a new set.
func (x *separator) tally(set []int32, holders [][]int32) {
	for _, j := range x.touched {
		x.reached[j] = 0
	}
	x.touched = x.touched[:0]
	for _, v := range set {
		for _, j := range holders[v] {
			x.touch(j, v)
		}
	}
}

// need gives k and r for the set at hand, which has the given traffic.
func (x *separator) need(traffic float64) (relays, last float64) {
	rest := traffic - 1e-9*(traffic+x.Capacity)
	for _, j := range x.touched {
		if int(j) >= len(x.Sets) {
			rest -= min(x.reached[j], x.room(int(j)))
		}
	}
	relays = math.Ceil(rest / x.Capacity)
	return relays, rest - (relays-1)*x.Capacity
}

func (x *separator) violation(traffic float64) float64 {
	short, last := x.need(traffic)
	for _, j := range x.touched {
		if int(j) < len(x.Sets) {
			short -= x.counts[j] * min(1, x.reached[j]/last)
		}
	}
	return short
}

// cut is the row of a set. Its coefficients are rounded up, which keeps it valid.
func (x *separator) cut(set []int32) mip.Row {
	x.tally(set, x.all)
	relays, last := x.need(x.weight(set))
	terms := make([]mip.Term, 0, len(x.touched))
	for _, j := range x.touched {
		if int(j) < len(x.Sets) {
			terms = append(terms, mip.Term{Column: int(j), Value: min(1, math.Ceil(x.reached[j]/last*1e4)/1e4)})
		}
	}
	return mip.AtLeast("", terms, relays)
}

// separate returns violated cuts. For whole counts it finds one unless they can
// carry all the traffic, split at will.
func (x *separator) separate(ctx context.Context, counts []float64) []mip.Row {
	x.use(counts)
	var rows []mip.Row
	spent := make([]bool, len(x.Traffic))
	try := func(set []int32) {
		x.tally(set, x.open)
		if x.violation(x.weight(set)) > leastViolation {
			cover.Claim(set, spent)
			rows = append(rows, x.cut(set))
		}
	}
	for _, set := range newTransport(x).fill(ctx) {
		try(set)
	}
	for _, v := range x.random.Perm(len(x.Traffic)) {
		if !spent[v] && ctx.Err() == nil {
			best, all := x.grow(int32(v))
			try(best)
			// The first to join would grow much the same set.
			cover.Claim(all[:len(all)/16], spent)
		}
	}
	return strongest(rows, x.size()/2, counts)
}

// strongest keeps the cuts that counts violate most for their length, up to about
// the given number of terms.
func strongest(rows []mip.Row, terms int, counts []float64) []mip.Row {
	depth, order := make([]float64, len(rows)), cover.UpTo(len(rows))
	for i, row := range rows {
		depth[i] = -slack(row, counts) / float64(len(row.Terms))
	}
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(depth[b], depth[a]) })
	var kept []mip.Row
	for k, i := range order {
		if terms >= 0 && (k == 0 || depth[i] != depth[order[k-1]]) {
			kept = append(kept, rows[i])
			terms -= len(rows[i].Terms)
		}
	}
	return kept
}

// slack is how far counts exceed what a cut asks for.
func slack(row mip.Row, counts []float64) float64 {
	sum := -row.Lower
	for _, term := range row.Terms {
		sum += term.Value * counts[term.Column]
	}
	return sum
}

// grow builds a set from seed, each time adding the sensor that brings in the
// fewest relays, and also returns the stage at which its cut was most violated.
func (x *separator) grow(seed int32) (violated, all []int32) {
	// A bin's relays count as brought in once it reaches this much of the set.
	enough := x.Capacity * []float64{1e-9, 1e-9, 0.3, 0.6}[x.random.IntN(4)]
	most := x.Capacity * float64(int(3)<<x.random.IntN(4))
	set, frontier, cost, place := []int32(nil), []int32{seed}, []float64{0}, x.place
	place[seed] = 0
	best, worst, traffic := 0, 0.0, 0.0
	x.tally(nil, nil)
	for len(frontier) > 0 && traffic < most {
		at, end := 0, len(frontier)-1
		for k, c := range cost {
			if c < cost[at]-1e-9 {
				at = k
			}
		}
		v := frontier[at]
		frontier[at], cost[at], place[frontier[end]] = frontier[end], cost[end], at
		frontier, cost, place[v] = frontier[:end], cost[:end], inSet
		set = append(set, v)
		traffic += x.Traffic[v]
		for _, j := range x.open[v] {
			before := x.reached[j]
			x.touch(j, v)
			filled := before < enough && x.reached[j] >= enough
			if before > 0 && !filled {
				continue
			}
			for _, u := range x.bins[j] {
				if k := place[u]; k == unseen {
					place[u] = len(frontier)
					frontier = append(frontier, u)
					cost = append(cost, x.costOf(u, enough))
				} else if k != inSet && filled {
					cost[k] -= x.counts[j]
				}
			}
		}
		if short := x.violation(traffic); short > worst+1e-6 {
			best, worst = len(set), short
		}
	}
	for _, v := range append(frontier, set...) {
		place[v] = unseen
	}
	return set[:best], set
}

// costOf counts the relays that reach v, and less than enough of the set at hand.
func (x *separator) costOf(v int32, enough float64) float64 {
	cost := 0.0
	for _, j := range x.open[v] {
		if x.reached[j] < enough {
			cost += x.counts[j]
		}
	}
	return cost
}
