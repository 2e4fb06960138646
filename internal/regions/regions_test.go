package regions

import (
	"context"
	"math/bits"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/relayplan/relayplan/internal/cover/covertest"
	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
)

func widened(p *network.Problem) *Index {
	discs := covertest.Discs(p)
	for k := range discs {
		discs[k].Radius += p.Slack(discs[k].Radius) / 2
	}
	return NewIndex(discs)
}

func masks(sets [][]int32) []int {
	all := make([]int, len(sets))
	for j, set := range sets {
		for _, v := range set {
			all[j] |= 1 << v
		}
	}
	slices.Sort(all)
	return all
}

// maximalMasks lists the allowed subsets of n members to which none can be added.
func maximalMasks(n int, allowed func(int) bool) []int {
	var all []int
	for mask := 1; mask < 1<<n; mask++ {
		keep := allowed(mask)
		for k := range n {
			keep = keep && (mask>>k&1 == 1 || !allowed(mask|1<<k))
		}
		if keep {
			all = append(all, mask)
		}
	}
	return all
}

func TestRegionsAndDEFRsMatchBruteForce(t *testing.T) {
	for seed := range uint64(3000) {
		p := covertest.Tiny(seed, 10)
		n, shared := len(p.Sensors), covertest.Shared(covertest.Discs(p))
		sets, complete := widened(p).Densest(t.Context(), 1)
		if want := maximalMasks(n, func(m int) bool { return shared[m] }); !complete || !slices.Equal(masks(sets), want) {
			t.Fatalf("seed %d: regions %b, want %b", seed, masks(sets), want)
		}
		weights := make([]float64, n)
		for k, s := range p.Sensors {
			weights[k] = s.Traffic
		}
		sensorLimit := []int{n, n, 1, 2, 3}[seed%5]
		defrs, ok := Feasible(t.Context(), sets, weights, p.Capacity, sensorLimit, 10_000)
		want := maximalMasks(n, func(m int) bool {
			return shared[m] && covertest.Traffic(p, m) <= p.Capacity && bits.OnesCount(uint(m)) <= sensorLimit
		})
		if !ok || !slices.Equal(masks(defrs), want) {
			t.Fatalf("seed %d: DEFRs %b, want %b", seed, masks(defrs), want)
		}
	}
}

func TestManyUnequalDiscs(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var discs []geom.Disc
	for _, at := range covertest.Uniform(400, 20) {
		discs = append(discs, geom.Disc{Centre: at, Radius: 0.05 + 1.5*random.Float64()})
	}
	discs[7].Radius, discs[300].Radius = 12, 1e6
	var all [][]int32
	x := NewIndex(discs)
	add := func(at geom.Point) {
		var set []int32
		for k, d := range discs {
			if d.Holds(at, 1e-9) {
				set = append(set, int32(k))
			}
		}
		all = append(all, set)
	}
	for k, a := range discs {
		add(a.Centre)
		for _, b := range discs[:k] {
			if left, right, ok := geom.Crossings(a, b, 0); ok {
				add(left)
				add(right)
			}
		}
	}
	got, _ := x.Densest(t.Context(), 3)
	if alone, _ := x.Densest(t.Context(), 1); !reflect.DeepEqual(got, alone) {
		t.Error("the regions depend on the number of threads")
	}
	want := Maximal(t.Context(), len(discs), all)
	slices.SortFunc(got, slices.Compare)
	slices.SortFunc(want, slices.Compare)
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%d regions differ from the %d at all crossings", len(got), len(want))
	}
}

func TestDenseDiscsGiveASample(t *testing.T) {
	p := covertest.Problem(covertest.Uniform(4000, 3), 1, 1)
	sets, complete := widened(p).Densest(t.Context(), 1)
	held := map[int32]bool{}
	for _, set := range sets {
		var discs []geom.Disc
		for _, v := range set {
			held[v], discs = true, append(discs, p.Sensors[v].Disc)
		}
		if _, ok := geom.NearestShared(discs, geom.Point{}, 1e-8); !ok {
			t.Fatal("a sampled region shares no point")
		}
	}
	if complete || len(held) != len(p.Sensors) {
		t.Errorf("complete is %v, and the sample holds %d discs", complete, len(held))
	}
}

func TestLimits(t *testing.T) {
	if sets, complete := NewIndex(nil).Densest(t.Context(), 2); len(sets) > 0 || !complete {
		t.Error("no discs have no regions")
	}
	over, cancel := context.WithCancel(t.Context())
	cancel()
	if _, complete := widened(covertest.Tiny(1, 9)).Densest(over, 1); complete {
		t.Error("a cancelled search claims to be complete")
	}
	six, weights := [][]int32{{0, 1, 2, 3, 4, 5}}, []float64{1, 1, 1, 1, 1, 1}
	for limit, want := range map[int]bool{19: false, 20: true} {
		if _, ok := Feasible(t.Context(), six, weights, 3, 6, limit); ok != want {
			t.Errorf("listing 20 DEFRs with a limit of %d: %v", limit, ok)
		}
	}
}
