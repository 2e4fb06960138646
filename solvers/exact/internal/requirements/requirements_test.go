package requirements

import (
	"flag"
	"math"
	"strconv"
	"testing"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/sitegraph"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
	"github.com/relayplan/relayplan/model"
)

var seeds = flag.Int("seeds", 200, "random scenarios to compare with brute force")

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

// field is too large for brute force, and has all the requirements in turn.
func field(seed int) *model.Scenario {
	rng := scenarios.Rand(seed)
	s := &model.Scenario{Base: &model.Point{}, Relay: model.RelaySpec{Range: 2.2, Capacity: 5}, MaxHops: 5}
	for k := range 49 {
		at := model.Point{X: float64(k%7) + rng.Float64() - 3.5, Y: float64(k/7) + rng.Float64() - 3.5}
		s.Sites = append(s.Sites, model.Site{At: at, Limit: 2})
		if k%4 == 0 {
			s.Sensors = append(s.Sensors, model.Sensor{ID: strconv.Itoa(k), At: at, Range: 1.1, Traffic: 1})
		}
	}
	s.Survive = seed % 2
	if seed%3 == 0 {
		s.Budget = 6
	}
	return s
}

func TestASearchThatIsInterruptedEndsWithTheSameProof(t *testing.T) {
	for seed := range testkit.Seeds(3) {
		p := scenarios.Frame(t, field(seed)).Problem
		prove := func(opt Options) *record {
			solver, got := New(graphOf(t, p)), &record{p: p}
			search, bound, value := solver.LeastCost, &got.cost, p.Cost
			if p.Budget > 0 {
				search, bound, value = solver.LeastLost, &got.lost, p.Lost
			}
			for turn := 0; got.best == nil || *bound < value(got.best); turn++ {
				if search(t.Context(), got, opt) || turn > 10_000 {
					t.Fatalf("seed %d: no proof after %d turns", seed, turn)
				}
			}
			return got
		}
		whole, pieces := prove(Options{}), prove(Options{Rounds: 30, Threads: 2})
		if whole.cost != pieces.cost || whole.lost != pieces.lost {
			t.Errorf("seed %d: %+v at once, and %+v in turns", seed, whole, pieces)
		}
	}
}
