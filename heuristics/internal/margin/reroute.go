package margin

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/pqueue"
)

const (
	// mostTries is how many stronger hops are tried in place of one.
	mostTries = 4
	// effortPerHop limits the relays through which changes of traffic are followed.
	effortPerHop = 200
)

// router moves hops to stronger ones. A link may only move to a shallower relay, so no
// cycle forms and no route grows. Each relay keeps the shares in which it splits its traffic.
type router struct {
	strainMeter
	l     *network.Layout
	kinds []*network.Hardware
	out   [][]int
	// depth counts the hops of each relay's longest route at the start.
	depth, sensors []int
	work           []float64
	// limited says that a relay might run out of capacity.
	limited bool
	effort  int

	change  []float64
	touched []int
	queue   pqueue.Queue[int]
}

type option struct {
	to     int
	strain float64
}

// reroute changes l's assignments and links, weakest first. m is the strainMeter of l's relays.
func (m strainMeter) reroute(ctx context.Context, l *network.Layout) {
	r := m.newRouter(l)
	hops := make([]option, 0, len(l.Assign)+len(l.Links)) // the sensors, then the links
	for s, relay := range l.Assign {
		if relay != network.Unserved {
			hops = append(hops, option{s, m.sensor(s, relay)})
		}
	}
	for k, link := range l.Links {
		hops = append(hops, option{len(l.Assign) + k, m.hop(link.From, link.To, r.kinds[link.From].Range)})
	}
	slices.SortFunc(hops, func(a, b option) int { return cmp.Or(cmp.Compare(b.strain, a.strain), a.to-b.to) })
	r.effort = effortPerHop * len(hops)
	for n, hop := range hops {
		if hop.strain <= ample || r.effort < 0 || n%64 == 0 && ctx.Err() != nil {
			break
		}
		if hop.to < len(l.Assign) {
			r.reassign(hop.to, min(1, hop.strain)*(1-gain))
		} else {
			r.relink(hop.to-len(l.Assign), min(1, hop.strain)*(1-gain))
		}
	}
	l.MergeLinks()
	m.p.Reflow(l)
}

// newRouter turns the flows of l into shares.
func (m strainMeter) newRouter(l *network.Layout) *router {
	n := len(l.Relays)
	r := &router{strainMeter: m, l: l, kinds: hardware(m.p, l), work: m.p.Workloads(l), depth: make([]int, n), sensors: make([]int, n), change: make([]float64, n)}
	order, out := l.Downstream()
	r.out = out
	for _, i := range slices.Backward(order) {
		sent := 0.0
		for _, k := range out[i] {
			sent += l.Links[k].Flow
			r.depth[i] = max(r.depth[i], r.depthOf(l.Links[k].To)+1)
		}
		for _, k := range out[i] {
			if sent > 0 {
				l.Links[k].Flow /= sent
			} else {
				l.Links[k].Flow = 1 / float64(len(out[i]))
			}
		}
		r.limited = r.limited || !math.IsInf(r.kinds[i].Capacity, 1) || r.kinds[i].Adaptive()
	}
	for _, relay := range l.Assign {
		if relay != network.Unserved {
			r.sensors[relay]++
		}
	}
	return r
}

func (r *router) depthOf(i int) int {
	if i == network.Base {
		return 0
	}
	return r.depth[i]
}

// strongest sorts the options below a strain, and keeps a few.
func strongest(options []option, below float64) []option {
	options = slices.DeleteFunc(options, func(o option) bool { return !(o.strain < below) })
	slices.SortFunc(options, func(a, b option) int { return cmp.Or(cmp.Compare(a.strain, b.strain), a.to-b.to) })
	return options[:min(len(options), mostTries)]
}

// reassign keeps the phases as they are: no added relay gets its first sensor or loses its last.
func (r *router) reassign(s int, below float64) {
	from, fixed := r.l.Assign[s], len(r.p.Fixed)
	if from >= fixed && r.sensors[from] == 1 {
		return
	}
	var options []option
	for _, to := range r.links.Hosts(nil, s, below*r.p.Sensors[s].Radius) {
		if (to < fixed || r.sensors[to] > 0) && r.sensors[to] < r.kinds[to].MaxSensors && (r.p.MaxHops == 0 || r.depth[to] < r.p.MaxHops) {
			options = append(options, option{to, r.sensor(s, to)})
		}
	}
	for _, o := range strongest(options, below) {
		if r.divert(from, o.to, r.p.Sensors[s].Traffic) {
			r.l.Assign[s] = o.to
			r.sensors[from]--
			r.sensors[o.to]++
			return
		}
	}
}

func (r *router) relink(k int, below float64) {
	link := &r.l.Links[k]
	i, old, reach := link.From, link.To, r.kinds[link.From].Range
	options := []option{{network.Base, r.hop(i, network.Base, reach)}}
	for _, to := range r.links.Next(nil, i, below*reach) {
		if r.depth[to] < r.depth[i] {
			options = append(options, option{to, r.hop(i, to, reach)})
		}
	}
	for _, o := range strongest(options, below) {
		link.To = o.to
		if r.bears(i, r.work[i]) && r.divert(old, o.to, link.Flow*r.work[i]) {
			return
		}
		link.To = old
	}
}

// bears reports whether a relay can send a workload over its links.
func (r *router) bears(i int, work float64) bool {
	drain := 0.0
	for _, k := range r.out[i] {
		drain += r.l.Links[k].Flow * r.drain(i, r.l.Links[k].To, r.kinds[i])
	}
	return work <= r.kinds[i].Capacity*(1+1e-12) && work*drain <= 1+1e-12
}

// divert moves traffic from one relay to another, unless that overloads a relay on the way.
func (r *router) divert(from, to int, traffic float64) bool {
	if !r.limited || traffic == 0 {
		return true
	}
	r.touched = r.touched[:0]
	add := func(i int, amount float64) {
		if i != network.Base {
			r.queue.Push(-float64(r.depth[i]), i)
			r.change[i] += amount
		}
	}
	add(from, -traffic)
	add(to, traffic)
	fits := true
	var changes []float64
	for r.queue.Len() > 0 {
		_, i := r.queue.Pop()
		amount := r.change[i]
		r.change[i] = 0
		r.effort--
		if !fits || math.Abs(amount) <= 1e-14*traffic {
			continue
		}
		fits = amount < 0 || r.bears(i, r.work[i]+amount)
		r.touched, changes = append(r.touched, i), append(changes, amount)
		for _, k := range r.out[i] {
			add(r.l.Links[k].To, amount*r.l.Links[k].Flow)
		}
	}
	for k := 0; fits && k < len(changes); k++ {
		r.work[r.touched[k]] += changes[k]
	}
	return fits
}
