package setcover

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/relayplan/relayplan/internal/cover"
)

// fraction is the part of a solver's value above a whole number, or zero.
func fraction(value float64) float64 {
	if part := value - math.Floor(value+1e-6); part > 1e-6 {
		return part
	}
	return 0
}

// nearlyWhole lists the fractional columns that a dive should round up next.
func nearlyWhole(values []float64, random *rand.Rand) []int {
	var columns []int
	best, most := -1, 0.0
	for j, value := range values {
		part := fraction(value)
		if part > 0.9 {
			columns = append(columns, j)
		} else {
			part *= 1 + 0.2*random.Float64()
			if part > most {
				best, most = j, part
			}
		}
	}
	if columns == nil && best >= 0 {
		return []int{best}
	}
	return columns
}

// rounded rounds counts down, then the largest fractions up until they sum to total.
func rounded(counts []float64, total int) []float64 {
	whole := make([]float64, len(counts))
	var parts []int
	for j, count := range counts {
		whole[j] = math.Floor(count + 1e-6)
		total -= int(whole[j])
		if fraction(count) > 0 {
			parts = append(parts, j)
		}
	}
	slices.SortStableFunc(parts, func(a, b int) int { return cmp.Compare(fraction(counts[b]), fraction(counts[a])) })
	for _, j := range parts[:max(0, min(total, len(parts)))] {
		whole[j]++
	}
	return whole
}

// repair tries to turn disjoint groups, which may leave sensors out, into a
// cover that beats the best.
func (t *task) repair(ctx context.Context, groups []group, random *rand.Rand) {
	served := make([]bool, len(t.Traffic))
	for _, g := range groups {
		cover.Claim(g.Members, served)
	}
	rest := cover.Unmarked(cover.UpTo(len(served)), served)
	if len(rest) == 0 {
		t.offer(groups)
	}
	for _, v := range rest[:max(0, min(len(rest), t.upper()-1-cover.Added(groups)))] {
		groups = append(groups, group{Relay: cover.NewRelay, Members: []int32{v}})
	}
	t.offer(t.ejectionChains(ctx, groups, t.lower(), min(2_000_000, 20_000*len(groups)), random))
}
