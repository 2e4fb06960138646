// Package lattice bounds the cost of any plan on open ground by the directed multicommodity
// flow relaxation of the Steiner problem, with the cover's rows, prices and capacities.
//
// It rounds plans to a square lattice at random, so that a chain loses nothing to the lattice on
// average, and solves the linear program by a first-order method on ever finer lattices. Every
// bound is certified from dual values. docs/internals/lattice.md has the argument.
package lattice

import (
	"context"
	"math"
	"time"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
)

// finenesses are the steps in the longest hop, level by level.
var finenesses = []float64{2, 3, 5, 8, 13, 21}

const (
	// A round prices the columns and takes stepsPerRound steps. A certificate comes from a cycle of rounds.
	stepsPerRound, roundsPerCycle = 15, 10
	// A level is left once a cycle changes the bound by under settling of it, and the last once
	// that is under settled.
	settling, settled = 0.005, 0.0002
	// A finer level is begun only if there is time for leastCycles on it.
	leastCycles = 3
	// A level whose bound keeps swinging counts as settling after mostCycles.
	mostCycles = 20
	// All finer levels together gain at most about headroom/fineness of a bound.
	headroom = 0.6

	// These limit the memory of a level, and the work of pricing it.
	mostSources, mostArcs, mostDuals, mostWork = 200_000, 80e6, 3e6, 3e9
	// mostArea is in square hops.
	mostArea    = 100_000
	mostThreads = 8
)

// Options tune a Prover.
type Options struct {
	Threads int
	// Known, if set, gives the best bound on the cost so far. No certificate is made that cannot
	// beat it, and the work ends once it is clear that none will.
	Known func() float64
	// Lost is the weight that a known plan leaves unserved under the budget.
	Lost float64
	// Cycles, if positive, ends each Run after so many cycles.
	Cycles int
}

// Attempts is false for a problem that has too many devices, or is too many hops wide.
func Attempts(p *network.Problem) bool {
	sources := len(p.Sensors) + len(p.Fixed)
	if sources == 0 || sources > mostSources || !(p.LeastPrice() > 0) {
		return false
	}
	box := geom.BoxOf(p.Hull()...).Grown(p.Range)
	hops := box.High.Sub(box.Low).Scale(1 / p.Range)
	return hops.X*hops.Y <= mostArea
}

// Prover certifies bounds for a routed problem whose links keep to their ranges. It honours bases,
// keep-out areas, catalogues and budgets.
type Prover struct {
	Options
	// solver is nil once there is nothing more to gain.
	*solver
	// fineness indexes finenesses, and cycles counts those on it.
	fineness, cycles int
	// last is the last cycle's bound, and coarser the estimate with which the level before ended.
	last, coarser float64
}

// New prepares a proof. It will do nothing if the field is too large.
func New(p *network.Problem, opt Options) *Prover {
	r := &Prover{Options: opt}
	if opt.Known == nil || p.Budget > 0 {
		r.Known = func() float64 { return math.Inf(-1) }
	}
	if !Attempts(p) {
		return r
	}
	if in := newInstance(p, min(max(1, opt.Threads), mostThreads)); in.fits(finenesses[0]) {
		l := newLevel(in, finenesses[0])
		r.solver = newSolver(l, make([]float64, l.duals))
		r.allowLoss(opt.Lost * 0.9)
	}
	return r
}

// Run works until ctx ends or the bounds stop rising, and gives each certificate to proved. A later
// one may be weaker. A further call goes on from there.
func (r *Prover) Run(ctx context.Context, proved func(*Certificate)) {
	for cycle := 0; r.solver != nil && (r.Cycles == 0 || cycle < r.Cycles); cycle++ {
		began := time.Now()
		mean := r.cycle(ctx)
		if ctx.Err() != nil {
			return
		}
		took, estimate := time.Since(began), r.objective(mean)
		bound := estimate
		r.cycles++
		if r.cycles > 1 && estimate > r.Known() { // a level's first cycle only builds up the flows
			c := r.certify(ctx, mean)
			if c == nil {
				return
			}
			proved(c)
			bound = c.Cost(r.lost)
			if r.p.Budget > 0 {
				r.allowLoss((r.lost + c.Lost(r.p.Budget)) / 2)
			}
		}
		if !r.advance(ctx, bound, estimate, took) {
			return
		}
	}
}

