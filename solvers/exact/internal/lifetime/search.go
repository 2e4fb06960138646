package lifetime

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/relayplan/relayplan/internal/network"
)

// search keeps the best layout, and moves sensors between relays.
type search struct {
	*graph
	frame *network.Frame
	best  state
	// tries counts down the routings that are left.
	tries int
}

// state is a routed layout with its strains.
type state struct {
	layout *network.Layout
	// relays is the peak strain on a relay, and sensors has each sensor's.
	relays  float64
	sensors []float64
	duals   []float64
}

func (a state) overall() float64 {
	peak := a.relays
	for _, strain := range a.sensors {
		peak = max(peak, strain)
	}
	return peak
}

// beats compares the first batteries of all, and then the first relays.
func (a state) beats(b state) bool {
	x, y := a.overall(), b.overall()
	return x < y*(1-tieTolerance) || x <= y*(1+tieTolerance/1000) && a.relays < b.relays*(1-tieTolerance)
}

type move struct{ sensor, to int }

func newSearch(f *network.Frame, g *graph, l *network.Layout) *search {
	s := &search{graph: g, frame: f, best: state{layout: l, relays: g.peak(l)}}
	for sensor, relay := range l.Assign {
		s.best.sensors = append(s.best.sensors, s.strain(move{sensor, relay}))
	}
	return s
}

// strain is the share of its battery that a sensor would use.
func (s *search) strain(m move) float64 {
	if m.to == network.Unserved {
		return 0
	}
	return s.frame.SensorStrain(m.sensor, s.relays[m.to])
}

// reroute returns a with new routes, and without dual values unless the router finished.
func (s *search) reroute(ctx context.Context, a state, route router) state {
	a.layout = s.routed(a.layout, a.layout.Links)
	links, duals := route(ctx, a.layout)
	if links != nil {
		a.layout = s.routed(a.layout, links)
	}
	a.relays, a.duals = s.peak(a.layout), duals
	return a
}

// start routes the best layout again, and reports whether the router finished.
func (s *search) start(ctx context.Context, route router) bool {
	next := s.reroute(ctx, s.best, route)
	if next.beats(s.best) {
		s.best = next
	}
	s.best.duals = next.duals
	return next.duals != nil
}

// moveSensors is an iterated local search of up to so many routings. It descends from the
// best layout, and then again from copies in which a few sensors have moved at random.
func (s *search) moveSensors(ctx context.Context, route router, tries int) {
	if s.best.duals == nil || len(s.p.Sensors) == 0 {
		return
	}
	s.tries = tries
	s.descend(ctx, s.best, route)
	rng := rand.New(rand.NewPCG(1, 1))
	for perturbations := 0; perturbations < 10*len(s.p.Sensors) && s.tries > 0 && ctx.Err() == nil; perturbations++ {
		now := s.best
		for range 1 + perturbations%3 {
			sensor := rng.IntN(len(s.p.Sensors))
			if hosts := s.hosts(nil, sensor, now.layout.Assign[sensor], s.served(now)); len(hosts) > 0 {
				now = s.moved(now, move{sensor, hosts[rng.IntN(len(hosts))]})
			}
		}
		s.tries--
		if now.layout != s.best.layout {
			s.descend(ctx, s.reroute(ctx, now, route), route)
		}
	}
}

// descend moves one sensor at a time. It also takes moves that gain nothing, since
// several relays may be tied; such a sensor then stays put until the next gain.
func (s *search) descend(ctx context.Context, now state, route router) {
	tried, settled := map[move]bool{}, map[int]bool{}
	for moved := now.duals != nil; moved; {
		moved = false
		if now.beats(s.best) {
			s.best = now
		}
		for _, m := range s.promising(now) {
			if tried[m] || settled[m.sensor] {
				continue
			}
			s.tries--
			if s.tries < 0 || ctx.Err() != nil {
				return
			}
			next := s.reroute(ctx, s.moved(now, m), route)
			tried[m] = true
			if next.duals == nil || now.beats(next) {
				continue
			}
			if next.beats(now) {
				clear(tried)
				clear(settled)
			}
			now = next
			moved = true
			settled[m.sensor] = true
			break
		}
	}
}

// moved returns a copy of a, yet to be routed, with a sensor at another relay.
func (s *search) moved(a state, m move) state {
	l := *a.layout
	l.Assign = slices.Clone(l.Assign)
	next := state{layout: &l, sensors: slices.Clone(a.sensors)}
	l.Assign[m.sensor], next.sensors[m.sensor] = m.to, s.strain(m)
	return next
}

// served counts each relay's sensors.
func (s *search) served(a state) []int {
	served := make([]int, len(s.relays))
	for _, relay := range a.layout.Assign {
		if relay != network.Unserved {
			served[relay]++
		}
	}
	return served
}

// hosts lists in buffer the relays to which a sensor may move. No added relay loses its last sensor.
func (s *search) hosts(buffer []int, sensor, from int, served []int) []int {
	disc := s.p.Sensors[sensor].Disc
	if from == network.Unserved || served[from] == 1 && from >= len(s.p.Fixed) {
		return buffer[:0]
	}
	near := s.links.Hosts(buffer[:0], sensor, disc.Radius+s.p.Slack(disc.Radius))
	return slices.DeleteFunc(near, func(to int) bool {
		return to == from || served[to] >= s.kinds[to].MaxSensors || s.levels != nil && s.levels[to] >= s.p.MaxHops
	})
}

// promising lists, best first, the moves that bring the weakest sensor nearer a relay,
// and those that take traffic to a relay of a lower dual value.
func (s *search) promising(now state) []move {
	served, loads, peak := s.served(now), s.p.Loads(now.layout), now.overall()
	type ranked struct {
		move
		relief, gain, burden float64
	}
	var found []ranked
	var hosts []int
	for i, sensor := range s.p.Sensors {
		from, weakest := now.layout.Assign[i], now.sensors[i] >= peak*(1-tieTolerance)
		if from == network.Unserved || sensor.Traffic == 0 || !weakest && now.duals[from] <= 0 {
			continue
		}
		hosts = s.hosts(hosts, i, from, served)
		for _, to := range hosts {
			m := ranked{move: move{i, to}, gain: now.duals[from] - now.duals[to], burden: (loads[to] + sensor.Traffic) / s.kinds[to].Capacity}
			helps := m.gain > 1e-6*now.duals[from] && m.burden <= now.relays*(1+tieTolerance)
			if !helps && (!weakest || m.burden > peak) {
				continue
			}
			strain := s.strain(m.move)
			if weakest {
				m.relief = now.sensors[i] - strain
			}
			m.gain *= sensor.Traffic
			if m.relief > 0 || helps && strain <= peak {
				found = append(found, m)
			}
		}
	}
	slices.SortFunc(found, func(a, b ranked) int {
		return cmp.Or(cmp.Compare(b.relief, a.relief), cmp.Compare(b.gain, a.gain), cmp.Compare(a.burden, b.burden), a.sensor-b.sensor, a.to-b.to)
	})
	moves := make([]move, len(found))
	for k, m := range found {
		moves[k] = m.move
	}
	return moves
}
