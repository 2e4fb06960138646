package cells

import (
	"testing"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
)

// Between two corners that differ only by rounding, a side of the hull can point anywhere.
func TestTwinCornersCutNothingOff(t *testing.T) {
	for seed := range 3000 {
		rng := scenarios.Rand(seed)
		p := &network.Problem{Range: 10}
		for range 3 {
			at := geom.Polar(50*rng.Float64(), 7*rng.Float64())
			p.Fixed = append(p.Fixed, network.Fixed{At: at}, network.Fixed{At: at.Add(geom.Polar(4e-15, 7*rng.Float64()))})
		}
		field, _ := NewField(p)
		for _, f := range append(p.Fixed, network.Fixed{}) {
			if spot := At(f.At); !field.Touches(&spot) {
				t.Fatalf("seed %d: %v is outside the field of %v", seed, f.At, p.Fixed)
			}
		}
	}
}
