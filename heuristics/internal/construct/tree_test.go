package construct

import (
	"math"
	"testing"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
)

func TestSpanningTreeIsNoWorseThanRelaysAlongItsEdges(t *testing.T) {
	shorter, overloaded := 0, 0
	for seed := range testkit.Seeds(200) {
		frame := scenarios.Frame(t, scenarios.AwkwardField(scenarios.Rand(seed), 1+seed%12, float64(2+seed%30)))
		p := frame.Problem
		points := append([]geom.Point{{}}, p.NewLayout().Relays...)
		parent, order := geom.SpanningTree(points, 1)
		spaced := 0
		for _, v := range order[1:] {
			spaced += max(0, int(math.Ceil(points[v].Dist(points[parent[v]])/p.Range))-1)
		}
		l := SpanningTree(p)
		switch {
		case l == nil && p.Capacitated():
			overloaded++
		case l == nil || scenarios.Checked(t, frame, l) > spaced:
			t.Fatalf("seed %d: %v, where %d relays will do", seed, l, spaced)
		case p.Added(l) < spaced:
			shorter++
		}
	}
	if shorter < testkit.Scaled(5) || overloaded == 0 {
		t.Errorf("Steiner points gained on %d fields, and %d were overloaded", shorter, overloaded)
	}
}
