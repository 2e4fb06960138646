package lns

import (
	"cmp"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
)

// assignAll gives each unassigned sensor a relay, and reports whether it could.
func (w *walker) assignAll() bool {
	unassigned := slices.Clone(w.unassigned)
	w.unassigned = w.unassigned[:0]
	if len(unassigned) == 0 {
		return true
	}
	heading := geom.Polar(1, 2*math.Pi*w.rng.Float64())
	slices.SortFunc(unassigned, func(a, b int) int {
		return cmp.Or(cmp.Compare(w.p.Sensors[a].Centre.Dot(heading), w.p.Sensors[b].Centre.Dot(heading)), a-b)
	})
	if w.chance(0.3) {
		slices.SortStableFunc(unassigned, func(a, b int) int { return cmp.Compare(w.p.Sensors[b].Traffic, w.p.Sensors[a].Traffic) })
	}
	widest := 0.0
	centres := make([]geom.Point, len(unassigned))
	for k, s := range unassigned {
		centres[k], widest = w.p.Sensors[s].Centre, max(widest, w.p.Sensors[s].Radius)
	}
	index := geom.NewGrid(cmp.Or(2*widest, 1), centres)
	for _, s := range unassigned {
		if w.host[s] != none || w.join(s, w.kinds[w.byPrice[0]].Price*w.rng.Float64()*2) {
			continue
		}
		var others []int
		for _, k := range index.Within(nil, w.p.Sensors[s].Centre, w.p.Sensors[s].Radius+widest) {
			if o := unassigned[k]; o != s && w.host[o] == none {
				others = append(others, o)
			}
		}
		slices.SortFunc(others, func(a, b int) int {
			return cmp.Compare(w.p.Sensors[a].Centre.Dist2(w.p.Sensors[s].Centre), w.p.Sensors[b].Centre.Dist2(w.p.Sensors[s].Centre))
		})
		if !w.openFor(s, others) && !w.join(s, math.Inf(1)) {
			return false
		}
	}
	return true
}

// join assigns a sensor to a standing relay that can take it for less than most.
func (w *walker) join(sensor int, most float64) bool {
	s, host := w.p.Sensors[sensor], none
	w.near = w.index.Within(w.near[:0], s.Centre, s.Radius+w.p.Slack(s.Radius))
	for _, v := range w.near {
		r, needed := &w.relays[v], 0.0
		for _, h := range r.out {
			needed = max(needed, h.length/2)
		}
		if len(r.out) == 0 && w.p.Routed() && !math.IsInf(most, 1) {
			needed = min(r.at.Norm(), w.cell/2)
		}
		for _, k := range w.kindsFor(v) {
			if w.span(r, k, w.units(s.Traffic), 1) < min(needed, w.kinds[k].Range) {
				continue
			}
			price := w.rng.Float64() * 1e-3 * w.kinds[w.byPrice[0]].Price
			if r.work == 0 {
				price += w.kinds[k].Price
			} else if k != r.kind {
				price += w.kinds[k].Price - w.kinds[r.kind].Price
			}
			if price < most {
				host, most = v, price
			}
			break
		}
	}
	if host != none {
		w.serve(sensor, host)
	}
	return host != none
}

// openFor adds a relay for a sensor and as many of the others as suit, and reports whether it could.
func (w *walker) openFor(sensor int, others []int) bool {
	kind := w.byPrice[w.rng.IntN(len(w.byPrice))]
	h := &w.kinds[kind]
	room, slots := h.Carries(w.usual[kind]*(0.5+w.rng.Float64()))*(1+loadTolerance/2)-w.p.Sensors[sensor].Traffic, h.MaxSensors-1
	var assigned []int
	takes := func(o int) bool { return len(assigned) < slots && w.p.Sensors[o].Traffic <= room }
	at, site := geom.Point{}, none
	if w.p.OnSites {
		site = w.bestSite(sensor, others)
		if site == none {
			return false
		}
		at = w.spots[site]
	}
	discs, aim := []geom.Disc{w.p.Sensors[sensor].Disc}, w.aim(w.p.Sensors[sensor].Centre)
	if !w.p.OnSites {
		var ok bool
		at, ok = w.shared(discs, aim)
		if !ok || w.anchored[sensor] {
			at, w.anchored[sensor] = w.survey.Anchors[sensor], true
		}
		if !discs[0].Holds(at, w.p.Slack(discs[0].Radius)) || !w.p.Zones.Allows(at) {
			return false
		}
	}
	for _, o := range others {
		disc := w.p.Sensors[o].Disc
		if !takes(o) {
			continue
		}
		if !disc.Holds(at, w.p.Slack(disc.Radius)) {
			if w.p.OnSites || w.anchored[sensor] || w.anchored[o] {
				continue
			}
			moved, ok := w.shared(append(discs, disc), aim)
			if !ok {
				continue
			}
			at = moved
		}
		discs, assigned, room = append(discs, disc), append(assigned, o), room-w.p.Sensors[o].Traffic
	}
	v := w.open(at, site)
	for _, s := range append(assigned, sensor) {
		w.serve(s, v)
	}
	return true
}

// bestSite picks a free site in a sensor's range, in favour of those that many others reach.
func (w *walker) bestSite(sensor int, others []int) int {
	s, best, most := w.p.Sensors[sensor], none, math.Inf(-1)
	w.near = w.usable(w.links.Hosts(w.near[:0], sensor, s.Radius+w.p.Slack(s.Radius)))
	for _, site := range w.near {
		score := 2 * w.rng.Float64()
		for k := 0; k < len(others); k += 1 + len(others)/256 {
			if o := &w.p.Sensors[others[k]]; o.Centre.Dist2(w.spots[site]) <= o.Radius*o.Radius {
				score++
			}
		}
		if score > most && w.standing[site] < w.p.Sites[site].Limit {
			best, most = site, score
		}
	}
	return best
}

// aim picks a point toward which to move a relay: the base, or a relay or any point nearby.
func (w *walker) aim(from geom.Point) geom.Point {
	w.near = w.index.Within(w.near[:0], from, 2.5*w.cell)
	switch {
	case w.p.Routed() && w.chance(0.3):
		return geom.Point{}
	case len(w.near) > 0 && w.chance(0.7):
		return w.relays[w.near[w.rng.IntN(len(w.near))]].at
	}
	return from.Add(geom.Polar(w.cell*w.rng.ExpFloat64(), 2*math.Pi*w.rng.Float64()))
}

// shared finds an allowed point in all the discs, as near to aim as it easily can.
func (w *walker) shared(discs []geom.Disc, aim geom.Point) (geom.Point, bool) {
	at, ok := geom.NearestShared(discs, aim, w.p.Slack(0))
	if !ok || w.p.Zones.Allows(at) {
		return at, ok
	}
	holds := func(at geom.Point) bool {
		return !slices.ContainsFunc(discs, func(d geom.Disc) bool { return !d.Holds(at, w.p.Slack(0)) })
	}
	for range 3 {
		out, ok := w.p.Zones.Nearest(at)
		if !ok || holds(out) {
			return out, ok
		}
		// Aim past the edge, by as much as the discs will pull back.
		out = out.Add(out.Sub(at).Scale(w.rng.Float64()))
		at, ok = geom.NearestShared(discs, out, w.p.Slack(0))
		if ok && w.p.Zones.Allows(at) {
			return at, true
		}
	}
	return at, false
}
