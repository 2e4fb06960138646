// Package chains improves a plan by simulated annealing on continuous positions and flows.
// The plan is held as a graph whose edges are straight relay chains. Moves are ruin and
// recreate, rerouting along cheapest augmenting paths, and trading hops between chains.
package chains

import (
	"context"
	"math/rand/v2"
	"time"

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
	// it has stopped gaining or, given a limit and a large plan, after one slow cooling.
	Patient bool
	// Enough, if set, is polled for a number of added relays at which to stop.
	Enough func() int
	// Improved, if set, is given better layouts as they are found, one call at a time.
	Improved func(*network.Layout)
}

// search is the state of one Run.
type search struct {
	Options
	rng *rand.Rand
	// Each walk has a mesh, which each round cuts into this many areas.
	walks []*mesh
	areas int

	// startTemperature is the temperature at which a slow cooling starts.
	startTemperature float64

	best *mesh
	// result is the best layout unfolded so far, and quietUntil when another is due.
	result     *network.Layout
	quietUntil time.Time

	// nodes is the size by which effort is measured, and moves the effort so far.
	nodes, moves int
	began        time.Time
}

// Run returns a layout of the routed problem p that is no worse than start.
func Run(ctx context.Context, p *network.Problem, start *network.Layout, opt Options) *network.Layout {
	if p.Added(start) == 0 || ctx.Err() != nil {
		return start
	}
	s := &search{Options: opt, rng: rand.New(rand.NewPCG(opt.Seed, 0)), best: newMesh(p, start), result: start, startTemperature: hottest}
	s.Threads, s.began = max(1, s.Threads), time.Now()
	s.nodes = len(s.best.nodes.items) - len(s.best.nodes.vacant) - 1
	if s.nodes > 0 {
		s.shareOut()
		s.anneal(ctx)
	}
	s.publish()
	return s.result
}

// done reports whether the search must end.
func (s *search) done(ctx context.Context) bool {
	return ctx.Err() != nil || s.best.relays == 0 || s.Iterations > 0 && s.moves >= s.Iterations ||
		s.Enough != nil && s.best.relays <= s.Enough()
}

// publish unfolds the best mesh, if it beats the result.
func (s *search) publish() {
	if s.best.relays >= s.best.p.Added(s.result) {
		return
	}
	began := time.Now()
	s.result = s.best.layout()
	if s.Improved != nil {
		s.Improved(s.result)
	}
	s.quietUntil = time.Now().Add(20 * time.Since(began))
}
