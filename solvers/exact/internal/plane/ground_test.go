package plane

import (
	"math"
	"slices"
	"testing"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
	"github.com/relayplan/relayplan/model"
	"github.com/relayplan/relayplan/solvers"
)

func TestProofsOnSitesMatchBruteForce(t *testing.T) {
	t.Parallel()
	const most = 5
	feasible, solver := 0, testkit.Solvers(t)[0]
	for seed := range testkit.Seeds(90) {
		s := scenarios.WithOptions(scenarios.Rand(seed), 3+seed%2, 2, scenarios.Sites|scenarios.Option(seed%3/2)*scenarios.MaxSensors)
		frame := scenarios.Frame(t, s)
		p := frame.Problem
		want := int(min(most+1, scenarios.Cheapest(t, p, most)))
		got := Prove(t.Context(), p, network.Result{Layout: crowd(p, most+1)}, Options{Threads: 1 + seed%2})
		if got.Bound != want || p.Added(got.Layout) != want {
			t.Fatalf("seed %d: %d..%d, want %d", seed, got.Bound, p.Added(got.Layout), want)
		}
		if want > most {
			continue
		}
		feasible++
		scenarios.Checked(t, frame, got.Layout)
		m, err := NewProgram(t.Context(), p, got.Layout, 0, 0)
		if err != nil {
			t.Fatal(err)
		}
		solution, err := solver.Solve(t.Context(), &m.Program, solvers.Options{})
		if least := int(math.Round(solution.Objective)); err != nil || least < m.Bound || least > want {
			t.Fatalf("seed %d: the program gives %d, for %d..%d: %v", seed, least, m.Bound, want, err)
		}
	}
	if feasible < testkit.Scaled(40) {
		t.Errorf("only %d scenarios had a plan", feasible)
	}
}

// The planted relays stand on the zones' corners and edges, and on seams between them.
func TestPlantedPlansAmongZonesStayInTheCells(t *testing.T) {
	t.Parallel()
	dropped, remote, proved := 0, 0, 0
	for seed := range testkit.Seeds(60) {
		rng := scenarios.Rand(seed)
		s, added := plant(rng)
		for _, at := range added {
			heading := 7 * rng.Float64()
			for _, side := range []float64{1, -1}[:1+rng.IntN(2)] {
				along, out := geom.Polar(1.5, heading), geom.Polar(2*side, heading+math.Pi/2)
				from := at.Sub(along.Scale(float64(rng.IntN(2))))
				zone := model.Polygon{Outer: []model.Point{model.Point(from), model.Point(at.Add(along)), model.Point(at.Add(out))}}
				alone := model.Scenario{KeepOut: []model.Polygon{zone}}
				if !slices.ContainsFunc(added, func(at geom.Point) bool { return alone.KeepsOut(model.Point(at)) }) {
					s.KeepOut = append(s.KeepOut, zone)
				}
			}
		}
		p := scenarios.Frame(t, s).Problem
		g := firstGraph(p, 0)
		for range 12 {
			live, split := slices.Clone(g.cells), g.newSet()
			for v := range counts(t, g, added) {
				split.Add(v)
			}
			for _, v := range g.sources {
				live.Add(v)
			}
			dropped += len(g.places) + split.Count()
			g, _ = g.refined(live, split)
			dropped -= len(g.places)
		}
		n := newNode(g, &scratch{}, nil)
		n.dropRemote(len(added))
		remote += len(g.places) - n.live.Count()
		for v := range counts(t, g, added) {
			if !n.live.Has(v) {
				t.Fatalf("seed %d: a relay's cell is ruled out", seed)
			}
		}
		got := briefly(t, p, crowd(p, len(added)+1), 0)
		if got.Bound > len(added) {
			t.Fatalf("seed %d: a bound of %d on a plan of %d", seed, got.Bound, len(added))
		}
		if got.Bound == p.Added(got.Layout) {
			proved++
		}
	}
	if dropped < testkit.Scaled(200) || remote < testkit.Scaled(100) {
		t.Errorf("only %d cells were buried, and %d remote", dropped, remote)
	}
	if proved < testkit.Scaled(30) {
		t.Errorf("only %d proofs came to an end", proved)
	}
}

func TestADetourIsFoundAndProved(t *testing.T) {
	cutSet := []model.Point{{X: 0.8, Y: -1.6}, {X: 2.3, Y: -1.6}, {X: 2.3, Y: 1.7}, {X: 0.8, Y: 1.7}}
	frame := scenarios.Frame(t, &model.Scenario{
		Base: &model.Point{}, Relay: model.RelaySpec{Range: 1}, KeepOut: []model.Polygon{{Outer: cutSet}},
		Relays: []model.ExistingRelay{{ID: "e", At: model.Point{X: 3.1}}},
	})
	got := Prove(t.Context(), frame.Problem, network.Result{Layout: crowd(frame.Problem, 9)}, Options{})
	// The way round is 5.08 long, and five hops span it by cutting the corners.
	if added := scenarios.Checked(t, frame, got.Layout); got.Bound != 4 || added != 4 {
		t.Errorf("%d..%d, want 4", got.Bound, added)
	}
}
