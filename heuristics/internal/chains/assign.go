package chains

import (
	"math"

	"github.com/relayplan/relayplan/internal/geom"
)

// assignSensors assigns every unassigned sensor to a relay that is in range, that can move
// into range, or that is added for it.
func (w *annealer) assignSensors() {
	if len(w.unassigned) == 0 {
		return
	}
	w.findHosts()
	w.gaps = w.gaps[:0]
	side, rule := geom.Polar(1, 2*math.Pi*w.rng.Float64()), w.rng.Float64()
	for _, s := range w.unassigned {
		key := w.p.Sensors[s].Centre.Dot(side)
		if rule < shuffleChance {
			key = w.rng.Float64()
		}
		w.gaps = append(w.gaps, key)
	}
	sortBy(w.unassigned, w.gaps)
	for _, s := range w.unassigned {
		w.assignSensor(s)
	}
	w.unassigned = w.unassigned[:0]
}

// findHosts lists the nodes near the unassigned sensors in w.selected.
func (w *annealer) findHosts() {
	w.selected = w.selected[:0]
	w.chosen.reset(len(w.nodes.items))
	note := func(v id) {
		if v != base && w.node(v).kind != vacant && w.chosen.add(v) {
			w.selected = append(w.selected, v)
		}
	}
	for _, v := range w.nodes.changed {
		if w.node(v).excess > 0 {
			note(v)
		}
	}
	last := geom.Point{X: math.Inf(1)}
	for _, s := range w.unassigned {
		if at := w.p.Sensors[s].Centre; at.Dist(last)*w.index.perCell > 1 {
			last, w.near = at, w.index.near(w.mesh, w.near[:0], at, insertionChains, w.rng.Uint32())
			for _, e := range w.near {
				note(w.chain(e).from)
			}
		}
	}
}

func (w *annealer) assignSensor(s id) {
	disc, traffic := w.p.Sensors[s].Disc, w.traffic[s]
	host, at, best := none, disc.Centre, newHostCost
	for _, v := range w.selected {
		n := w.node(v)
		gap := n.at.Dist(disc.Centre) - disc.Radius
		inRange := gap <= w.p.Slack(disc.Radius)/2
		if !inRange && (n.kind == pinned || gap > disc.Radius*hostReach) || w.spare(n.work, traffic) < traffic {
			continue
		}
		score := hostNoise*w.rng.Float64() + hostGapCost*max(0, gap)/max(disc.Radius, w.slack)
		if score >= best {
			continue
		}
		if w.p.Capacitated() && n.out != none && w.room(departure(v), none, traffic) < traffic {
			score += hostFullCost
		}
		to := n.at
		if !inRange && score < best {
			var extra float64
			to, extra = w.stretchTo(v, disc, best-score)
			score += extra
		}
		if score < best {
			host, at, best = v, to, score
		}
	}
	if host == none {
		host = w.addJunction(at)
		w.selected = append(w.selected, host)
	} else if at != w.node(host).at {
		w.place(host, at)
	}
	w.serve(s, host)
	if w.p.Capacitated() {
		w.drain(host)
	}
}

// stretchTo finds where junction v can also serve the sensor with the given disc,
// and what that costs in further hops: +Inf if it cannot for less than limit.
func (w *annealer) stretchTo(v id, disc geom.Disc, limit float64) (geom.Point, float64) {
	from := w.node(v).at
	w.listConstraints(v, none, false)
	for _, d := range w.discs {
		if !d.Holds(disc.Centre, disc.Radius+w.slack) {
			return from, math.Inf(1)
		}
	}
	w.discs = append(w.discs, disc)
	loose, ok := w.nearest(from)
	if !ok {
		return from, math.Inf(1)
	}
	extra := 0.0
	w.stack = w.ends(w.stack[:0], v)
	for _, e := range w.stack {
		other, hops := w.node(w.across(e, v)).at, w.chain(e).hops
		extra += hostHopCost * float64(max(0, w.hopsFor(other.Dist(loose))-hops))
		w.discs = append(w.discs, geom.Disc{Centre: other, Radius: float64(hops) * w.p.Range})
	}
	if extra > 0 {
		if at, ok := w.nearest(from); ok {
			return at, 0
		}
	}
	return loose, extra
}
