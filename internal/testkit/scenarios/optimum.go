package scenarios

import (
	"cmp"
	"math"
	"slices"

	"github.com/relayplan/relayplan/model"
)

// Optimum is what the best plans of a scenario achieve.
type Optimum struct {
	Feasible bool
	// Served is the greatest weight served, sensors that send straight to a base included, and Lost the rest.
	Served, Lost float64
	// Cost is the least price at which that is served, or without prices the fewest added relays.
	Cost float64

	best *choice
}

// BruteForce tries every choice of relays, of assignments and of depths for a tiny planar scenario
// on sites, with fixed radios and no batteries or Propagation. It shares no logic with the checker or the planners.
//
// It panics if the choices have no end: where relays have limits and sites have none, there must be
// a budget, or a plan with at most two relays a site.
func BruteForce(s *model.Scenario) Optimum {
	w := newWorld(s)
	best := w.bestWithin(2, cmp.Or(s.Budget, math.Inf(1)))
	if w.crowds() {
		if !best.Feasible && s.Budget == 0 {
			panic("the sites need limits")
		}
		best = w.bestWithin(math.MaxInt, cmp.Or(s.Budget, best.Cost))
	}
	return best
}

// device is a sensor, a base, an existing relay, or a relay that may be added.
type device struct {
	id string
	at model.Point
	model.RelaySpec
	// site and kind are those of a relay that may be added.
	site, kind  int
	price, load float64
}

// world lists a scenario's relays, the existing ones first, and who can send to whom.
type world struct {
	*model.Scenario
	relays []device
	// sends and hosts have a bit for each relay that a relay or a sensor can send to.
	sends, hosts []uint64
	// home and direct say which relays and sensors can send to a base.
	home, direct []bool
}

func newWorld(s *model.Scenario) *world {
	w := &world{Scenario: s}
	for _, relay := range s.Relays {
		kind, _ := s.Type(relay.Type)
		kind.Range = cmp.Or(relay.Range, kind.Range)
		kind.Capacity = cmp.Or(relay.Capacity, kind.Capacity)
		w.relays = append(w.relays, device{id: relay.ID, at: relay.At, RelaySpec: kind.RelaySpec, load: relay.Load})
	}
	kinds := s.RelayTypes
	if len(kinds) == 0 {
		kinds = []model.RelayType{{RelaySpec: s.Relay}}
		if !s.Priced() {
			kinds[0].Price = 1
		}
	}
	for k, site := range s.Sites {
		for t, kind := range kinds {
			w.relays = append(w.relays, device{id: site.ID, at: site.At, RelaySpec: kind.RelaySpec, site: k, kind: t, price: kind.Price + site.Price})
		}
	}
	for _, relay := range w.relays {
		to, home := w.receivers(relay)
		w.sends = append(w.sends, to)
		w.home = append(w.home, home || !s.Routed())
	}
	for _, sensor := range s.Sensors {
		to, home := w.receivers(device{id: sensor.ID, at: sensor.At, RelaySpec: model.RelaySpec{Range: sensor.Range}})
		w.hosts = append(w.hosts, to)
		w.direct = append(w.direct, home && s.DirectToBase)
	}
	return w
}

func (w *world) receivers(from device) (relays uint64, home bool) {
	for i, to := range w.relays {
		if w.links(from, to.id, to.at) {
			relays |= 1 << i
		}
	}
	return relays, slices.ContainsFunc(w.AllBases(), func(b model.Base) bool { return w.links(from, b.ID, b.At) })
}

func (w *world) links(from device, id string, at model.Point) bool {
	if m := w.Measurements; m != nil && from.id != id {
		listed, good := false, true
		for _, l := range m.Links {
			if l.From == from.id && l.To == id || l.From == id && l.To == from.id {
				listed = true
				good = good && (l.PDR == nil || *l.PDR >= m.MinPDR) && (l.RSSI == nil || m.MinRSSI == nil || *l.RSSI >= *m.MinRSSI)
			}
		}
		if listed || from.Range == 0 {
			return listed && good
		}
	}
	return from.Range == 0 || math.Hypot(from.at.X-at.X, from.at.Y-at.Y) <= from.Range*(1+1e-9)
}

// crowds reports whether a third relay on a site without a limit might help.
func (w *world) crowds() bool {
	return slices.ContainsFunc(w.Sites, func(site model.Site) bool { return site.Limit == 0 }) &&
		slices.ContainsFunc(w.relays, func(r device) bool { return r.Capacity > 0 || r.MaxSensors > 0 })
}

// purchase is a set of relays, as indices into world.relays, and its price.
type purchase struct {
	relays []uint8
	cost   float64
}

// bestWithin tries, cheapest first, all that money buys with up to crowd relays on a site without a limit.
func (w *world) bestWithin(crowd int, money float64) (best Optimum) {
	var all []purchase
	var chosen []uint8
	for i := range w.Relays {
		chosen = append(chosen, uint8(i))
	}
	standing := make([]int, len(w.Sites))
	var extend func(first int, cost float64)
	extend = func(first int, cost float64) {
		if len(chosen) > mostRelays {
			panic("the scenario is too large")
		}
		if w.Budget > 0 || w.covers(chosen) {
			all = append(all, purchase{slices.Clone(chosen), cost})
		}
		for i := first; i < len(w.relays); i++ {
			r := &w.relays[i]
			if standing[r.site] < cmp.Or(w.Sites[r.site].Limit, crowd) && cost+r.price <= money*(1+1e-9) {
				standing[r.site]++
				chosen = append(chosen, uint8(i))
				extend(i, cost+r.price)
				chosen = chosen[:len(chosen)-1]
				standing[r.site]--
			}
		}
	}
	extend(len(w.Relays), 0)
	slices.SortFunc(all, func(a, b purchase) int { return cmp.Or(cmp.Compare(a.cost, b.cost), len(a.relays)-len(b.relays)) })
	total := 0.0
	for _, sensor := range w.Sensors {
		total += sensor.Worth()
	}
	mayLose := math.Inf(1)
	for _, p := range all {
		if c := w.try(p.relays, mayLose); c != nil {
			best = Optimum{Feasible: true, Served: total - c.lost, Lost: c.lost, Cost: p.cost, best: c}
			mayLose = c.lost
		}
		if mayLose == 0 {
			break
		}
	}
	return best
}

// covers reports whether every sensor can send to a base or one of the relays.
func (w *world) covers(relays []uint8) bool {
	var set uint64
	for _, i := range relays {
		set |= 1 << i
	}
	for s, hosts := range w.hosts {
		if hosts&set == 0 && !w.direct[s] {
			return false
		}
	}
	return true
}
