package requirements

import (
	"flag"
	"math"
	"testing"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/sitegraph"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
)

var seeds = flag.Int("seeds", 300, "random scenarios to compare with brute force")

// record keeps what a solver finds.
type record struct {
	p          *network.Problem
	best       *network.Layout
	cost, lost float64
}

func (r *record) Known() (*network.Layout, float64) { return r.best, r.cost }
func (r *record) RaiseCost(cost float64)            { r.cost = max(r.cost, cost) }
func (r *record) RaiseLost(lost float64)            { r.lost = max(r.lost, lost) }

func (r *record) Offer(l *network.Layout) bool {
	if l == nil || r.best != nil && !r.p.Better(l, r.best) {
		return false
	}
	r.best = l
	return true
}

func graphOf(t *testing.T, p *network.Problem) *sitegraph.Graph {
	t.Helper()
	g, err := sitegraph.New(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-9*max(a, b) }

func TestTheProvedOptimumIsThatOfBruteForce(t *testing.T) {
	for seed := range testkit.Seeds(*seeds) {
		rng := scenarios.Rand(seed)
		s := scenarios.Mixed(rng, scenarios.MixAll.Draw(rng))
		want, frame := scenarios.BruteForce(s), scenarios.Frame(t, s)
		p := frame.Problem
		solver, got := New(graphOf(t, p)), &record{p: p}
		none := p.Budget > 0 && solver.LeastLost(t.Context(), got, Options{})
		none = none || solver.LeastCost(t.Context(), got, Options{})
		if none == want.Feasible || none != (got.best == nil) {
			t.Fatalf("seed %d: proved that there is no plan: %v; brute force: %+v", seed, none, want)
		}
		if none {
			continue
		}
		if !near(got.lost, want.Lost) || !near(p.Lost(got.best), want.Lost) || !near(got.cost, want.Cost) || !near(p.Cost(got.best), want.Cost) {
			t.Fatalf("seed %d: lost %g..%g at a cost of %g..%g, want %g at %g", seed, got.lost, p.Lost(got.best), got.cost, p.Cost(got.best), want.Lost, want.Cost)
		}
		if _, err := frame.Plan("exact", got.best, network.Proof{}); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}
