// Package search improves a plan by simulated annealing on continuous positions and flows.
package search

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/relayplan/relayplan/internal/network"
)

// Options tune Run.
type Options struct {
	Seed uint64
	// Threads is the most threads to use; zero means one.
	Threads int
	// Iterations, if positive, ends the search after that many moves. The result
	// then depends only on the problem, the start and the seed, unless ctx ends first.
	Iterations int
	// Patient keeps the search going until ctx ends. Otherwise it also stops once
	// it has stopped gaining.
	Patient bool
	// Enough, if set, is polled for a number of added relays at which to stop.
	Enough func() int
	// Improved, if set, is given better layouts as they are found, one call at a time.
	Improved func(*network.Layout)
}

// Run returns a layout of the routed problem p that is no worse than start.
func Run(ctx context.Context, p *network.Problem, start *network.Layout, opt Options) *network.Layout {
	if p.Added(start) == 0 {
		return start
	}
	w := newWalker(p, start, rand.New(rand.NewPCG(opt.Seed, 0)))
	best, gained := start, 0
	for k := 0; (k < opt.Iterations || opt.Iterations == 0) && ctx.Err() == nil; k++ {
		w.step(0.3 * math.Pow(0.3, float64(k%20000)/20000))
		if w.relays < p.Added(best) {
			if best, gained = w.layout(), k; opt.Improved != nil {
				opt.Improved(best)
			}
		}
		if opt.Enough != nil && p.Added(best) <= opt.Enough() || !opt.Patient && k > 2*gained+20000 {
			break
		}
	}
	return best
}
