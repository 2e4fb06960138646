package lns

import (
	"cmp"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/network"
)

// mostParts is the most paths among which one relay's traffic is split.
const mostParts = 24

// From manyChanged relays on, the change in cost is too slow to sum for every path.
const manyChanged = 200

// routeAll gives all traffic of the changed relays a path, mostly from far to near.
// It returns a relay for which it found none, or none. It gives up at once if the
// cost rises by more than budget.
func (w *walker) routeAll(budget float64) int {
	if !w.p.Routed() {
		return none
	}
	type source struct {
		relay int
		depth float64
	}
	for {
		var waiting []source
		blur := w.cell * w.rng.Float64() * 2
		for _, b := range w.before {
			if r := &w.relays[b.id]; r.excess() > 0 {
				waiting = append(waiting, source{b.id, r.at.Norm() + blur*w.rng.Float64()})
			}
		}
		if waiting == nil {
			return none
		}
		slices.SortFunc(waiting, func(a, b source) int { return cmp.Compare(b.depth, a.depth) })
		for _, s := range waiting {
			w.ceiling = math.Inf(1)
			if len(w.before) < manyChanged && !math.IsInf(budget, 1) {
				w.ceiling = max(0, budget-w.change()) + 1e-9*w.kinds[w.byPrice[0]].Price
			}
			if !w.route(s.relay) || len(w.before) < manyChanged && w.change() > budget {
				return s.relay
			}
		}
	}
}

// route sends v's excess on its way, and reports whether it could.
func (w *walker) route(v int) bool {
	for tries := 0; tries < 3 && w.relays[v].excess() > 0 && w.chance(0.5); tries++ {
		path := w.find(v, 1+w.relays[v].excess()/8, true)
		if path == nil {
			break
		}
		w.send(path, w.bottleneck(path))
	}
	parts := int64(1)
	for excess := w.relays[v].excess(); parts < mostParts/2 && excess > parts &&
		!(float64(parts)*w.rate(excess/parts) <= float64(parts+1)*w.rate(excess/(parts+1))*(1+w.rng.Float64()/2)); {
		parts++
	}
	for w.relays[v].excess() > 0 {
		flow := (w.relays[v].excess() + parts - 1) / parts
		if path := w.find(v, flow, false); path != nil {
			w.send(path, flow)
			parts = max(1, parts-1)
		} else {
			parts *= 2
			if parts > w.splits || flow == 1 {
				return false
			}
		}
	}
	return true
}

// bottleneck is the most that a path over standing relays can take as they are.
func (w *walker) bottleneck(path []stop) int64 {
	most := w.relays[path[0].relay].excess()
	for k, s := range path {
		if k == 0 || s.relay == network.Base {
			continue
		}
		r := &w.relays[s.relay]
		h, length := &w.kinds[r.kind], w.stride/3
		if !s.last {
			length = s.at.Dist(path[k+1].at)
		}
		room := min(h.Capacity-w.traffic(r.work), (w.spare(r, r.kind, 0, 0)-loadTolerance)/h.Drain(length)-w.traffic(r.excess()))
		if room < w.traffic(most) {
			most = max(min(most, w.flow), int64(room/w.unit))
		}
	}
	return most
}

// send puts a flow on a path, adding the relays that it lacks.
func (w *walker) send(path []stop, flow int64) {
	for k := range path {
		if s := &path[k]; s.relay == none && !s.last {
			if !w.p.OnSites {
				s.spot = none
			}
			s.relay = w.open(s.at, s.spot)
		}
	}
	for k, s := range path[1:] {
		w.shift(path[k].relay, s.relay, flow)
	}
	for _, s := range path {
		if s.relay != network.Base {
			w.settle(s.relay)
		}
	}
	for _, s := range path[:len(path)-1] {
		if len(w.relays[s.relay].out) > 1 || s.parent == none {
			w.cancelCycles(w.state, s.relay)
		}
	}
}
