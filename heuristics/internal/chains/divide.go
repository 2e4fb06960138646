package chains

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
)

// A division shares out the nodes of a mesh.
type division struct {
	whole *mesh
	areas [][]id
	// area and rank place each node in areas; inflow is what it takes from other areas.
	area, rank []id
	inflow     []int64
}

// divide cuts m into sectors around the base or into strips, whichever parts fewer
// chains. Many areas are made by cutting those across as well.
func divide(m *mesh, areas int, rng *rand.Rand) *division {
	side, offset := geom.Polar(1, 2*math.Pi*rng.Float64()), rng.Float64()
	d, cuts := divideBy(m, areas, offset, geom.Point.Angle, geom.Point.Norm)
	if cuts > 0 {
		if strips, fewer := divideBy(m, areas, offset, side.Dot, side.Cross); fewer < cuts {
			return strips
		}
	}
	return d
}

// divideBy deals the nodes into bands by the first key, starting a share offset
// into their order and wrapping round, and each band into areas by the second. It
// also counts the chains between areas.
func divideBy(m *mesh, areas int, offset float64, first, second func(geom.Point) float64) (d *division, cuts int) {
	type keyed struct {
		key  float64
		node id
	}
	deal := func(order []keyed, key func(geom.Point) float64) {
		for k := range order {
			order[k].key = key(m.node(order[k].node).at)
		}
		slices.SortFunc(order, func(a, b keyed) int { return cmp.Compare(a.key, b.key) })
		turn := int(offset * float64(len(order)))
		copy(order, slices.Concat(order[turn:], order[:turn]))
	}
	n := len(m.nodes.items)
	order := make([]keyed, 0, n)
	for v := base + 1; int(v) < n; v++ {
		if m.node(v).kind != vacant {
			order = append(order, keyed{node: v})
		}
	}
	deal(order, first)
	areas = min(areas, len(order))
	perBand := int(math.Sqrt(float64(areas) / 2))
	for a := 0; a < areas && perBand > 1; a += perBand {
		deal(order[a*len(order)/areas:min(areas, a+perBand)*len(order)/areas], second)
	}
	d = &division{whole: m, areas: make([][]id, areas), area: make([]id, n), rank: make([]id, n), inflow: make([]int64, n)}
	for k, item := range order {
		v, a := item.node, k*areas/len(order)
		d.area[v], d.rank[v] = id(a), id(len(d.areas[a]))
		d.areas[a] = append(d.areas[a], v)
	}
	for _, r := range m.chains.items {
		if r.hops > 0 && r.to != base && d.area[r.from] != d.area[r.to] {
			d.inflow[r.to] += r.flow
			cuts++
		}
	}
	return d, cuts
}
