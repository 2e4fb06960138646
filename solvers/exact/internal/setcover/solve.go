package setcover

import (
	"context"
	"math"
	"runtime"
	"sync"
	"time"

	"github.com/relayplan/relayplan/internal/cover"
	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/regions"
	"github.com/relayplan/relayplan/solvers"
)

// Options tune Solve.
type Options struct {
	// Solver closes the gaps that reductions, local search and the Lagrangian
	// bound leave. It may be nil.
	Solver solvers.Solver
	// Threads is the most threads to use; zero means all.
	Threads  int
	Seed     uint64
	Patience Patience
	// Iterations, if positive, is about how many moves follow the opening stages, in place of
	// rounds that go by the clock. The solver is then not used.
	Iterations int
	// Progress, if set, is told of each better cover or bound, one call at a time.
	Progress func(added, bound int)
}

// Solve returns the best cover of p that it finds, and a lower bound on the
// relays added by any cover of p.Relaxed(). It returns when they meet, when ctx
// ends, or when it has nothing left to try; unless a deadline cuts a step short,
// the result is the same on every run. An error is the solver's, and comes with
// a result that is still valid.
//
// Relays stand on p's sites or outside its zones, and serve no more sensors than
// some kind can. The cover is only a draft where it must break a site's limit, or
// has a relay at a sensor that no allowed place reaches.
func Solve(ctx context.Context, p *network.Problem, opt Options) (network.Result, error) {
	if opt.Threads <= 0 {
		opt.Threads = runtime.GOMAXPROCS(0)
	}
	if opt.Iterations > 0 {
		opt.Solver = nil
	}
	if len(p.Sensors) > cover.ManySensors {
		return solveLarge(ctx, p, opt)
	}
	return solve(ctx, p, opt)
}

func solve(ctx context.Context, p *network.Problem, opt Options) (network.Result, error) {
	searching, stop := context.WithCancel(ctx)
	defer stop()
	d := newDriver(p, opt, stop)
	err := d.run(searching)
	return network.Result{Layout: cover.LayoutOf(ctx, p, d.best), Bound: d.bound}, err
}

// driver searches the relaxed problem, whose bounds are valid and whose covers
// can nearly always be built. Once one cannot, it searches the true problem too.
type driver struct {
	p            *network.Problem
	opt          Options
	stop         func()
	loose, tight *search

	mu           sync.Mutex
	best         []cover.Relay
	added, bound int
	pieceBounds  int // the bound of the loose search
}

// newDriver returns a driver that calls stop when its cover meets its bound.
func newDriver(p *network.Problem, opt Options, stop func()) *driver {
	return &driver{p: p, opt: opt, stop: stop, added: math.MaxInt}
}

func (d *driver) run(ctx context.Context) error {
	defer func() { d.loose.release(); d.tight.release() }()
	relaxed := d.p.Relaxed()
	index := cover.IndexOf(relaxed)
	lone, covered := index.Apart(), false
	if len(d.p.Sensors) > cover.ManySensors && len(d.p.Fixed) == 0 && d.p.Plain() {
		var groups []group
		began := time.Now()
		groups, covered = sweepCover(ctx, d.p, index)
		swept := time.Since(began)
		d.bound = len(lone)
		d.offer(groups)
		if covered && d.shortOfTime(ctx, swept) {
			d.searchWindows(ctx, index, lone)
			return nil
		}
	}
	s := newSystem(ctx, relaxed, index, true, d.opt.Threads)
	apart := len(cover.Unmarked(lone, s.hosted()))
	d.bound = max(s.volumeBound(), apart)
	if !covered && (d.best == nil || ctx.Err() == nil) {
		d.offer(s.greedy(ctx))
	}
	d.report()
	if !s.Complete && d.bound <= 3*apart && ctx.Err() == nil {
		d.boundByThinning(ctx)
	}
	if ctx.Err() != nil {
		return nil
	}
	d.loose = newSearch(ctx, s, nil)
	if s.Complete && ctx.Err() == nil {
		d.raise(cover.Added(d.loose.settled))
		for _, t := range d.loose.tasks {
			t.raised = d.raise
		}
	}
	return d.runStages(ctx)
}

// boundByThinning serves sensors too dense for all their regions to be listed.
// It solves a well-spread subset of them, which cannot need more relays.
func (d *driver) boundByThinning(ctx context.Context) {
	const spacing = 0.25 // of the range
	cores := make([]geom.Disc, len(d.p.Sensors))
	for k, s := range d.p.Sensors {
		cores[k] = geom.Disc{Centre: s.Centre, Radius: s.Radius * spacing / 2}
	}
	thin := *d.p
	thin.Sensors = nil
	for _, k := range regions.NewIndex(cores).Apart() {
		thin.Sensors = append(thin.Sensors, d.p.Sensors[k])
	}
	if len(thin.Sensors) == len(d.p.Sensors) {
		return
	}
	ctx, cancel := shareOf(ctx, 1.0/3)
	defer cancel()
	// Only a solver can fail, and there is none.
	result, _ := Solve(ctx, &thin, Options{Threads: d.opt.Threads, Seed: d.opt.Seed})
	if result.Bound > d.bound {
		d.bound = result.Bound
		d.report()
	}
}

// advance takes the searches through stage k.
func (d *driver) advance(ctx context.Context, k int) error {
	if d.tight != nil {
		if err := d.tight.advance(ctx, k, d.opt); err != nil {
			return err
		}
		d.offer(d.tight.groups())
	}
	before := d.loose.size()
	err := d.loose.advance(ctx, k, d.opt)
	if k > 0 && d.loose.size() == before || ctx.Err() != nil && d.loose.size() >= d.added {
		return err
	}
	if d.offer(d.loose.groups()) || d.tight != nil || err != nil || ctx.Err() != nil {
		return err
	}
	d.tight = newSearch(ctx, planSystem(ctx, d.p, d.opt.Threads), d.loose)
	for earlier := 0; earlier <= min(k, openingStages) && err == nil && ctx.Err() == nil; earlier++ {
		err = d.tight.advance(ctx, earlier, d.opt)
		d.offer(d.tight.groups())
	}
	return err
}

// offer keeps a cover if it is the best so far, and reports whether it could be
// built as it stood.
func (d *driver) offer(groups []group) bool {
	relays, intact := cover.Realise(d.p, groups)
	d.mu.Lock()
	defer d.mu.Unlock()
	if n := cover.CountAdded(relays); n < d.added {
		d.best, d.added = relays, n
		d.report()
	}
	return intact
}

// raise adds to the bound of the loose search.
func (d *driver) raise(by int) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.pieceBounds += by
	if d.pieceBounds > d.bound {
		d.bound = d.pieceBounds
		d.report()
	}
}

func (d *driver) report() {
	if d.opt.Progress != nil {
		d.opt.Progress(d.added, d.bound)
	}
	if d.added <= d.bound {
		d.stop()
	}
}
