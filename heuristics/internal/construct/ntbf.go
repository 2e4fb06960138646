package construct

import (
	"cmp"
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
)

// NTBF plans the second phase of a routed problem without sensors. From far to
// near, each relay fills its neighbours, nearest to the base first, if together
// they hold its whole workload. Otherwise a new relay one hop nearer takes it all.
func NTBF(p *network.Problem) *network.Layout {
	return handOver(p, func(*builder, []int) {})
}

// MRCF is NTBF, but fills the neighbour with most spare capacity first.
func MRCF(p *network.Problem) *network.Layout {
	return handOver(p, func(b *builder, neighbours []int) {
		slices.SortStableFunc(neighbours, func(i, j int) int { return cmp.Compare(b.spare(j), b.spare(i)) })
	})
}

// handOver is NTBF with each relay's neighbours passed through reorder.
func handOver(p *network.Problem, reorder func(b *builder, neighbours []int)) *network.Layout {
	b := newBuilder(p)
	queue := &farQueue{b: b}
	for i := range p.Fixed {
		queue.add(i)
	}
	for queue.Len() > 0 {
		i := queue.take()
		b.open.Remove(i)
		load := b.work[i]
		neighbours := b.neighbours(i, load)
		room := p.LoadSlack() / 2
		for _, j := range neighbours {
			room += b.spare(j)
		}
		if len(neighbours) == 0 || load > 0 && room < load {
			j := b.add(b.layout.Relays[i].Toward(geom.Point{}, p.Range), 0)
			b.send(i, j, load)
			queue.add(j)
			continue
		}
		reorder(b, neighbours)
		for _, j := range neighbours {
			load -= b.send(i, j, load)
			if load == 0 {
				break
			}
		}
	}
	return b.finish()
}
