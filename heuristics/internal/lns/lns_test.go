package lns

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/reach"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
)

func searcher(p *network.Problem) (*Searcher, *reach.Map) {
	survey := reach.New(p, p.Range/2)
	return New(p, survey), survey
}

func TestEveryMixOfOptionsGivesValidPlans(t *testing.T) {
	planned := 0
	for seed := range testkit.Seeds(2 * int(scenarios.AllOptions+1)) {
		options := scenarios.Option(seed) & scenarios.AllOptions
		s := scenarios.WithOptions(scenarios.Rand(seed), 2+seed%7, 2+float64(seed%5), options)
		if seed%3 == 0 {
			s = scenarios.OnEarth(s, 179.999, 10)
		}
		frame := scenarios.Frame(t, s)
		search, survey := searcher(frame.Problem)
		if survey.CutOff != nil {
			continue
		}
		start := search.Repair(t.Context(), nil, 1)
		if start == nil {
			if options&scenarios.Sites == 0 {
				t.Errorf("seed %d, options %b: no plan", seed, options)
			}
			continue
		}
		planned++
		scenarios.Checked(t, frame, start)
		best := search.Improve(t.Context(), start, Options{Iterations: 100})
		scenarios.Checked(t, frame, best)
		if frame.Problem.Cost(best) > frame.Problem.Cost(start) {
			t.Fatalf("seed %d: the plan got worse", seed)
		}
		if seed%10 == 0 && !reflect.DeepEqual(best, search.Improve(t.Context(), start, Options{Iterations: 100, Threads: 3})) {
			t.Fatalf("seed %d: the search does not repeat", seed)
		}
	}
	if planned < testkit.Scaled(150) {
		t.Errorf("only %d scenarios had a plan", planned)
	}
}

func TestSearchNearlyAlwaysMatchesBruteForce(t *testing.T) {
	const most = 4
	cases, missed := 0, 0
	for seed := range testkit.Seeds(int(scenarios.AllOptions + 1)) {
		p := scenarios.Frame(t, scenarios.WithOptions(scenarios.Rand(seed), 3, 2, scenarios.Option(seed)|scenarios.Sites)).Problem
		want, got, added := scenarios.Cheapest(t, p, most), math.Inf(1), 0
		search, survey := searcher(p)
		if survey.CutOff == nil {
			if l := search.Repair(t.Context(), nil, 1); l != nil {
				l = search.Improve(t.Context(), l, Options{Iterations: 1000})
				got, added = p.Cost(l), p.Added(l)
			}
		} else if !math.IsInf(want, 1) {
			t.Fatalf("seed %d: %+v is cut off, but there is a plan", seed, survey.CutOff)
		}
		if got < want-1e-9 && added <= most {
			t.Fatalf("seed %d: a cost of %g is under the least, %g", seed, got, want)
		}
		if !math.IsInf(want, 1) {
			cases++
		}
		if got > want+1e-9 {
			missed++
			t.Logf("seed %d: %g for %g", seed, got, want)
		}
	}
	if cases < testkit.Scaled(60) || missed > cases/20 {
		t.Errorf("missed the optimum in %d of %d cases", missed, cases)
	}
}

// A move may overload a relay before it is taken back.
func TestPathsGoRoundARelayThatNoKindSuits(t *testing.T) {
	sensor := func(x, traffic float64) network.Sensor {
		return network.Sensor{Disc: geom.Disc{Centre: geom.Point{X: x}, Radius: 0.1}, Traffic: traffic}
	}
	p := &network.Problem{Range: 1, Capacity: 3, Sensors: []network.Sensor{sensor(1, 2), sensor(1, 2), sensor(1.8, 1)}}
	search, _ := searcher(p)
	w := newWalker(search.instance, scenarios.Rand(1))
	overloaded, source := w.open(p.Sensors[0].Centre, none), w.open(p.Sensors[2].Centre, none)
	for s, relay := range []int{overloaded, overloaded, source} {
		w.serve(s, relay)
	}
	w.hurry = func() bool { return false }
	w.style = style{greed: 0.7, reserve: 1, merge: true, effort: repairEffort}
	w.ceiling = math.Inf(1)
	path := w.find(source, w.relays[source].excess(), false)
	if w.relays[overloaded].kind != none || path == nil || slices.ContainsFunc(path, func(s stop) bool { return s.relay == overloaded }) {
		t.Errorf("the path is %+v", path)
	}
	if path := w.find(overloaded, 1, false); path != nil {
		t.Errorf("the overloaded relay has the path %+v", path)
	}
}
