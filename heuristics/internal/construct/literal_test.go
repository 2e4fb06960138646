package construct

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"github.com/relayplan/relayplan/benchmarks/generate"
	"github.com/relayplan/relayplan/heuristics/internal/prooftest"
	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
)

// The functions named literal follow the definitions word for word, with no index
// and no regard for speed. They take existing relays and a finite capacity.

// rounding is the slack on loads and distances.
const rounding = 1e-7

type literalRelay struct {
	at   geom.Point
	work float64
}

func nearerTheBase(a, b *literalRelay) int { return cmp.Compare(a.at.Norm(), b.at.Norm()) }

func moreSpareCapacity(a, b *literalRelay) int {
	return cmp.Or(cmp.Compare(a.work, b.work), nearerTheBase(a, b))
}

// literalGreedy is NTBF or MRCF, by the order in which a relay fills its neighbours.
func literalGreedy(p *network.Problem, order func(a, b *literalRelay) int) (added int) {
	var left []*literalRelay
	for _, f := range p.Fixed {
		left = append(left, &literalRelay{f.At, f.Load})
	}
	for {
		slices.SortStableFunc(left, nearerTheBase)
		from := left[len(left)-1]
		if from.at.Norm() <= p.Reach() {
			return added
		}
		left = left[:len(left)-1]
		var neighbours []*literalRelay
		spare := 0.0
		for _, to := range left {
			if from.at.Dist(to.at) <= p.Reach() && to.at.Norm() < from.at.Norm() {
				neighbours = append(neighbours, to)
				spare += p.Capacity - to.work
			}
		}
		if spare < from.work-rounding {
			left = append(left, &literalRelay{from.at.Scale(1 - p.Range/from.at.Norm()), from.work})
			added++
			continue
		}
		slices.SortStableFunc(neighbours, order)
		for _, to := range neighbours {
			sent := min(from.work, p.Capacity-to.work)
			from.work -= sent
			to.work += sent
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
	waits := func(r *relay) bool { return r.residual > rounding && r.at.Norm() > p.Reach() }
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
			if !waits(r) || added.work+r.residual > p.Capacity+rounding {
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

// literalBands counts the relays to add so that, for each of the inner radii b, those
// at a distance in [b, b+range) can send all that starts at b or beyond.
func literalBands(p *network.Problem, radii []float64) int {
	var distances []float64
	for _, f := range p.Fixed {
		distances = append(distances, f.At.Norm())
	}
	for _, b := range slices.Backward(slices.Sorted(slices.Values(radii))) {
		traffic := 0.0
		for _, f := range p.Fixed {
			if f.At.Norm() >= b {
				traffic += f.Load
			}
		}
		for _, d := range distances {
			if b <= d && d < b+p.Range-rounding {
				traffic -= p.Capacity
			}
		}
		for ; traffic > rounding; traffic -= p.Capacity {
			distances = append(distances, b)
		}
	}
	return len(distances) - len(p.Fixed)
}

// literalBounds returns the shell bound, whose bands start at the multiples of the
// range, and the band bound, whose bands start wherever a count can change.
func literalBounds(p *network.Problem) (shell, band int) {
	var shells, bands []float64
	for _, f := range p.Fixed {
		for hops := 0.0; hops*p.Range < f.At.Norm(); hops++ {
			shells = append(shells, hops*p.Range)
			bands = append(bands, f.At.Norm()-hops*p.Range)
		}
	}
	slices.Sort(shells)
	return literalBands(p, slices.Compact(shells)), literalBands(p, bands)
}

// The cases are the paper's random fields at its four capacities, and small fields of each size.
func TestFiguresOnFieldsMatchTheDefinitions(t *testing.T) {
	var specs []generate.Spec
	for k, capacity := range []float64{75, 100, 125, 150} {
		specs = append(specs, generate.Spec{Kind: generate.Field, Capacity: capacity, Seed: uint64(k)})
		for _, size := range []int{6, 8, 10, 12, 16, 20} {
			specs = append(specs, generate.Spec{Kind: generate.Small, Size: size, Capacity: capacity, Seed: uint64(k)})
		}
	}
	for _, spec := range specs {
		s := scenarios.Generate(t, spec)
		p := scenarios.Frame(t, s).Problem
		shell, band := literalBounds(p)
		want := [4]int{shell, literalBER(p), literalGreedy(p, nearerTheBase), literalGreedy(p, moreSpareCapacity)}
		if got := figures(t, s); got != want {
			t.Errorf("%+v: shell bound, BER, NTBF, MRCF = %v, want %v", spec, got, want)
		}
		if got := prooftest.Band(p); got != band {
			t.Errorf("%+v: band bound %d, want %d", spec, got, band)
		}
	}
}
