package margin

import (
	"context"
	"math"
	"reflect"
	"slices"
	"strconv"
	"testing"

	"github.com/relayplan/relayplan/heuristics/internal/graphsearch"
	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/planstats"
	"github.com/relayplan/relayplan/internal/sitegraph"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
	"github.com/relayplan/relayplan/model"
)

// measure checks a plan, and returns the least share of range that a hop spares, and the lifetime.
func measure(t testing.TB, frame *network.Frame, l *network.Layout) (spare, days float64) {
	t.Helper()
	plan, err := frame.Plan("test", l, network.Proof{})
	if err != nil {
		t.Fatal(err)
	}
	devices, err := planstats.NewDevices(plan, frame.Scenario)
	if err != nil {
		t.Fatal(err)
	}
	margins, err := devices.Margins()
	if err != nil {
		t.Fatal(err)
	}
	spare, days = 1, math.Inf(1)
	for k, m := range append(margins.Assignments, margins.Links...) {
		direct := k < len(plan.Assignments) && slices.ContainsFunc(frame.Scenario.AllBases(), func(b model.Base) bool {
			return b.ID == plan.Assignments[k].Relay
		})
		if m.Unit == planstats.ShareOfRange && !direct {
			spare = min(spare, m.Spare)
		}
	}
	if plan.Lifetime != nil {
		days = plan.Lifetime.Days
	}
	return spare, days
}

// strengthened fails the test if anything gets worse, and reports whether the weakest hop gains.
func strengthened(t *testing.T, seed int, frame *network.Frame, g *sitegraph.Graph, l *network.Layout) bool {
	t.Helper()
	p, kept := frame.Problem, clone(l)
	stronger := Strengthen(t.Context(), frame, g, l, 1)
	spare, days := measure(t, frame, l)
	newSpare, newDays := measure(t, frame, stronger)
	if newSpare < spare-1e-6 || newDays < days*(1-1e-7) {
		t.Errorf("seed %d: margin %g and %g days became %g and %g", seed, spare, days, newSpare, newDays)
	}
	if p.Lost(stronger) > p.Lost(l) || p.Lost(stronger) == p.Lost(l) && p.Cost(stronger) > p.Cost(l)+1e-9 {
		t.Errorf("seed %d: the plan is dearer or serves less", seed)
	}
	if !reflect.DeepEqual(clone(l), kept) {
		t.Errorf("seed %d: the given plan has changed", seed)
	}
	return newSpare > spare+1e-3
}

// TestNothingGetsWorse takes plans on sites, and then the same plans on open ground.
func TestNothingGetsWorse(t *testing.T) {
	var cases, onSites, inPlane int
	for seed := range testkit.Seeds(60) {
		rng := scenarios.Rand(seed)
		s := scenarios.Mixed(rng, scenarios.MixAll.Draw(rng))
		if seed%8 == 0 {
			s = scenarios.Scattered(rng)
		}
		frame, err := network.NewFrame(s)
		if err != nil {
			continue
		}
		g, err := sitegraph.New(t.Context(), frame.Problem)
		if err != nil {
			t.Fatal(err)
		}
		l := graphsearch.New(g).Construct(t.Context(), nil, 1, 0)
		if l == nil {
			continue
		}
		cases++
		if strengthened(t, seed, frame, g, l) {
			onSites++
		}
		if s.Measurements != nil || !s.Routed() || frame.Problem.Features().Has(network.SitePrices) {
			continue
		}
		s.Sites = nil
		if open, err := network.NewFrame(s); err == nil && strengthened(t, seed, open, nil, l) {
			inPlane++
		}
	}
	if onSites < cases/4 || inPlane < cases/4 {
		t.Errorf("of %d plans, only %d gain on sites and %d on open ground", cases, onSites, inPlane)
	}
}

