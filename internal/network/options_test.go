package network_test

import (
	"math"
	"testing"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
)

func TestZonesAgreeWithTheChecker(t *testing.T) {
	allowed, forbidden := 0, 0
	for seed := range 60 {
		rng := scenarios.Rand(seed)
		s, unit := scenarios.WithOptions(rng, 2, 30, scenarios.KeepOut), 1.0
		if seed%2 == 0 {
			s, unit = scenarios.OnEarth(s, 179.99, 60), 100
		}
		frame := scenarios.Frame(t, s)
		zones := frame.Problem.Zones
		for a, b := range zones.All[0].Edges {
			at := a.Toward(b, rng.Float64()*a.Dist(b)).Add(geom.Polar(unit*math.Pow(10, -12*rng.Float64()), 7*rng.Float64()))
			if zones.Forbids(at) {
				forbidden++
				if !s.KeepsOut(frame.FromPlane(at)) {
					t.Fatalf("seed %d: the checker accepts the forbidden %v", seed, at)
				}
			}
			if at, ok := zones.Nearest(at); ok {
				allowed++
				if s.KeepsOut(frame.FromPlane(at)) {
					t.Fatalf("seed %d: the checker refuses the allowed %v", seed, at)
				}
			}
		}
	}
	if allowed < 500 || forbidden < 200 {
		t.Errorf("only %d allowed and %d forbidden points", allowed, forbidden)
	}
}

func TestCheapestOnALine(t *testing.T) {
	s := scenarios.WithOptions(scenarios.Rand(1), 1, 1, scenarios.Catalogue|scenarios.Sites)
	s.Relays, s.RelayTypes, s.Sites = nil, s.RelayTypes[:2], s.Sites[:3]
	s.Sensors[0].At.X, s.Sensors[0].At.Y, s.Sensors[0].Range, s.Sensors[0].Traffic = 1.6, 0, 0.01, 3
	for k, x := range []float64{1.6, 0.95, 0.5} {
		s.Sites[k].At.X, s.Sites[k].At.Y = x, 0
	}
	s.RelayTypes[1].Price = 1 // range 0.7, against 1 for a price of 3
	p := scenarios.Frame(t, s).Problem
	for most, want := range []float64{math.Inf(1), math.Inf(1), 4, 3} {
		if got := scenarios.Cheapest(t, p, most); got != want {
			t.Errorf("with %d relays: %g, want %g", most, got, want)
		}
	}
}
