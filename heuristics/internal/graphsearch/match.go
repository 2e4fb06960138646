package graphsearch

import (
	"context"
	"slices"

	"github.com/relayplan/relayplan/internal/network"
)

// effortPerMove limits the labels of Match.
const effortPerMove = 200

// Match looks for a plan that is as good as one of a graph with the same nodes and more arcs.
// It starts from that plan's relays, and spends its moves round those that it has to add. It
// returns nil if it finds none.
func (s *Searcher) Match(ctx context.Context, rival *network.Layout, moves int, seed uint64) *network.Layout {
	p := s.instance.p
	if s.instance.hopeless() || s.instance.unreachable > p.Lost(rival)*(1+1e-12) {
		return nil
	}
	w := s.walker(ctx, seed, 0)
	w.place(rival)
	w.commit()
	inherited := make([]bool, len(w.g.Nodes))
	for _, r := range w.added.items {
		inherited[w.node[r]] = true
	}
	cost, lost := p.Cost(rival), p.Lost(rival)
	limit := cost + max(6*w.cheapest, cost/2)
	w.drawStyle()
	w.stamina = effortPerMove*moves + 100*len(rival.Relays) + 20*len(p.Sensors)
	w.style.trafficFirst = w.adaptive
	if !w.repair(limit) || w.budgeted() && !w.serveAsIn(rival, limit) {
		return nil
	}
	w.prune(0)
	w.commit()
	w.effort = 0
	w.rate = 100 * limit / max(w.usualGain, 1e-300)
	for move := 0; !w.stopped(); move++ {
		// Relays that cost nothing are no reason to install more.
		few := w.leastCost > 0 || len(w.added.items) <= p.Added(rival)
		if few && w.cost <= cost*(1+1e-12) && w.lost()+w.unreachable <= lost+1e-10*w.total {
			if l := w.layout(); !p.Better(rival, l) || p.Cost(l) <= cost*(1+1e-12) && p.Lost(l) <= lost {
				return l
			}
		}
		if move == moves || w.effort > effortPerMove*moves {
			break
		}
		w.focus = slices.DeleteFunc(append(w.focus[:0], w.added.items...), func(r int32) bool { return inherited[w.node[r]] })
		w.move(0)
	}
	return nil
}

// serveAsIn serves the sensors that a plan serves.
func (w *walker) serveAsIn(l *network.Layout, limit float64) bool {
	for s, relay := range l.Assign {
		if group := w.groupOf[s]; relay != network.Unserved && group != none && !w.link(group, limit) {
			return false
		}
	}
	return w.repair(limit) && w.settle(limit)
}
