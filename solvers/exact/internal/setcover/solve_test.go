package setcover

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/relayplan/relayplan/internal/cover"
	"github.com/relayplan/relayplan/internal/cover/covertest"
	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/model/mip"
	"github.com/relayplan/relayplan/solvers"
)

var unlimited = math.Inf(1)

// solved runs Solve, and checks the cover and the reports of progress.
func solved(ctx context.Context, t testing.TB, p *network.Problem, opt Options) (added, bound int) {
	t.Helper()
	added = math.MaxInt
	opt.Progress = func(a, b int) {
		if a > added || b < bound || b > a {
			t.Errorf("progress from %d..%d to %d..%d", bound, added, b, a)
		}
		added, bound = a, b
	}
	r, err := Solve(ctx, p, opt)
	if err = errors.Join(err, covertest.Check(p, r.Layout)); err != nil {
		t.Fatal(err)
	}
	if added != p.Added(r.Layout) || bound != r.Bound {
		t.Fatalf("reported %d..%d, returned %d..%d", bound, added, r.Bound, p.Added(r.Layout))
	}
	return added, bound
}

func TestSolveWithoutSolverBracketsTheOptimum(t *testing.T) {
	const cases = 1500
	proved := 0
	for seed := range testkit.Seeds(uint64(cases)) {
		p := covertest.Tiny(seed, 9)
		added, bound := solved(t.Context(), t, p, Options{})
		if want := covertest.Optimum(p); bound > want || added < want {
			t.Fatalf("seed %d: %d..%d misses %d", seed, bound, added, want)
		}
		if added == bound {
			proved++
		}
	}
	if proved < testkit.Scaled(cases*95/100) {
		t.Errorf("only %d of %d proved", proved, cases)
	}
}

// Each method runs on the whole system here, since reductions leave them little
// of a tiny case.
func TestMethodsMatchBruteForce(t *testing.T) {
	t.Parallel()
	backEnds := testkit.Solvers(t)
	for seed := range testkit.Seeds(uint64(150)) {
		p := covertest.Tiny(seed, 9)
		if seed%3 == 0 {
			limitSensors(p, 2+int(seed%2))
		}
		s, want := planSystem(t.Context(), p, 1), covertest.Optimum(p)
		s.normalise()
		check := func(method string, job *task, exact bool) {
			relays, intact := cover.Realise(p, job.groups)
			if got := cover.CountAdded(relays); !intact || job.bound > want || got < want || exact && got != job.bound {
				t.Fatalf("seed %d, %s: %d..%d, intact %v, want %d", seed, method, job.bound, got, intact, want)
			}
		}
		job := &task{system: s, groups: s.greedy(t.Context())}
		for _, solver := range backEnds {
			job := &task{system: s, groups: job.groups}
			if err := job.solve(t.Context(), solver, solvers.Options{}); err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			check(solver.Info().Name, job, true)
			if math.IsInf(s.Capacity, 1) {
				continue
			}
			// From the worst cover, and with no bound, so that each has all the work to do.
			fresh := func() *task {
				job := &task{system: s}
				for v := range s.Traffic {
					job.groups = append(job.groups, group{Relay: cover.NewRelay, Members: []int32{int32(v)}})
				}
				return job
			}
			random := rand.New(rand.NewPCG(seed, 0))
			counted, priced := fresh(), fresh()
			if err := errors.Join(
				newCountModel(counted, random).run(t.Context(), solver, solvers.Options{}),
				newColumnGenerator(t.Context(), priced, random).run(t.Context(), solver, solvers.Options{}),
			); err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			check("counts on "+solver.Info().Name, counted, s.even())
			check("pricing on "+solver.Info().Name, priced, true)
		}
		job.raise(s.lagrangianBound(t.Context(), &dualPoint{}, want+2, 300))
		if len(s.Hosts) == 0 {
			job.raise(roundUp(s.dualAscent(t.Context(), transpose(len(s.Traffic), s.Sets)).value))
		}
		job.start(t.Context())
		job.improve(t.Context(), 1, seed)
		check("local search", job, s.plain())
	}
}

func TestModelMatchesBruteForce(t *testing.T) {
	for _, solver := range testkit.Solvers(t) {
		compact := 0
		for seed := range testkit.Seeds(uint64(200)) {
			p := covertest.Tiny(seed/2+1000, 8)
			if seed%3 == 0 {
				limitSensors(p, 2)
			}
			m, err := newModel(t.Context(), p, int(seed%2)*mostDEFRs)
			if err != nil {
				t.Fatal(err)
			}
			if m.Compact {
				compact++
			}
			solution, err := solver.Solve(t.Context(), m.Program, solvers.Options{})
			if err != nil {
				t.Fatal(err)
			}
			l, err := m.Decode(solution.Values)
			if err != nil {
				t.Fatalf("%s, seed %d: %v", solver.Info().Name, seed, err)
			}
			want := covertest.Optimum(p)
			if err := covertest.Check(p, l); err != nil || p.Added(l) != want || roundUp(solution.Objective) != want {
				t.Fatalf("%s, seed %d: objective %g, %d relays, want %d: %v", solver.Info().Name, seed, solution.Objective, p.Added(l), want, err)
			}
			if _, err := m.Decode(make([]float64, len(solution.Values))); err == nil {
				t.Fatal("decoded a solution that serves no sensor")
			}
		}
		if compact < testkit.Scaled(10) {
			t.Errorf("only %d compact programs", compact)
		}
	}
}

