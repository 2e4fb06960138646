package setcover

import (
	"context"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/relayplan/relayplan/internal/cover"
	"github.com/relayplan/relayplan/internal/cover/covertest"
	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/testkit"
)

// singletons is the worst cover of n sensors.
func singletons(n int) []group {
	groups := make([]group, n)
	for v := range groups {
		groups[v] = group{Relay: cover.NewRelay, Members: []int32{int32(v)}}
	}
	return groups
}

// built counts the relays of a cover of p, and requires that it can be built as it stands.
func built(t *testing.T, p *network.Problem, groups []group) int {
	t.Helper()
	relays, intact := cover.Realise(p, groups)
	if err := covertest.Check(p, cover.LayoutOf(t.Context(), p, relays)); err != nil || !intact {
		t.Fatalf("intact %v: %v", intact, err)
	}
	return cover.CountAdded(relays)
}

// planted scatters sensors of range 1 round the points of a square lattice. The sensors on
// the points share no relay, so the optimum is side².
func planted(side, each int, seed uint64) *network.Problem {
	random := rand.New(rand.NewPCG(seed, 7))
	var points []geom.Point
	for k := range side * side {
		centre := geom.Point{X: 2.01 * float64(k%side), Y: 2.01 * float64(k/side)}
		points = append(points, centre)
		for range each - 1 {
			points = append(points, centre.Add(geom.Polar(0.99*math.Sqrt(random.Float64()), 2*math.Pi*random.Float64())))
		}
	}
	return covertest.Problem(points, 1, unlimited)
}

func TestBestMoveMatchesBruteForce(t *testing.T) {
	p := covertest.Problem(covertest.Uniform(150, 6), 1, unlimited)
	s := planSystem(t.Context(), p, 1)
	w := newSwapper(s, s.greedy(t.Context()), rand.New(rand.NewPCG(1, 1)))
	for len(w.chosen.items) > 8 {
		w.lift(w.chosen.items[0])
		w.chosen.remove(w.chosen.items[0])
	}
	uncoveredWeight := func(moved, to int32) (sum int) {
		covered := make([]bool, len(w.members))
		for _, r := range w.chosen.items {
			if r == moved {
				cover.Claim(w.sets[to], covered)
			} else {
				cover.Claim(w.sets[w.relays[r].region], covered)
			}
		}
		for _, v := range cover.Unmarked(cover.UpTo(len(covered)), covered) {
			sum += w.members[v].weight
		}
		return sum
	}
	for range testkit.Scaled(60) {
		w.swap()
		w.step += 5 // which lifts every tabu
		v, least := w.open.any(w.random), math.MaxInt
		for j, set := range w.sets {
			for _, r := range w.chosen.items {
				if slices.Contains(set, v) {
					least = min(least, uncoveredWeight(r, int32(j)))
				}
			}
		}
		m := w.bestMove(v)
		if after := uncoveredWeight(m.relay, m.region); after != least || m.cost != after-uncoveredWeight(-1, 0) {
			t.Fatalf("step %d: %+v leaves weight %d, and the best move %d", w.step, m, after, least)
		}
	}
}

func TestSwapSearchFindsPlantedCovers(t *testing.T) {
	for seed := range testkit.Seeds(uint64(5)) {
		p := planted(8, 12, seed)
		s := planSystem(t.Context(), p, 1)
		groups := s.swapSearch(t.Context(), singletons(len(p.Sensors)), 64, 200_000_000, rand.New(rand.NewPCG(seed, 0)))
		if got := built(t, p, groups); got != 64 {
			t.Errorf("seed %d: %d relays, want 64", seed, got)
		}
	}
}

func TestWindowsKeepACoverWhateverTheThreads(t *testing.T) {
	for seed := range testkit.Seeds(uint64(12)) {
		p := covertest.Problem(covertest.Uniform(200, 12), 1, []float64{unlimited, 5, 9}[seed%3])
		if seed%3 > 0 {
			p.Fixed = []network.Fixed{{At: geom.Point{X: 6, Y: 6}, Load: 2}, {At: geom.Point{X: 2, Y: 9}}}
			for v := range p.Sensors {
				p.Sensors[v].Traffic += float64(v % 2 * int(seed%2))
			}
		}
		if seed%6 == 5 {
			limitSensors(p, 4)
			p.Fixed = nil
		}
		s := planSystem(t.Context(), p, 1)
		start := s.greedy(t.Context())
		pass := func(threads int) []group {
			windows := s.tile(start, 25, rand.New(rand.NewPCG(seed, 0)))
			return windows.search(t.Context(), s.restrictions(windows), 300, threads, seed)
		}
		groups := pass(1)
		if got := built(t, p, groups); got >= cover.Added(start) || !reflect.DeepEqual(groups, pass(3)) {
			t.Errorf("seed %d: from %d to %d relays, or the threads matter", seed, cover.Added(start), got)
		}
	}
}

