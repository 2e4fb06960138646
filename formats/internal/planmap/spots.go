package planmap

import (
	"cmp"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
)

func (m *Map) groupSpots() {
	order := make([]int, len(m.Relays))
	for i := range order {
		order[i] = i
	}
	relays := m.Relays
	slices.SortStableFunc(order, func(a, b int) int {
		return cmp.Or(cmp.Compare(relays[b].Share(1), relays[a].Share(1)), cmp.Compare(relays[b].Workload, relays[a].Workload))
	})
	grain := max(m.Width, m.Height) * 1e-6
	spots := map[geom.Point]int{}
	for _, i := range order {
		at := m.Relays[i].At
		key := geom.Point{X: math.Round(at.X / grain), Y: math.Round(at.Y / grain)}
		spot, ok := spots[key]
		if !ok {
			spot, spots[key] = len(m.Spots), len(m.Spots)
			m.Spots = append(m.Spots, nil)
		}
		m.Spots[spot] = append(m.Spots[spot], i)
	}
	slices.Reverse(m.Spots)
}

// measureSpacing takes the median over an even sample of the spots.
func (m *Map) measureSpacing() {
	const samples = 128
	m.Spacing = max(m.Width, m.Height)
	if len(m.Spots) < 2 {
		return
	}
	var gaps []float64
	for k := 0; k < len(m.Spots); k += len(m.Spots)/samples + 1 {
		at, nearest := m.Relays[m.Spots[k][0]].At, math.Inf(1)
		for other, spot := range m.Spots {
			if other != k {
				step := m.Relays[spot[0]].At.Sub(at)
				nearest = min(nearest, step.Dot(step))
			}
		}
		gaps = append(gaps, nearest)
	}
	slices.Sort(gaps)
	m.Spacing = math.Sqrt(gaps[len(gaps)/2])
}