// chain has one sensor, and relays a whole range apart towards it but for the last.
func chain(relays int, zones ...model.Polygon) (*model.Scenario, *network.Layout) {
	n := float64(relays)
	s := &model.Scenario{
		Base: &model.Point{}, Relay: model.RelaySpec{Range: 1}, KeepOut: zones,
		Sensors: []model.Sensor{{ID: "s", At: model.Point{X: n}, Range: 1, Traffic: 1}},
	}
	l := &network.Layout{Assign: []int{relays - 1}}
	for i := range relays {
		l.Relays = append(l.Relays, geom.Point{X: float64(i + 1)})
		l.Links = append(l.Links, network.Link{From: i, To: i - 1, Flow: 1})
	}
	return s, l
}

func TestChainIsSpacedEvenly(t *testing.T) {
	for _, relays := range []int{1, 4, 300} {
		s, l := chain(relays)
		frame := scenarios.Frame(t, s)
		spare, _ := measure(t, frame, Strengthen(t.Context(), frame, nil, l, 1))
		if want := 1 / float64(relays+1); math.Abs(spare-want) > 1e-6 {
			t.Errorf("%d relays spare %g, not %g", relays, spare, want)
		}
	}
}

func TestRelaysKeepOut(t *testing.T) {
	s, l := chain(4, model.Polygon{Outer: []model.Point{{X: 1.1, Y: -3}, {X: 1.9, Y: -3}, {X: 1.9, Y: 3}, {X: 1.1, Y: 3}}})
	frame := scenarios.Frame(t, s)
	// The first two hops can do no better than to end on the area's far side.
	if spare, _ := measure(t, frame, Strengthen(t.Context(), frame, nil, l, 1)); spare < 0.04 || spare > 0.05+1e-6 {
		t.Errorf("the weakest hop spares %g, not nearly 0.05", spare)
	}
}

func TestSitesAreSwappedTogether(t *testing.T) {
	s, l := chain(3)
	// Neither of the first two relays can gain alone.
	for k, x := range []float64{1, 2, 3, 0.75, 1.5, 2.25} {
		s.Sites = append(s.Sites, model.Site{ID: strconv.Itoa(k), At: model.Point{X: x}, Limit: 1})
	}
	s.Sensors[0].At.X = 3.01
	frame := scenarios.Frame(t, s)
	g, err := sitegraph.New(t.Context(), frame.Problem)
	if err != nil {
		t.Fatal(err)
	}
	if spare, _ := measure(t, frame, Strengthen(t.Context(), frame, g, l, 1)); math.Abs(spare-0.24) > 1e-9 {
		t.Errorf("the weakest hop spares %g, not 0.24", spare)
	}
}

func TestStopsWithItsContext(t *testing.T) {
	s, l := chain(4)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if got := Strengthen(ctx, scenarios.Frame(t, s), nil, l, 1); got != l {
		t.Error("it went on")
	}
}

// The sensor is nearer to the relay that idles most. That has room for it, but would then run out first.
func TestIdlingRelayKeepsItsLife(t *testing.T) {
	battery := model.Charge{MilliampHours: 2400, Volts: 1}
	s := &model.Scenario{
		Base: &model.Point{}, LifetimeDays: 100, Energy: &model.Energy{Alpha1: 1},
		RelayTypes: []model.RelayType{
			{Name: "sleeps", Price: 1, RelaySpec: model.RelaySpec{Range: 1, Charge: battery}},
			{Name: "listens", Price: 1, RelaySpec: model.RelaySpec{Range: 1, Charge: battery, IdleMilliamps: 0.5}},
		},
		Relays:  []model.ExistingRelay{{ID: "a", At: model.Point{X: 0.5}, Type: "sleeps", Load: 3000}, {ID: "b", At: model.Point{X: -0.5}, Type: "listens"}},
		Sensors: []model.Sensor{{ID: "s", At: model.Point{X: -0.4}, Range: 1, Traffic: 1000}},
	}
	frame := scenarios.Frame(t, s)
	l := frame.Problem.NewLayout()
	l.Assign, l.Links = []int{0}, []network.Link{{From: 0, To: network.Base, Flow: 4000}, {From: 1, To: network.Base}}
	if strengthened(t, 0, frame, nil, l) {
		t.Error("the sensor has moved")
	}
}
