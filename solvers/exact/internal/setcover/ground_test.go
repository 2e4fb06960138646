package setcover

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/relayplan/relayplan/internal/cover"
	"github.com/relayplan/relayplan/internal/cover/covertest"
	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/ground"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/solvers"
)

func limitSensors(p *network.Problem, most int) {
	p.Types = []network.Hardware{{Price: 1, Range: p.Range, Capacity: p.Capacity, MaxSensors: most}}
}

// sharedAt marks the sets of sensors that all reach one of the points.
func sharedAt(p *network.Problem, points []geom.Point, margin float64) []bool {
	shared := make([]bool, 1<<len(p.Sensors))
	for _, at := range points {
		mask := 0
		for k, s := range p.Sensors {
			if s.Holds(at, margin) {
				mask |= 1 << k
			}
		}
		for sub := mask; sub > 0; sub = (sub - 1) & mask {
			shared[sub] = true
		}
	}
	return shared
}

// modelled is the optimum of p's cover program, once it has decoded to as many relays.
func modelled(t *testing.T, p *network.Problem, limit int) (int, error) {
	t.Helper()
	m, err := newModel(t.Context(), p, limit)
	if err != nil {
		return 0, err
	}
	solution, err := testkit.Solvers(t)[0].Solve(t.Context(), m.Program, solvers.Options{})
	if err != nil {
		t.Fatal(err)
	}
	l, err := m.Decode(solution.Values)
	if err != nil || covertest.Check(p, l) != nil || p.Added(l) != roundUp(solution.Objective) {
		t.Fatalf("objective %g decodes to %+v: %v", solution.Objective, l, err)
	}
	return p.Added(l), nil
}

