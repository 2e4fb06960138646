package construct

import (
	"slices"
	"testing"

	"github.com/relayplan/relayplan/benchmarks/generate"
	"github.com/relayplan/relayplan/heuristics/internal/prooftest"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
	"github.com/relayplan/relayplan/model"
)

// figures gives the shell bound and the checked counts of BER, NTBF and MRCF.
func figures(t *testing.T, s *model.Scenario) [4]int {
	t.Helper()
	f := scenarios.Frame(t, s)
	p := f.Problem
	return [4]int{prooftest.Shell(p), scenarios.Checked(t, f, BER(p)), scenarios.Checked(t, f, NTBF(p)), scenarios.Checked(t, f, MRCF(p))}
}

func TestPublishedGridTable(t *testing.T) {
	const mixed = 0
	for _, row := range []struct {
		reach, load float64
		want        [4]int
	}{
		{1.2, 2, [4]int{2, 2, 2, 2}},
		{1.2, mixed, [4]int{5, 7, 9, 10}},
		{1.2, 4, [4]int{7, 8, 10, 10}},
		{1.5, 2, [4]int{2, 2, 3, 2}},
		{1.5, mixed, [4]int{5, 5, 6, 6}},
		{1.5, 4, [4]int{6, 6, 6, 6}},
	} {
		s := scenarios.Generate(t, generate.Spec{Kind: generate.Grid, RelayRange: row.reach, Traffic: row.load})
		if got := figures(t, s); got != row.want {
			t.Errorf("range %g, load %g: shell bound, BER, NTBF, MRCF = %v, want %v", row.reach, row.load, got, row.want)
		}
	}
}

func TestAwkwardFieldsHoldAndRespectTheBounds(t *testing.T) {
	for seed := range 1500 {
		rng := scenarios.Rand(seed)
		s := scenarios.AwkwardField(rng, 1+rng.IntN(25), 6)
		got := figures(t, s)
		if band := prooftest.Band(scenarios.Frame(t, s).Problem); band < got[0] || band > slices.Min(got[1:]) {
			t.Fatalf("seed %d: band bound %d is not between the shell bound and the plans: %v", seed, band, got)
		}
	}
}

func BenchmarkSecondPhase(b *testing.B) {
	p := scenarios.Frame(b, scenarios.Generate(b, generate.Spec{Kind: generate.Field, Seed: 1})).Problem
	for _, method := range []struct {
		name string
		plan func(*network.Problem) *network.Layout
	}{{"NTBF", NTBF}, {"MRCF", MRCF}, {"BER", BER}} {
		b.Run(method.name, func(b *testing.B) {
			for b.Loop() {
				method.plan(p)
			}
		})
	}
}
