package plane

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
	"github.com/relayplan/relayplan/model"
	"github.com/relayplan/relayplan/solvers/exact/internal/cells"
)

// plant grows a network outward from the base and returns a scenario that it
// solves, with the relays that it adds. Hops are mostly of exactly the range; some
// lead away from the base or stay on one spot, and the loads fill relays to the brim.
func plant(rng *rand.Rand) (*model.Scenario, []geom.Point) {
	s := &model.Scenario{Base: &model.Point{}, Relay: model.RelaySpec{Range: 1, Capacity: 12}}
	type relay struct {
		at     geom.Point
		parent int
		room   float64
		leaf   bool
	}
	relays := []relay{{parent: -1, room: math.Inf(1)}}
	spread, sensors := []float64{0, 0.4, 2}[rng.IntN(3)], rng.IntN(3) == 0
	for range 4 + rng.IntN(12) {
		parent := max(0, len(relays)-1-int(2*rng.ExpFloat64()))
		from := relays[parent].at
		heading := from.Angle() + spread*rng.NormFloat64()
		if parent == 0 || rng.IntN(5) == 0 {
			heading = float64(rng.IntN(12)) * math.Pi / 6
		}
		relays[parent].leaf = false
		relays = append(relays, relay{from.Add(geom.Polar([]float64{1, 1, 1, 1, 1, 1, rng.Float64(), 0}[rng.IntN(8)], heading)), parent, 12, true})
	}
	var added []geom.Point
	for i := len(relays) - 1; i > 0; i-- {
		r := relays[i]
		if !r.leaf && rng.IntN(4) > 0 {
			added = append(added, r.at)
			continue
		}
		load := float64(rng.IntN(14))
		for k := i; k > 0; k = relays[k].parent {
			load = min(load, relays[k].room)
		}
		for k := i; k > 0; k = relays[k].parent {
			relays[k].room -= load
		}
		if id := strconv.Itoa(i); sensors && rng.IntN(2) == 0 {
			added = append(added, r.at)
			for k := range 2 {
				at := r.at.Add(geom.Polar(0.5, r.at.Angle()+spread*rng.NormFloat64()))
				s.Sensors = append(s.Sensors, model.Sensor{ID: id + "-" + strconv.Itoa(k), At: model.Point(at), Range: 0.5, Traffic: load / 2})
			}
		} else {
			s.Relays = append(s.Relays, model.ExistingRelay{ID: id, At: model.Point(r.at), Load: load})
		}
	}
	if rng.IntN(5) == 0 {
		s.Relay.Capacity = 0
	}
	return s, added
}

// crowd is a layout with a number of added relays, for a proof to aim at.
func crowd(p *network.Problem, added int) *network.Layout {
	l := p.NewLayout()
	l.Relays = append(l.Relays, make([]geom.Point, added)...)
	return l
}

// counts maps points to the first cells that hold them.
func counts(t *testing.T, g *graph, points []geom.Point) map[int]int {
	t.Helper()
	in, hull := map[int]int{}, g.field.Problem.Hull()
points:
	for _, at := range points {
		spot := cells.At(hull.Clamp(at))
		for v := range g.cells.All() {
			if g.places[v].Holds(&spot) {
				in[v]++
				continue points
			}
		}
		t.Fatalf("no cell holds %v", at)
	}
	return in
}

func TestPlantedPlansMeetEveryCut(t *testing.T) {
	meetEveryCut(t, func(first *graph, _ *rand.Rand) *graph { return first })
}

func TestPlantedPlansMeetEveryCutOfARim(t *testing.T) {
	meetEveryCut(t, func(first *graph, rng *rand.Rand) *graph { return annulusGraph(first.field, 3*rng.Float64()) })
}

// meetEveryCut checks planted plans against the cuts of the graph that choose returns.
func meetEveryCut(t *testing.T, choose func(first *graph, rng *rand.Rand) *graph) {
	checked := 0
	for seed := range testkit.Seeds(150) {
		rng := scenarios.Rand(seed)
		s, added := plant(rng)
		p := scenarios.Frame(t, s).Problem
		w := &worker{}
		n := newNode(choose(firstGraph(p, 0), rng), &w.space, nil)
		n.seed(t.Context(), 0)
		for range 4 {
			if !w.relax(t.Context(), n, 1000, rootPatience, nil) {
				t.Fatalf("seed %d: the cells admit no plan", seed)
			}
			in := counts(t, n.graph, added)
			for _, r := range n.lp.rows {
				held := 0
				for v, count := range in {
					if r.set.Has(v) {
						held += count
					}
				}
				checked++
				if float64(held) < r.count {
					t.Fatalf("seed %d: a cut asks for %g relays and the plan has %d there", seed, r.count, held)
				}
			}
			split := n.newSet()
			for v := range n.cells.All() {
				if in[v] > 0 || rng.IntN(10) == 0 {
					split.Add(v)
				}
			}
			n.rebuild(split)
		}
	}
	if checked < testkit.Scaled(3000) {
		t.Errorf("only %d cuts were checked", checked)
	}
}

func TestRefinedLinksAreThoseOfAFreshGraph(t *testing.T) {
	for seed := range 20 {
		rng := scenarios.Rand(seed)
		s, _ := plant(rng)
		g := firstGraph(scenarios.Frame(t, s).Problem, 0)
		live, split := g.newSet(), g.newSet()
		for v := range g.places {
			if !g.cells.Has(v) || rng.IntN(4) > 0 {
				live.Add(v)
				if g.cells.Has(v) && rng.IntN(3) == 0 {
					split.Add(v)
				}
			}
		}
		g, _ = g.refined(live, split)
		for v := range g.places {
			for w := range g.places {
				if want := v != w && g.places[v].sendsTo(&g.places[w]); g.next[v].Has(w) != want {
					t.Fatalf("seed %d: link from %d to %d is not %v", seed, v, w, want)
				}
			}
		}
	}
}
