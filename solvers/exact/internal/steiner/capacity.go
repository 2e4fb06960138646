package steiner

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/relayplan/relayplan/internal/maxflow"
	"github.com/relayplan/relayplan/internal/sitegraph"
)

const (
	// loadTolerance is the share of a demand that a cut gives away, which is more than the checker does.
	loadTolerance = 2e-6
	// nestedCuts is how many cuts one flow is continued past.
	nestedCuts = 12
)

// capacityCuts separates rounded capacity cuts. The relays that can send out of a set of
// vertices carry the demand of all sources that have no host outside it.
type capacityCuts struct {
	*program
	Resource
	// hosts has every source's.
	hosts  *sitegraph.Lists
	y      []float64
	inside *marks
}

// separate adds the broken rows among the minimum cuts of a flow in which demands are
// inflated and capacities are clipped, both at random, so that it meets the cuts that rounding breaks.
func (c *capacityCuts) separate(ctx context.Context, inflate float64, rng *rand.Rand) (added int) {
	n, sources := int(c.vertices()), c.hosts.Len()
	total, smallest := 0.0, math.Inf(1)
	excess := make([]float64, n+sources+len(c.options))
	for s, demand := range c.Demand {
		excess[n+s] = demand * inflate
		total += demand
	}
	for o, capacity := range c.Capacity {
		if len(c.headsOf(int32(o))) > 0 && capacity > 0 {
			smallest = min(smallest, capacity)
		}
	}
	if total <= smallest {
		return 0
	}
	clip := smallest * math.Pow(total/smallest, min(1, 1.3*rng.Float64()))
	network := maxflow.New(len(excess), 1e-7*total)
	for s := range int32(sources) {
		for _, v := range c.hosts.Of(s) {
			if first, end := c.arcsOf(v); first < end {
				network.Add(n+int(s), int(v), math.Inf(1))
			}
		}
	}
	gate := slices.Repeat([]int{none}, len(c.options))
	for o, y := range c.y {
		if y < 0.002 {
			continue
		}
		gate[o] = network.Add(int(c.options[o].vertex), n+sources+o, y*min(clip, c.Capacity[o]))
		heads := c.headsOf(int32(o))
		if c.Local {
			heads = []int32{root}
		}
		for _, v := range heads {
			network.Add(n+sources+o, int(v), math.Inf(1))
		}
	}
	for range nestedCuts {
		if !network.Drain(ctx, excess, root) {
			break
		}
		side := network.SourceSide(excess)
		for _, part := range c.parts(side) {
			added += c.addRow(part)
		}
		widened := false
		for o, arc := range gate {
			if arc != none && side[c.options[o].vertex] && !side[n+sources+o] {
				network.Raise(arc, total*inflate)
				widened = true
			}
		}
		if !widened {
			break
		}
	}
	return added
}

// part is a set of vertices, with the demand that starts in it.
type part struct {
	vertices []int32
	demand   float64
}

// parts splits the source side of a cut into its connected components.
func (c *capacityCuts) parts(side []bool) []part {
	n, sources := c.vertices(), int32(c.hosts.Len())
	sets := newUnionFind(n + sources)
	for s := range sources {
		for _, v := range c.hosts.Of(s) {
			if side[n+s] && side[v] {
				sets.join(n+s, v)
			}
		}
	}
	for o, option := range c.options {
		if side[int(n+sources)+o] {
			for _, v := range c.headsOf(int32(o)) {
				sets.join(v, option.vertex)
			}
		}
	}
	var parts []part
	index := make([]int, n+sources) // from one
	for v := int32(1); v < n; v++ {
		if !side[v] {
			continue
		}
		set := sets.find(v)
		if index[set] == 0 {
			parts = append(parts, part{})
			index[set] = len(parts)
		}
		parts[index[set]-1].vertices = append(parts[index[set]-1].vertices, v)
	}
	for s := range sources {
		if k := index[sets.find(n+s)]; k > 0 && side[n+s] {
			parts[k-1].demand += c.Demand[s]
		}
	}
	return parts
}

// addRow adds the most broken mixed-integer rounding of a part's cut, if there is one, and counts it.
func (c *capacityCuts) addRow(w part) int {
	c.inside.clear()
	for _, v := range w.vertices {
		c.inside.add(v)
	}
	demand := w.demand * (1 - loadTolerance)
	var open []int32
	var divisors []float64
	for _, v := range w.vertices {
		for o := c.firstOption[v]; o < c.firstOption[v+1]; o++ {
			if !slices.ContainsFunc(c.headsOf(o), func(to int32) bool { return c.Local || !c.inside.has(to) }) {
				continue
			}
			if c.closed[o] {
				demand -= float64(c.least[o]) * c.Capacity[o]
				continue
			}
			open = append(open, o)
			if capacity := c.Capacity[o]; capacity > 0 && len(divisors) < 8 && !slices.Contains(divisors, capacity) {
				divisors = append(divisors, capacity)
			}
		}
	}
	if !(demand > 0) {
		return 0
	}
	var best rounding
	lowest := 1 - cutSlack
	for _, divisor := range divisors {
		r, sum := rounding{demand, min(divisor, demand)}, 0.0
		for _, o := range open {
			sum += r.weight(c.Capacity[o]) * c.y[o]
		}
		if met := 1 + (sum-r.count())/math.Sqrt(r.count()); met < lowest {
			best, lowest = r, met
		}
	}
	if len(divisors) == 0 {
		c.rows = append(c.rows, row{count: 1}) // which nothing meets
		return 1
	}
	if best.divisor == 0 {
		return 0
	}
	c.rows = append(c.rows, c.rounded(open, best))
	return 1
}

// rounded is the row of a rounding, scaled so that its greatest weight is one.
func (c *capacityCuts) rounded(options []int32, by rounding) row {
	slices.SortStableFunc(options, func(a, b int32) int { return cmp.Compare(c.Capacity[b], c.Capacity[a]) })
	greatest := by.weight(c.Capacity[options[0]])
	r := row{count: by.count() / greatest}
	for _, o := range options {
		weight := by.weight(c.Capacity[o]) / greatest
		if weight > 0 {
			r.runs = append(r.runs, run{c.firstArc[o], c.firstArc[o+1]})
			r.weights = append(r.weights, weight)
		}
	}
	if r.weights[len(r.weights)-1] == 1 {
		r.weights = nil
	}
	return r
}

// rounding is the mixed-integer rounding of Σ capacity × relays ≥ demand, by a divisor.
type rounding struct{ demand, divisor float64 }

func (r rounding) count() float64 { return math.Ceil(r.demand / r.divisor) }

func (r rounding) weight(capacity float64) float64 {
	if capacity >= r.demand {
		return r.count()
	}
	whole, fraction := math.Modf(capacity / r.divisor)
	return whole + min(1, fraction/(r.demand/r.divisor-(r.count()-1)))
}
