package plane

import (
	"cmp"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/flow"
	"github.com/relayplan/relayplan/internal/network"
)

const (
	// assignSteps limits the search for the sensors' relays in one solution on sites.
	assignSteps = 20_000
	// loadTolerance is the share by which this search may exceed a relay's capacity.
	loadTolerance = 1e-6
)

// limit is the most relays in a cell.
func (g *graph) limit(v int) float64 { return float64(g.field.Site(&g.places[v].Sector).Limit) }

// counting is the row that a single cell holds at least count relays, or with a
// negative sign at most.
func (g *graph) counting(v int, sign, count float64) *row {
	set := g.newSet()
	set.Add(v)
	return newRow(set, sign, count, false)
}

// addLimits adds a row for each site whose limit the solution breaks, and returns how many.
func (n *node) addLimits() (added int) {
	if !n.field.Problem.OnSites {
		return 0
	}
	for _, b := range n.lp.basic {
		if limit := n.limit(b.column); b.value > limit+leastViolation {
			n.addRow(n.counting(b.column, -1, limit))
			added++
		}
	}
	return added
}

// decideOnSites decides a whole solution on sites. Cuts let a sensor split its traffic, so the
// solution may have no plan. Then every plan has more relays on some site.
func (w *worker) decideOnSites(p *network.Problem, n *node) outcome {
	u := &w.embedder
	u.take(p, n)
	a := newAssigner(u)
	if a.assign(0) {
		if a.inRange() && flow.Route(p, a.l) {
			return outcome{found: a.l}
		}
		return outcome{}
	}
	if a.steps < 0 || n.record != nil { // a record holds only cuts
		return outcome{}
	}
	unused := slices.Clone(n.cells)
	for _, v := range u.places {
		unused.Remove(v)
	}
	var children []*node
	for k := len(n.sources); k < len(u.places); k++ {
		if v, more := u.places[k], math.Round(u.capacity[k])+1; more <= n.limit(v) {
			child := n.clone()
			child.addRow(newRow(unused, -1, 0, false))
			child.addRow(n.counting(v, 1, more))
			children = append(children, child)
		}
	}
	n.addRow(newRow(unused, 1, 1, false))
	return outcome{settled: true, children: append(children, n)}
}

// assigner tries every way to give each sensor one relay of a solution, with the
// relaxed ranges. Traffic is in relay capacities.
type assigner struct {
	*embedder
	l *network.Layout
	// relays lists those of each node, and loads and assigned the traffic and sensors that
	// each relay has so far.
	relays      [][]int
	loads       []float64
	assigned    []int
	sensorLimit int
	// sensors are in the order of the search.
	sensors []pendingSensor
	steps   int
}

// pendingSensor is a sensor, with the nodes in its range, likeliest first.
type pendingSensor struct {
	index int
	load  float64
	hosts []int
}

func newAssigner(u *embedder) *assigner {
	a := &assigner{embedder: u, steps: assignSteps + len(u.p.Sensors)}
	a.l, a.relays = u.placeRelays()
	a.loads, a.assigned = make([]float64, len(a.l.Relays)), make([]int, len(a.l.Relays))
	for _, kind := range u.p.Kinds() {
		a.sensorLimit = max(a.sensorLimit, kind.MaxSensors)
	}
	for v, room := range u.capacity { // a refutation must not rest on the program's accuracy
		u.capacity[v] = max(room, math.Round(room)*(1+loadTolerance)+leastFlow*float64(len(u.g.sources)))
	}
	u.route() // only a guide to the order
	for v, place := range u.g.sources {
		if place := &u.g.places[place]; place.kind == sensor {
			hosts := slices.Collect(u.line(u.next, v).All())
			slices.SortStableFunc(hosts, func(x, y int) int { return cmp.Compare(*u.amount(v, y), *u.amount(v, x)) })
			a.sensors = append(a.sensors, pendingSensor{place.index, place.load / u.p.Capacity, hosts})
		}
	}
	slices.SortStableFunc(a.sensors, func(x, y pendingSensor) int { return cmp.Or(len(x.hosts)-len(y.hosts), cmp.Compare(y.load, x.load)) })
	u.undo(0)
	for v, place := range u.g.sources {
		if place := &u.g.places[place]; place.kind == fixedRelay {
			a.loads[place.index] = place.load / u.p.Capacity
			if !a.sends(v, a.loads[place.index]) {
				a.steps = -1 // rounding has let it past the cuts
			}
		}
	}
	return a
}

// sends adds a load at node v to the flow, and reports whether it all reaches the base.
func (a *assigner) sends(v int, load float64) bool {
	want := max(leastFlow, load)
	return a.push([]int32{int32(2 * v)}, want) >= want-2*flowTolerance
}

// assign reports whether the sensors from the kth on can be given relays.
func (a *assigner) assign(k int) bool {
	if k == len(a.sensors) {
		return true
	}
	s, mark := a.sensors[k], len(a.log)
	for _, v := range s.hosts {
		for i, relay := range a.relays[v] {
			load := a.loads[relay]
			twin := i > 0 && load == a.loads[relay-1] && a.assigned[relay] == a.assigned[relay-1]
			if twin || load+s.load > 1+loadTolerance || a.assigned[relay] == a.sensorLimit {
				continue
			}
			a.steps--
			if a.steps < 0 {
				return false
			}
			a.l.Assign[s.index], a.loads[relay] = relay, load+s.load
			a.assigned[relay]++
			if a.sends(v, s.load) && a.assign(k+1) {
				return true
			}
			a.loads[relay] = load
			a.assigned[relay]--
			a.undo(mark)
		}
	}
	return false
}

// inRange reports whether each sensor reaches its relay with its true range.
func (a *assigner) inRange() bool {
	for k, s := range a.p.Sensors {
		if !s.Holds(a.l.Relays[a.l.Assign[k]], a.p.Slack(s.Radius)) {
			return false
		}
	}
	return true
}
