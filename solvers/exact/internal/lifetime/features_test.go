package lifetime

import (
	"testing"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/routing"
	"github.com/relayplan/relayplan/internal/sitegraph"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
	"github.com/relayplan/relayplan/model"
)

func TestEveryMixKeepsItsRules(t *testing.T) {
	gains := map[network.Features]int{}
	features := []network.Features{network.HopLimit, network.Survival, network.Budget, network.Bases, network.StoredLinks}
	for seed := range testkit.Seeds(120) {
		rng := scenarios.Rand(seed)
		s := scenarios.Mixed(rng, scenarios.MixAll.Draw(rng)|scenarios.MixCapacity)
		s.LifetimeDays = 100
		frame := scenarios.Frame(t, s)
		g, err := sitegraph.New(t.Context(), frame.Problem)
		if err != nil {
			t.Fatal(err)
		}
		var added []int32
		cost := 0.0
		for site := range frame.Problem.Sites {
			if v, _ := g.SiteNodes(site); s.Budget == 0 || cost+g.Nodes[v].Cost <= s.Budget {
				added = append(added, v)
				cost += g.Nodes[v].Cost
			}
		}
		l := routing.New(g).Route(t.Context(), added).Layout
		if l == nil {
			continue
		}
		extended := Extend(t.Context(), frame, l, nil)
		_, before := lasts(t, frame, l)
		_, after := lasts(t, frame, extended)
		if after < before || frame.Problem.Lost(extended) != frame.Problem.Lost(l) {
			t.Errorf("seed %d: %g days became %g, or other sensors are served", seed, before, after)
		}
		for _, feature := range features {
			if after > before && frame.Problem.Features().Has(feature) {
				gains[feature]++
			}
		}
	}
	for _, feature := range features {
		if gains[feature] == 0 {
			t.Errorf("no plan with %v gains", feature.Names())
		}
	}
}

// The far relay's traffic would best go round the weak one, but that takes a third hop.
func TestHopLimitBarsADetour(t *testing.T) {
	for hops, want := range map[int]float64{2: 100, 3: 1100} {
		frame := scenarios.Frame(t, &model.Scenario{
			Base: &model.Point{}, LifetimeDays: 100, MaxHops: hops, Relay: model.RelaySpec{Range: 1, Capacity: 1000},
			Relays: []model.ExistingRelay{
				{ID: "weak", At: model.Point{X: 0.9}, Capacity: 1},
				{ID: "far", At: model.Point{X: 1.8}, Load: 1},
				{ID: "round", At: model.Point{X: 1.3, Y: 0.8}},
				{ID: "near", At: model.Point{X: 0.4, Y: 0.8}, Capacity: 10},
			},
		})
		l := frame.Problem.NewLayout()
		l.Links = []network.Link{{From: 0, To: network.Base, Flow: 1}, {From: 1, To: 0, Flow: 1}, {From: 2, To: 3}, {From: 3, To: network.Base}}
		if _, got := lasts(t, frame, Extend(t.Context(), frame, l, nil)); got != want {
			t.Errorf("with %d hops it lasts %g days, not %g", hops, got, want)
		}
	}
}