// advance decides whether to stay on this level, go on to the next, or give up. It reports
// false if nothing more can be gained in ctx's time.
func (r *Prover) advance(ctx context.Context, bound, estimate float64, took time.Duration) bool {
	change := math.Abs(bound-r.last) / math.Abs(bound+r.standing*r.priceUnit)
	r.last = bound
	next := r.fineness + 1
	finest := next == len(finenesses) || !r.fits(finenesses[next])
	switch {
	case r.cycles == 1 || change > settling && r.cycles < mostCycles:
	case outlook(r.fineness, r.coarser, estimate) < r.Known():
		r.solver = nil
	case !finest && timeForFiner(ctx, took, finenesses[next]/finenesses[r.fineness]):
		r.solver = r.refined(finenesses[next])
		r.fineness = next
		r.cycles = 0
		r.coarser = estimate
	case !(change > settled) || estimate*(1+settling) < r.Known() || r.cycles >= 2*mostCycles:
		if finest {
			r.solver = nil
		}
		return false
	}
	return true
}

// outlook is the most that finer levels are expected to prove, given the estimates of level k and
// of the one before. From the third level on, what a lattice loses falls about as its step.
func outlook(k int, coarser, estimate float64) float64 {
	step := 1 / finenesses[k]
	most := estimate * (1 + headroom*step)
	if k < 2 {
		return most
	}
	slope := max(0, estimate-coarser) / (1/finenesses[k-1] - step)
	return min(most, estimate*(1+2*settling)+2*slope*(step-1/finenesses[len(finenesses)-1]))
}

// timeForFiner reports whether ctx has time for a lattice that is so many times finer.
func timeForFiner(ctx context.Context, cycle time.Duration, ratio float64) bool {
	deadline, limited := ctx.Deadline()
	return !limited || time.Until(deadline).Seconds() > leastCycles*cycle.Seconds()*math.Pow(ratio, 2.5)
}

// stepFor leaves the longest hop just short of so many steps, which spares a ring of moves.
func (in *instance) stepFor(fineness float64) float64 { return in.longest / (fineness - 10*rounding) }

// fits reports whether a level keeps to the limits.
func (in *instance) fits(fineness float64) bool {
	step := in.stepFor(fineness)
	nodes := func(b geom.Box) float64 {
		extent := b.High.Sub(b.Low).Scale(1 / step)
		return (extent.X + 2*fineness + 4) * (extent.Y + 2*fineness + 4)
	}
	field, moves, duals := nodes(geom.BoxOf(in.hull...)), math.Pi*(fineness+1)*(fineness+1), 0.0
	for _, box := range in.windows {
		duals += min(field, nodes(box))
	}
	for _, d := range in.demands {
		radius := d.Radius/step + 1
		duals += min(field, math.Pi*(radius*radius))
	}
	return field*moves <= mostArcs && duals <= mostDuals && duals*moves <= mostWork
}

// cycle takes a cycle of rounds, and returns the mean of the dual values, which swings less than they do.
func (s *solver) cycle(ctx context.Context) []float64 {
	const every, skipped = 5, 4 // steps between samples, and rounds before the first
	mean := make([]float64, s.duals)
	for round := 0; round < roundsPerCycle && ctx.Err() == nil; round++ {
		s.price(ctx, round)
		for step := 1; step <= stepsPerRound && ctx.Err() == nil; step++ {
			s.iterate()
			if step%every != 0 || round < skipped {
				continue
			}
			for i, value := range s.dual {
				mean[i] += value / ((roundsPerCycle - skipped) * stepsPerRound / every)
			}
		}
	}
	return mean
}

// objective is the cost that dual values would prove if they were feasible.
func (s *solver) objective(dual []float64) float64 {
	sum := -s.standing
	for j, amount := range s.amounts {
		sum += amount * dual[s.values+j]
	}
	return sum * s.priceUnit
}

// refined starts a finer level from this one's solution.
func (s *solver) refined(fineness float64) *solver {
	if s.p.Budget == 0 {
		s.dropMinorPaths(s.dual[s.values:])
	}
	l := newLevel(s.instance, fineness)
	finer := newSolver(l, l.refine(s.level, s.dual))
	finer.choice = s.choice
	return finer
}