func TestALimitOnSensorsMatchesBruteForce(t *testing.T) {
	t.Parallel()
	solver := testkit.Solvers(t)[0]
	for seed := range testkit.Seeds(uint64(400)) {
		p := covertest.Tiny(seed, 9)
		limitSensors(p, 1+int(seed%4))
		want := covertest.Optimum(p)
		if added, bound := solved(t.Context(), t, p, Options{Solver: solver, Patience: Endless}); added != want || bound != want {
			t.Fatalf("seed %d: %d..%d, want %d", seed, bound, added, want)
		}
		if err := covertest.Check(p, cover.Greedy(t.Context(), p)); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}

func TestSitesMatchBruteForce(t *testing.T) {
	t.Parallel()
	solver, feasible, refused := testkit.Solvers(t)[0], 0, 0
	for seed := range testkit.Seeds(uint64(300)) {
		p, random := covertest.Tiny(seed, 8), rand.New(rand.NewPCG(seed, 2))
		if p.OnSites = true; seed%4 == 0 {
			limitSensors(p, 2)
		}
		var spots []geom.Point
		for _, k := range random.Perm(25)[:12] {
			spots = append(spots, p.Sensors[0].Centre.Add(geom.Point{X: float64(2 * (k%5 - 2)), Y: float64(k/5 - 2)}))
			p.Sites = append(p.Sites, ground.Site{At: spots[len(spots)-1], Limit: []int{math.MaxInt, 1}[seed%2]})
		}
		want := covertest.Fewest(p, sharedAt(p, spots, 1e-6))
		r, err := Solve(t.Context(), p, Options{Solver: solver, Patience: Endless})
		if err = errors.Join(err, covertest.Check(p, r.Layout)); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		least, err := modelled(t, p, int(seed/2%2)*mostDEFRs)
		if want > len(p.Sensors) {
			continue
		}
		if feasible++; r.Bound > want || len(p.Fixed) == 0 && (r.Bound != want || p.Added(r.Layout) != want || err == nil && cover.Misplaced(p, r.Layout)) {
			t.Fatalf("seed %d: %d..%d, want %d", seed, r.Bound, p.Added(r.Layout), want)
		}
		if errors.Is(err, ErrCannotHonour) && seed%2 == 1 && strings.Contains(err.Error(), "limit") {
			refused++
		} else if err != nil || least != want {
			t.Fatalf("seed %d: the program gives %d, want %d: %v", seed, least, want, err)
		}
	}
	if feasible < testkit.Scaled(80) || refused == 0 {
		t.Errorf("%d had a cover, and %d were refused", feasible, refused)
	}
}

// A lattice of allowed points brackets the optimum: from above as it stands, and from
// below with ranges widened by its pitch.
func TestZonesMatchALattice(t *testing.T) {
	t.Parallel()
	const pitch = 0.05
	solver, raised := testkit.Solvers(t)[0], 0
	for seed := range testkit.Seeds(uint64(100)) {
		random := rand.New(rand.NewPCG(seed, 3))
		p := covertest.Problem(nil, 0, []float64{unlimited, 3}[seed%2])
		for range 7 {
			p.Sensors = append(p.Sensors, network.Sensor{Disc: geom.Disc{Centre: geom.Point{X: 4 * random.Float64(), Y: 4 * random.Float64()}, Radius: 1.3}, Traffic: 1})
		}
		var zones []ground.Zone
		for range 2 {
			x, y := float64(random.IntN(5))/2, float64(random.IntN(5))/2
			zones = append(zones, ground.Zone{Outer: []geom.Point{{X: x, Y: y}, {X: x + 2.2, Y: y}, {X: x + 2.2, Y: y + 1.8}, {X: x, Y: y + 1.8}}})
		}
		free := covertest.Optimum(p)
		p.Zones = ground.NewZones(zones, 1e-10, 1e-8)
		var lattice []geom.Point
		for k := range 100 * 100 {
			if at := (geom.Point{X: pitch * (float64(k%100) - 9.5), Y: pitch * (float64(k/100) - 9.5)}); p.Zones.Allows(at) {
				lattice = append(lattice, at)
			}
		}
		least, most := covertest.Fewest(p, sharedAt(p, lattice, pitch)), covertest.Fewest(p, sharedAt(p, lattice, 0))
		r, err := Solve(t.Context(), p, Options{Solver: solver, Patience: Endless})
		if most > len(p.Sensors) {
			continue
		}
		if err = errors.Join(err, covertest.Check(p, r.Layout)); err != nil || cover.Misplaced(p, r.Layout) || r.Bound < least || r.Bound > most || p.Added(r.Layout) != r.Bound {
			t.Fatalf("seed %d: %d..%d, want %d..%d: %v", seed, r.Bound, p.Added(r.Layout), least, most, err)
		}
		if got, err := modelled(t, p, mostDEFRs); got != r.Bound {
			t.Fatalf("seed %d: the program gives %d, want %d: %v", seed, got, r.Bound, err)
		}
		ended, cancel := context.WithCancel(t.Context())
		cancel()
		if hasty, _ := Solve(ended, p, Options{}); covertest.Check(p, hasty.Layout) != nil || cover.Misplaced(p, hasty.Layout) || hasty.Bound > r.Bound {
			t.Fatalf("seed %d: with no time, %+v", seed, hasty)
		}
		if r.Bound > free {
			raised++
		}
	}
	if raised < testkit.Scaled(6) {
		t.Errorf("the zones mattered only %d times", raised)
	}
}

func TestTheBoundAllowsASeamAndAShallowRelay(t *testing.T) {
	box := func(x0, x1, y float64) ground.Zone {
		return ground.Zone{Outer: []geom.Point{{X: x0, Y: -y}, {X: x1, Y: -y}, {X: x1, Y: y}, {X: x0, Y: y}}}
	}
	for name, c := range map[string]struct {
		zones []ground.Zone
		bound int
	}{
		"seam":    {[]ground.Zone{box(-1, 0, 5), box(0, 1, 5)}, 1},
		"overlap": {[]ground.Zone{box(-1, 0.1, 5), box(-0.1, 1, 5)}, 2},
		"shallow": {[]ground.Zone{box(-0.1009, 1, 5)}, 1},
		"deep":    {[]ground.Zone{box(-0.1011, 1, 5)}, 2},
	} {
		p := covertest.Problem([]geom.Point{{X: -2}, {X: 2}}, 2.1, unlimited)
		p.Zones = ground.NewZones(c.zones, 1e-6, 1e-3)
		if added, bound := solved(t.Context(), t, p, Options{}); added != 2 || bound != c.bound {
			t.Errorf("%s: %d..%d", name, bound, added)
		}
	}
}

func TestModelNamesWhatItCannotHonour(t *testing.T) {
	kinds, unreachable := covertest.Problem(make([]geom.Point, 2), 1, 3), covertest.Problem(make([]geom.Point, 2), 1, 3)
	limitSensors(kinds, 1)
	kinds.Types, unreachable.OnSites = append(kinds.Types, kinds.Types[0]), true
	for name, p := range map[string]*network.Problem{"relay_types": kinds, "sites": unreachable} {
		if _, err := NewModel(t.Context(), p); !errors.Is(err, ErrCannotHonour) || !strings.Contains(err.Error(), name) {
			t.Errorf("%s: %v", name, err)
		}
	}
}