// The sets are arbitrary, since those of a few discs seldom need a branch.
func TestBranchAndBoundMatchesBruteForce(t *testing.T) {
	const n = 13
	for seed := range testkit.Seeds(uint64(150)) {
		random := rand.New(rand.NewPCG(seed, 5))
		s := plainSystem(make([]geom.Point, n), nil)
		fewest := slices.Repeat([]int{n}, 1<<n)
		fewest[0] = 0
		for k := range n + random.IntN(20) {
			set := []int32{int32(k % n), random.Int32N(n), random.Int32N(n), random.Int32N(n)}[:2+seed%3]
			slices.Sort(set)
			s.Sets = append(s.Sets, slices.Compact(set))
			mask := 0
			for _, v := range s.Sets[k] {
				mask |= 1 << v
			}
			for wanted := range fewest {
				fewest[wanted] = min(fewest[wanted], 1+fewest[wanted&^mask])
			}
		}
		want := fewest[1<<n-1]
		for _, work := range []int{10_000, math.MaxInt} {
			job := &task{system: s, groups: singletons(n)}
			job.branchAndBound(t.Context(), work)
			served := make([]bool, n)
			for _, g := range job.groups {
				cover.Claim(g.Members, served)
			}
			if job.bound > want || job.upper() < want || slices.Contains(served, false) || work == math.MaxInt && !job.closed() {
				t.Fatalf("seed %d, work %d: %d..%d, want %d", seed, work, job.bound, job.upper(), want)
			}
		}
	}
}

func TestALatticeIsProvedWithoutASolver(t *testing.T) {
	var points []geom.Point
	for k := range 9 * 9 {
		points = append(points, geom.Point{X: float64(k % 9), Y: float64(k / 9)})
	}
	p := covertest.Problem(points, 1, unlimited)
	const want = 20 // as HiGHS proves; the linear relaxation gives 19
	if added, bound := solved(t.Context(), t, p, Options{Patience: Endless}); added != want || bound != want {
		t.Errorf("%d..%d, want %d", bound, added, want)
	}
}

func TestIterationsRepeatWhateverTheThreads(t *testing.T) {
	// No two of these fit one relay, which only a solver can see.
	p := covertest.Problem(covertest.Uniform(24, 3), 1, 10)
	p.Fixed = []network.Fixed{{At: geom.Point{X: 1.5, Y: 1.5}}}
	for v := range p.Sensors {
		p.Sensors[v].Traffic = 5.5 + float64(v%7)/10
	}
	first, _ := Solve(t.Context(), p, Options{Threads: 1, Iterations: 500, Patience: Endless, Solver: broken{}})
	second, err := Solve(t.Context(), p, Options{Threads: 3, Iterations: 500, Patience: Endless, Solver: broken{}})
	if err != nil || !reflect.DeepEqual(first, second) || first.Bound == p.Added(first.Layout) {
		t.Errorf("two runs differ, or left no gap to iterate on: %v", err)
	}
}

func TestWindowsWithTheirOwnRegionsReachAPlantedCover(t *testing.T) {
	p := planted(24, 3, 1)
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	d := newDriver(p, Options{Threads: 2}, stop)
	d.bound = 24 * 24
	d.offer(singletons(len(p.Sensors)))
	d.searchWindows(ctx, cover.IndexOf(p), nil)
	if err := covertest.Check(p, cover.LayoutOf(t.Context(), p, d.best)); err != nil || d.added != 24*24 {
		t.Errorf("%d relays: %v", d.added, err)
	}
}

func TestTheBoundOfWindowsHoldsForPlantedCovers(t *testing.T) {
	for seed := range testkit.Seeds(uint64(10)) {
		p := planted(10, 6, seed)
		d := newDriver(p, Options{Threads: 2}, func() {})
		d.offer(singletons(len(p.Sensors)))
		index := cover.IndexOf(p.Relaxed())
		bound := d.boundOfWindows(t.Context(), index, index.Apart(), d.tile(40+50*int(seed), rand.New(rand.NewPCG(seed, 0))))
		if bound > 100 || bound < 40 {
			t.Errorf("seed %d: bound %d of 100", seed, bound)
		}
	}
}

func TestAWindowIgnoresACapacityOnlyIfNoRegionFillsARelay(t *testing.T) {
	points := covertest.Uniform(400, 12)
	search := func(capacity float64) []group {
		p := covertest.Problem(points, 1, capacity)
		groups := planSystem(t.Context(), p, 1).searchWindow(t.Context(), singletons(len(points)), 500_000, rand.New(rand.NewPCG(1, 1)))
		built(t, p, groups)
		return groups
	}
	free, largest := search(unlimited), 0
	for _, set := range planSystem(t.Context(), covertest.Problem(points, 1, unlimited), 1).Sets {
		largest = max(largest, len(set))
	}
	if ample := search(float64(largest)); !reflect.DeepEqual(ample, free) {
		t.Errorf("%d relays with ample capacity, and %d with none", len(ample), len(free))
	}
	if tight := search(4); len(tight) < len(points)/4 {
		t.Errorf("%d relays of capacity 4 serve %d sensors", len(tight), len(points))
	}
}
