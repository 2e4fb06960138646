package construct

import (
	"encoding/csv"
	"math"
	"os"
	"slices"
	"strconv"
	"testing"

	"github.com/relayplan/relayplan/benchmarks/generate"
	"github.com/relayplan/relayplan/heuristics/internal/prooftest"
	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/testkit"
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

func TestKnownCases(t *testing.T) {
	file, err := os.Open(testkit.Shared(t, "cases/known.csv"))
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range rows[1:] {
		s := scenarios.Shared(t, "cases/"+row[0]+".json")
		paper := figures(t, s)
		got := append(paper[:], prooftest.Band(scenarios.Frame(t, s).Problem))
		for k, column := range []string{"shell_bound", "ber", "ntbf", "mrcf", "band_bound"} {
			want, err := strconv.ParseFloat(row[slices.Index(rows[0], column)], 64)
			if err != nil || math.Abs(float64(got[k])-want) > 0.01*want {
				t.Errorf("%s: %s = %d, want %g (%v)", row[0], column, got[k], want, err)
			}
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

// literalBER passes over every pair of relays in every round, as the paper does.
func literalBER(p *network.Problem) int {
	type relay struct {
		at             geom.Point
		work, residual float64
	}
	var relays []*relay
	for _, f := range p.Fixed {
		relays = append(relays, &relay{f.At, f.Load, f.Load})
	}
	const dust = 1e-7
	waits := func(r *relay) bool { return r.residual > dust && r.at.Norm() > p.Reach() }
	for {
		slices.SortStableFunc(relays, func(a, b *relay) int { return int(math.Copysign(1, b.at.Norm()-a.at.Norm())) })
		for k, from := range relays {
			for _, to := range slices.Backward(relays[k+1:]) {
				if waits(from) && from.at.Dist(to.at) <= p.Reach() && to.at.Norm() < from.at.Norm() {
					sent := min(from.residual, p.Capacity-to.work)
					from.residual, to.work, to.residual = from.residual-sent, to.work+sent, to.residual+sent
				}
			}
		}
		var discs []geom.Disc
		added := &relay{}
		for _, r := range relays {
			if !waits(r) || added.work+r.residual > p.Capacity+dust {
				continue
			}
			with := append(discs, geom.Disc{Centre: r.at, Radius: p.Range})
			if at, ok := geom.NearestShared(with, geom.Point{}, 1e-9); ok && at.Norm() < r.at.Norm() {
				discs, *added, r.residual = with, relay{at, added.work + r.residual, added.work + r.residual}, 0
			}
		}
		if discs == nil {
			return len(relays) - len(p.Fixed)
		}
		relays = append(relays, added)
	}
}

func TestBERMatchesTheFullPass(t *testing.T) {
	for seed := range uint64(40) {
		spec := generate.Spec{Kind: generate.Small, Size: 15, Seed: seed, Capacity: 75 + 25*float64(seed%4)}
		p := scenarios.Frame(t, scenarios.Generate(t, spec)).Problem
		if got, want := p.Added(BER(p)), literalBER(p); got != want {
			t.Errorf("seed %d: BER adds %d, the full pass %d", seed, got, want)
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
