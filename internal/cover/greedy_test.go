package cover

import (
	"context"
	"fmt"
	"math"
	"math/bits"
	"testing"

	"github.com/relayplan/relayplan/internal/cover/covertest"
	"github.com/relayplan/relayplan/internal/geom"
)

func TestGreedyCoverTakesTheMostEachTime(t *testing.T) {
	for seed := range uint64(1000) {
		p := covertest.Tiny(seed, 9)
		l := Greedy(t.Context(), p)
		if err := covertest.Check(p, l); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		shared, groups := covertest.Shared(covertest.Discs(p)), make([]int, len(l.Relays))
		for sensor, relay := range l.Assign {
			groups[relay] |= 1 << sensor
		}
		open := len(shared) - 1
		for relay, group := range groups {
			for other := open; other > 0 && relay >= len(p.Fixed); other = (other - 1) & open {
				if shared[other] && covertest.Traffic(p, other) <= p.Capacity && bits.OnesCount(uint(other)) > bits.OnesCount(uint(group)) {
					t.Fatalf("seed %d: relay %d serves %b, but could serve %b", seed, relay, group, other)
				}
			}
			open &^= group
		}
	}
}

func TestGreedyCoverIsValidWithNoTime(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for seed := range uint64(500) {
		p := covertest.Tiny(seed, 60)
		if err := covertest.Check(p, Greedy(ctx, p)); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}

func TestGreedyCoverPlacement(t *testing.T) {
	p := covertest.Problem([]geom.Point{{X: -3, Y: 20}, {X: 3, Y: 20}}, 5, math.Inf(1))
	if at := Greedy(t.Context(), p).Relays[0]; math.Abs(at.X) > 0.01 || math.Abs(at.Y-20) > 0.2 {
		t.Errorf("with no second phase the relay is at %v, not midway", at)
	}
	p.Range = 10
	if at := Greedy(t.Context(), p).Relays[0]; at.Dist(geom.Point{Y: 16}) > 1e-9 {
		t.Errorf("the relay is at %v, not nearest the base", at)
	}
}

func BenchmarkGreedyCover(b *testing.B) {
	for _, n := range []int{3309, 100_000} {
		b.Run(fmt.Sprint("streets=", n), func(b *testing.B) {
			p := covertest.Problem(covertest.Streets(n), 50, 30)
			for b.Loop() {
				b.ReportMetric(float64(p.Added(Greedy(b.Context(), p))), "relays")
			}
		})
	}
}
