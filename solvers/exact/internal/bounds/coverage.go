package bounds

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/regions"
)

// The subgradient step is halved after stall iterations without a gain, down to leastStep.
const stall, leastStep = 25, 1e-3

// Coverage bounds the weight that any plan within the budget leaves unserved on open ground, whatever
// its routes. It is the Lagrangian bound of the maximal covering location problem (Galvão and ReVelle).
// known is the weight that some plan loses.
//
// Give each sensor a value of at most its weight. A plan loses at least the sum of the values, less
// those in the regions of its relays, and so less those in as many of the richest regions.
func Coverage(ctx context.Context, p *network.Problem, known float64, threads int) float64 {
	discs, weights := beyondFixed(p)
	if len(discs) == 0 || p.LeastPrice() <= 0 {
		return 0
	}
	sets, complete := regions.NewIndex(discs).Densest(ctx, threads)
	if !complete {
		return 0
	}
	relays := math.Floor(p.Budget / p.LeastPrice() * (1 + 1e-6))
	if p.Survive { // each sensor needs two
		relays /= 2
	}
	c := coverage{sets: sets, relays: relays, worth: make([]float64, len(sets)), order: make([]int, len(sets))}
	for k := range c.order {
		c.order[k] = k
	}
	total := 0.0
	for _, w := range weights {
		total += w
	}
	lost := max(0, c.maximise(ctx, weights, known)-1e-9*total)
	if !slices.ContainsFunc(p.Weights, func(w float64) bool { return w != math.Round(w) }) {
		return math.Ceil(lost)
	}
	return lost
}

// beyondFixed lists the sensors that reach no fixed relay.
func beyondFixed(p *network.Problem) (discs []geom.Disc, weights []float64) {
	fixed := geom.NewGrid(p.Cell(), p.NewLayout().Relays)
	var near []int
	for s, sensor := range p.Relaxed().Sensors {
		near = fixed.Within(near[:0], sensor.Centre, sensor.Radius)
		if len(near) == 0 {
			discs = append(discs, sensor.Disc)
			weights = append(weights, p.Weights[s])
		}
	}
	return discs, weights
}

// coverage is a choice of so many regions.
type coverage struct {
	sets   [][]int32
	relays float64
	// worth has each region's sum of values, and order the regions from the richest down.
	worth []float64
	order []int
}

// maximise runs the subgradient method, with Polyak's steps toward a known upper value.
func (c *coverage) maximise(ctx context.Context, weights []float64, known float64) (best float64) {
	values, slope := make([]float64, len(weights)), make([]float64, len(weights))
	for s, w := range weights {
		values[s] = w / 2
	}
	best = math.Inf(-1)
	for step, idle := 2.0, 0; step > leastStep && best < known && ctx.Err() == nil; {
		bound := c.evaluate(values, slope)
		idle++
		if bound > best+1e-6*known {
			idle = 0
		}
		best = max(best, bound)
		if idle == stall {
			step /= 2
			idle = 0
		}
		norm := 0.0
		for s, g := range slope {
			if g > 0 && values[s] < weights[s] || g < 0 && values[s] > 0 {
				norm += g * g
			}
		}
		if norm == 0 {
			break
		}
		for s, g := range slope {
			values[s] = min(weights[s], max(0, values[s]+step*(known-bound)/norm*g))
		}
	}
	return best
}

// evaluate returns the bound of some values, and sets its subgradient.
func (c *coverage) evaluate(values, slope []float64) (bound float64) {
	for s, v := range values {
		bound += v
		slope[s] = 1
	}
	for k, set := range c.sets {
		c.worth[k] = regions.Weight(set, values)
	}
	slices.SortFunc(c.order, func(a, b int) int { return cmp.Compare(c.worth[b], c.worth[a]) })
	for rank, k := range c.order {
		share := min(1, c.relays-float64(rank))
		if share <= 0 {
			break
		}
		bound -= share * c.worth[k]
		for _, s := range c.sets[k] {
			slope[s] -= share
		}
	}
	return bound
}