func TestBoundHoldsForRelaxedRanges(t *testing.T) {
	for seed := range testkit.Seeds(uint64(300)) {
		p := covertest.Tiny(seed, 8)
		p.Stretch = 0.13
		added, bound := solved(t.Context(), t, p, Options{})
		want := covertest.Optimum(p)
		if relaxed := covertest.Optimum(p.Relaxed()); bound > relaxed || added < want || added > want && len(p.Fixed) == 0 {
			t.Fatalf("seed %d: %d..%d, want %d..%d", seed, bound, added, relaxed, want)
		}
	}
}

func TestSolveRepeats(t *testing.T) {
	p := covertest.Problem(covertest.Uniform(150, 17), 1, 4)
	p.Stretch = 0.01
	first, _ := Solve(t.Context(), p, Options{Threads: 1, Seed: 5})
	if second, _ := Solve(t.Context(), p, Options{Threads: 3, Seed: 5}); !reflect.DeepEqual(first, second) {
		t.Error("two runs differ")
	}
}

// countdown is a context that ends after it has been asked a number of times.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	if c.left--; c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestStoppingAnywhereKeepsTheResultValid(t *testing.T) {
	for seed := range testkit.Seeds(uint64(60)) {
		p := covertest.Tiny(seed, 9)
		p.Stretch = 0.13 * float64(seed%2)
		want := covertest.Optimum(p.Relaxed())
		for left := range 50 {
			d := newDriver(p, Options{Threads: 1}, func() {})
			err := d.run(&countdown{context.Background(), left})
			if err = errors.Join(err, covertest.Check(p, cover.LayoutOf(t.Context(), p, d.best))); err != nil || d.bound > want {
				t.Fatalf("seed %d, stop %d: bound %d of %d: %v", seed, left, d.bound, want, err)
			}
		}
	}
}

func TestExtremes(t *testing.T) {
	t.Parallel()
	n := testkit.Scaled(3000)
	for name, c := range map[string]struct {
		p    *network.Problem
		want int
	}{
		"no sensors":       {covertest.Problem(nil, 1, 3), 0},
		"one spot":         {covertest.Problem(make([]geom.Point, n), 1, 7), (n + 6) / 7},
		"all within range": {covertest.Problem(covertest.Uniform(n, 1), 1, unlimited), 1},
	} {
		if added, bound := solved(t.Context(), t, c.p, Options{}); added != c.want || bound != c.want {
			t.Errorf("%s: %d..%d, want %d", name, bound, added, c.want)
		}
	}
}

type broken struct{ solvers.Solver }

func (broken) Solve(context.Context, *mip.Program, solvers.Options) (solvers.Solution, error) {
	return solvers.Solution{}, solvers.ErrUnavailable
}

func (broken) Relax(*mip.Program) (solvers.Relaxation, error) { return nil, solvers.ErrUnavailable }

// halves needs four relays and a solver to prove it: no two of its sensors fit
// one relay, which neither the volume nor the Lagrangian bound can see.
func halves() *network.Problem {
	p := covertest.Problem(make([]geom.Point, 5), 1, 10)
	p.Fixed = []network.Fixed{{}}
	for k := range p.Sensors {
		p.Sensors[k].Traffic = 5.5 + float64(k)/10
	}
	return p
}

func TestSolverErrorKeepsTheCover(t *testing.T) {
	p := halves()
	r, err := Solve(t.Context(), p, Options{Solver: broken{}, Patience: Endless})
	if !errors.Is(err, solvers.ErrUnavailable) || covertest.Check(p, r.Layout) != nil {
		t.Errorf("got %+v, %v", r, err)
	}
	for _, solver := range testkit.Solvers(t) {
		if added, bound := solved(t.Context(), t, p, Options{Solver: solver, Patience: Endless}); added != 4 || bound != 4 {
			t.Errorf("%s: %d..%d, want 4", solver.Info().Name, bound, added)
		}
	}
}

// These are beyond brute force, and large enough to outlast the reductions.
func TestSolveBracketsTheWholeProgram(t *testing.T) {
	t.Parallel()
	solver := testkit.Solvers(t)[0]
	points := covertest.Uniform(480, 6)
	for k := range 6 {
		p := covertest.Problem(points[40*k:40*k+34], 1, []float64{unlimited, 4, 6}[k%3])
		for i := range p.Sensors {
			p.Sensors[i].Traffic += float64(k % 2 * (i % 3) / 2)
		}
		if k == 5 {
			limitSensors(p, 5)
		}
		if k%5 == 0 {
			p.Fixed = []network.Fixed{{At: geom.Point{X: 3, Y: 3}, Load: 2}}
		}
		m, err := NewModel(t.Context(), p)
		if err != nil {
			t.Fatal(err)
		}
		solution, err := solver.Solve(t.Context(), m.Program, solvers.Options{})
		if err != nil {
			t.Fatal(err)
		}
		want := roundUp(solution.Objective)
		if added, bound := solved(t.Context(), t, p, Options{}); bound > want || added < want || added > want+1 {
			t.Errorf("case %d: %d..%d, want %d", k, bound, added, want)
		}
	}
}

func TestThinningBoundsDenseSensors(t *testing.T) {
	p := covertest.Problem(covertest.Uniform(300, 5), 1, unlimited)
	d := newDriver(p, Options{Threads: 1}, func() {})
	d.boundByThinning(t.Context())
	added, _ := solved(t.Context(), t, p, Options{})
	if apart := len(cover.IndexOf(p).Apart()); d.bound < apart || d.bound > added {
		t.Errorf("bound %d, with %d sensors apart and a cover of %d", d.bound, apart, added)
	}
}
