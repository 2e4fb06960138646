package flow

import (
	"math"
	"slices"
	"testing"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
)

func TestRouteAgreesWithTheProgram(t *testing.T) {
	routed := 0
	const trials = 600
	for seed := range trials {
		rng := scenarios.Rand(seed)
		frame := scenarios.Frame(t, scenarios.AwkwardField(rng, 6, 2))
		p := frame.Problem
		l := p.NewLayout()
		for range 14 {
			l.Relays = append(l.Relays, geom.Polar(2*rng.Float64(), 2*math.Pi*rng.Float64()))
		}
		program := NewProgram(p, NewGraph(p, p.Discs(l.Relays, p.Range)))
		values := program.Complete(slices.Repeat([]int{1}, p.Added(l)), nil)
		if ok := Route(p, l); ok != (values != nil) {
			t.Fatalf("seed %d: routed is %t, but the program disagrees", seed, ok)
		} else if ok {
			routed++
			scenarios.Checked(t, frame, l)
			if err := program.Check(values, 1e-7); err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
		}
	}
	if routed < trials/10 || routed > trials*9/10 {
		t.Errorf("%d of %d layouts were routed: too few of one outcome", routed, trials)
	}
}

func TestCancelCyclesKeepsEachBalance(t *testing.T) {
	l := &network.Layout{Relays: make([]geom.Point, 4), Links: []network.Link{
		{From: 0, To: 1, Flow: 5}, {From: 1, To: 2, Flow: 7}, {From: 2, To: 0, Flow: 2},
		{From: 2, To: 3, Flow: 5}, {From: 3, To: 1, Flow: 2}, {From: 3, To: network.Base, Flow: 3},
	}}
	CancelCycles(l)
	want := []network.Link{{From: 0, To: 1, Flow: 3}, {From: 1, To: 2, Flow: 3}, {From: 2, To: 3, Flow: 3}, {From: 3, To: network.Base, Flow: 3}}
	if !slices.Equal(l.Links, want) {
		t.Errorf("links = %v, want %v", l.Links, want)
	}
}
