package setcover

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/relayplan/relayplan/internal/cover"
	"github.com/relayplan/relayplan/internal/cover/covertest"
	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/model/mip"
	"github.com/relayplan/relayplan/solvers"
)

// crowded is a dozen sensors with a tight capacity. Odd seeds have uneven traffic,
// and every fourth is bin packing on one spot.
func crowded(seed uint64) *network.Problem {
	random := rand.New(rand.NewPCG(seed, 7))
	points := make([]geom.Point, 12)
	for k := range points {
		if seed%4 != 3 {
			points[k] = geom.Point{X: 4 * random.Float64(), Y: 3 * random.Float64()}
		}
	}
	p := covertest.Problem(points, 1, float64(2+random.IntN(3)))
	if seed%2 == 1 {
		p.Capacity = 20
		for k := range p.Sensors {
			p.Sensors[k].Traffic = float64(3 + random.IntN(10))
		}
	}
	if seed%5 == 0 {
		limitSensors(p, 2+int(seed/10%2))
	}
	if seed%3 == 0 {
		p.Fixed = []network.Fixed{{At: points[0], Load: 1}}
	}
	return p
}

func TestProveMatchesBruteForce(t *testing.T) {
	t.Parallel()
	backEnds := testkit.Solvers(t)
	for seed := range testkit.Seeds(uint64(36)) {
		p := crowded(seed)
		s, want := planSystem(t.Context(), p, 1), covertest.Optimum(p)
		s.normalise()
		for _, solver := range backEnds {
			job := &task{system: s, groups: s.greedy(t.Context())}
			if err := job.prove(t.Context(), solver, solvers.Options{}); err != nil {
				t.Fatal(err)
			}
			if relays, intact := cover.Realise(p, job.groups); !intact || cover.CountAdded(relays) != want || job.bound != want {
				t.Fatalf("seed %d, %s: %d..%d, intact %v, want %d", seed, solver.Info().Name, job.bound, cover.CountAdded(relays), intact, want)
			}
		}
	}
}

func TestEveryCutHoldsForEveryCover(t *testing.T) {
	for seed := range testkit.Seeds(uint64(24)) {
		s, random := planSystem(t.Context(), crowded(seed), 1), rand.New(rand.NewPCG(seed, 0))
		x := newSeparator(s, random)
		counts, holders := make([]float64, len(s.Sets)), transpose(len(s.Traffic), s.Sets)
		for _, g := range s.ejectionChains(t.Context(), s.greedy(t.Context()), 0, 20_000, random) {
			if g.Relay == cover.NewRelay {
				counts[s.regionOf(holders, slices.Sorted(slices.Values(g.Members)))]++
			}
		}
		for mask := 1; mask < 1<<len(s.Traffic); mask++ {
			set := slices.DeleteFunc(cover.UpTo(len(s.Traffic)), func(v int32) bool { return mask>>v&1 == 0 })
			if short := -slack(x.cut(set), counts); short > 1e-9 {
				t.Fatalf("seed %d: a cover falls %g short of the cut of %v", seed, short, set)
			}
		}
	}
}

func TestKnapsackMatchesBruteForce(t *testing.T) {
	const n, room = 9, 12
	random := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		k, dual := knapsack{traffic: make([]float64, n)}, make([]float64, n)
		for v := range n {
			k.traffic[v], dual[v] = float64(random.IntN(8)), float64(random.IntN(5))
		}
		goal, most, full := float64(random.IntN(15))-0.5, 0.0, 0
		for mask := range uint(1 << n) {
			load, worth, lightest := 0.0, 0.0, math.Inf(1)
			for v := range n {
				if mask>>v&1 == 1 {
					load, worth = load+k.traffic[v], worth+dual[v]
				} else {
					lightest = min(lightest, k.traffic[v])
				}
			}
			if load <= room {
				if most = max(most, worth); worth > goal && load+lightest > room {
					full++
				}
			}
		}
		if _, got := k.best(cover.UpTo(n), dual, room, 0); math.Abs(got-most) > 1e-6 {
			t.Fatalf("best of %v at %v is %g, want %g", k.traffic, dual, got, most)
		}
		if choices, ok := k.every(cover.UpTo(n), dual, room, goal, 1000); !ok || len(choices) != full {
			t.Fatalf("%d choices of %v at %v over %g, want %d", len(choices), k.traffic, dual, goal, full)
		}
	}
}

// idle is a solver that gets nowhere, and calls asked for each integer program.
type idle struct {
	solvers.Solver
	asked func()
}

func (s idle) Solve(context.Context, *mip.Program, solvers.Options) (solvers.Solution, error) {
	s.asked()
	return solvers.Solution{Status: solvers.Stopped, Objective: math.Inf(1), Bound: math.Inf(-1)}, nil
}

func (idle) Relax(*mip.Program) (solvers.Relaxation, error) { return idleRelaxation{}, nil }

type idleRelaxation struct{ solvers.Relaxation }

func (idleRelaxation) Close() {}

func (idleRelaxation) Solve(context.Context) (solvers.Solution, error) {
	return solvers.Solution{Status: solvers.Stopped}, nil
}

func TestOnlyAPatientSearchOutlastsARoundWithoutGain(t *testing.T) {
	t.Parallel()
	p := halves()
	for patience, patient := range map[Patience]bool{Brief: false, Lasting: false, Endless: true} {
		ctx, cancel := context.WithCancel(t.Context())
		calls := 0
		solver := idle{asked: func() {
			// The opening stages ask once, and so does each round.
			if calls++; calls == 3 {
				cancel()
			}
		}}
		added, bound := solved(ctx, t, p, Options{Solver: solver, Threads: 1, Patience: patience})
		if added == bound || (ctx.Err() != nil) != patient {
			t.Errorf("patient %v: %d..%d after %d calls of the solver", patient, bound, added, calls)
		}
		cancel()
	}
}

func TestFrontCoverServesEverySensor(t *testing.T) {
	for seed := range testkit.Seeds(uint64(300)) {
		p := covertest.Tiny(seed, 9)
		groups, finished := sweepCover(t.Context(), p, cover.IndexOf(p))
		if relays, intact := cover.Realise(p, groups); !finished || !intact || covertest.Check(p, cover.LayoutOf(t.Context(), p, relays)) != nil {
			t.Fatalf("seed %d: %v, finished %v, intact %v", seed, groups, finished, intact)
		}
	}
}

func TestManySensorsKeepTheirNumbers(t *testing.T) {
	p := covertest.Problem(covertest.Uniform(cover.ManySensors+1, 600), 1, 2)
	if added, bound := solved(t.Context(), t, p, Options{}); added != bound {
		t.Errorf("%d..%d", bound, added)
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	solved(ended, t, p, Options{})
}
