package routing

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/maxflow"
	"github.com/relayplan/relayplan/internal/network"
)

// checkerSlack is the share by which the checker lets a load exceed a limit. No proof rests on less.
const checkerSlack = 1e-6

// relaxation is a maximum flow in which sensors may split their traffic. Relay i takes in
// sensors at node 3i, receives at 3i+1 and sends from 3i+2. The sink and the sensors follow.
type relaxation struct {
	*search
	flows *maxflow.Network
	// counting gives each sensor one unit, and heeds no limit but that on sensors.
	counting bool
	excess   []float64
	// firstArc is that from each sensor to the first of its options, and the others follow.
	firstArc []int
	options  [][]int32
	hops     []network.Link
	hopArcs  []int
	// intake and through are each relay's room for its sensors, and for all traffic.
	intake, through []float64
	// lost bounds the weight that is left unserved.
	lost float64
}

func (x *relaxation) sink() int        { return 3 * len(x.nodes) }
func (x *relaxation) sensor(s int) int { return 3*len(x.nodes) + 1 + s }

func (x *relaxation) amount(s int) float64 {
	if x.counting {
		return 1
	}
	return x.p.Sensors[s].Traffic
}

// relax solves the relaxation under the search's choices so far, and reports whether all
// that must be served fits.
func (s *search) relax(ctx context.Context, counting bool) (*relaxation, bool) {
	x := &relaxation{search: s, counting: counting, firstArc: make([]int, len(s.hosts)), options: make([][]int32, len(s.hosts))}
	x.excess = make([]float64, x.sensor(len(s.hosts)))
	x.flows = maxflow.New(len(x.excess), s.tolerance)
	if counting {
		x.flows.Tolerance = 0.5
	}
	s.effort -= s.size
	x.flows.Reserve(s.size)
	if !x.addSensors() {
		return x, false
	}
	x.addRelays()
	var optional []int
	for i, options := range x.options {
		switch {
		case len(options) == 0:
			x.lost += s.p.Weights[i]
		case s.p.Budget > 0 && s.choice[i] == free:
			optional = append(optional, i)
		default:
			x.excess[x.sensor(i)] = x.amount(i)
		}
	}
	if !x.flows.Drain(ctx, x.excess, x.sink()) {
		s.doubt = true
		return x, false
	}
	if slices.Max(x.excess) > x.flows.Tolerance {
		return x, false
	}
	x.addOptional(ctx, optional)
	return x, true
}

// addSensors reports false if one that must be served has no relay left.
func (x *relaxation) addSensors() bool {
	all := make([]int32, 0, x.size)
	for s, hosts := range x.hosts {
		start := len(all)
		for _, i := range hosts {
			if x.least[i] < x.limit && (x.choice[s] == int(i) || x.choice[s] == free && x.seats[i] > 0) {
				arc := x.flows.Add(x.sensor(s), 3*int(i), math.Inf(1))
				if len(all) == start {
					x.firstArc[s] = arc
				}
				all = append(all, i)
			}
		}
		x.options[s] = all[start:len(all):len(all)]
		if len(all) == start && (x.p.Budget == 0 || x.choice[s] >= 0) {
			return false
		}
	}
	return true
}

func (x *relaxation) addRelays() {
	n := len(x.nodes)
	x.intake, x.through = make([]float64, n), make([]float64, n)
	x.findIntakes()
	for i := range n {
		x.flows.Add(3*i, 3*i+1, x.intake[i])
		if x.counting {
			x.flows.Add(3*i+1, x.sink(), math.Inf(1))
			continue
		}
		if i < len(x.p.Fixed) {
			x.excess[3*i+1] = x.p.Fixed[i].Load
		}
		for to := range x.hopsFrom(i) {
			room, end := math.Inf(1), x.sink()
			if to != network.Base {
				end = 3*to + 1
			}
			if x.kind(i).Adaptive() {
				room = 1 / x.drain(i, to)
			}
			x.through[i] = max(x.through[i], min(room, x.kind(i).Capacity))
			x.hops = append(x.hops, network.Link{From: i, To: to})
			x.hopArcs = append(x.hopArcs, x.flows.Add(3*i+2, end, room))
		}
		x.flows.Add(3*i+1, 3*i+2, x.through[i])
	}
}

// findIntakes gives each relay room for its chosen sensors and the heaviest that fill its other seats.
func (x *relaxation) findIntakes() {
	if !x.seated {
		for i := range x.intake {
			x.intake[i] = math.Inf(1)
		}
		return
	}
	seats := slices.Clone(x.seats)
	for _, s := range x.heaviest {
		for _, i := range x.options[s] {
			if x.choice[s] == free {
				seats[i]--
			}
			if x.choice[s] != free || seats[i] >= 0 {
				x.intake[i] += x.amount(s)
			}
		}
	}
}

// addOptional serves sensors in order of weight per unit, which is optimal on a polymatroid.
func (x *relaxation) addOptional(ctx context.Context, sensors []int) {
	worth := func(s int) float64 { return x.p.Weights[s] / max(x.amount(s), x.flows.Tolerance, 1e-300) }
	slices.SortStableFunc(sensors, func(a, b int) int { return cmp.Compare(worth(b), worth(a)) })
	for len(sensors) > 0 {
		n := 1
		for n < len(sensors) && worth(sensors[n]) == worth(sensors[0]) {
			n++
		}
		for _, s := range sensors[:n] {
			x.excess[x.sensor(s)] = x.amount(s)
		}
		finished := x.flows.Drain(ctx, x.excess, x.sink())
		x.doubt = x.doubt || !finished
		for _, s := range sensors[:n] {
			if left := x.excess[x.sensor(s)]; left > x.flows.Tolerance && finished {
				x.lost += x.p.Weights[s] * left / x.amount(s)
			}
			x.excess[x.sensor(s)] = 0
		}
		sensors = sensors[n:]
	}
}

// share is what a sensor sends to its k-th option.
func (x *relaxation) share(s, k int) float64 { return x.flows.Flow(x.firstArc[s] + 2*k) }

// round gives each sensor the relay that takes most of its traffic, and lists those for which
// that is not all of it or one sensor too many, the heaviest first.
func (x *relaxation) round() (assign, split []int) {
	assign = make([]int, len(x.hosts))
	seats := slices.Clone(x.seats)
	for _, s := range x.heaviest {
		best, most := network.Unserved, -1.0
		for k, i := range x.options[s] {
			sent := x.share(s, k)
			if (x.choice[s] != free || seats[i] > 0) && (sent > most || sent == most && x.least[i] < x.least[best]) {
				best, most = int(i), sent
			}
		}
		assign[s] = best
		if x.choice[s] != free || len(x.options[s]) == 0 {
			continue
		}
		if x.p.Budget > 0 && x.amount(s) > x.flows.Tolerance && x.sent(s) <= x.flows.Tolerance {
			assign[s] = network.Unserved
			continue
		}
		if best == network.Unserved || most < x.amount(s)-x.flows.Tolerance {
			split = append(split, s)
		}
		if best != network.Unserved {
			seats[best]--
		}
	}
	return assign, split
}

func (x *relaxation) sent(s int) (total float64) {
	for k := range x.options[s] {
		total += x.share(s, k)
	}
	return total
}

// links lists the hops that carry traffic.
func (x *relaxation) links() (links []network.Link) {
	for k, link := range x.hops {
		link.Flow = x.flows.Flow(x.hopArcs[k])
		if link.Flow > x.flows.Tolerance {
			links = append(links, link)
		}
	}
	return links
}

// cut explains a relaxation that failed. Its verdict is Unknown if the checker might overlook the excess.
func (x *relaxation) cut() Result {
	result := Result{Verdict: Overloaded}
	if x.counting {
		result.Verdict = Crowded
	}
	if x.through == nil { // a sensor had no relay left
		return Result{Verdict: Unpackable}
	}
	behind, held := x.flows.SourceSide(x.excess), 0.0
	for _, left := range x.excess {
		held += left
	}
	for s := range x.hosts {
		if behind[x.sensor(s)] {
			result.Sensors = append(result.Sensors, s)
			result.Demand += x.amount(s)
		}
	}
	full := make([]bool, len(x.nodes))
	for _, hop := range x.hops {
		full[hop.From] = full[hop.From] || behind[3*hop.From+2] && (hop.To == network.Base || !behind[3*hop.To+1])
	}
	for i := range x.nodes {
		if i < len(x.p.Fixed) && behind[3*i+1] {
			result.Fixed = append(result.Fixed, i)
			result.Demand += x.p.Fixed[i].Load
		}
		if full[i] || behind[3*i] && !behind[3*i+1] || behind[3*i+1] && !behind[3*i+2] && x.through[i] > 0 {
			result.Cut = append(result.Cut, i)
		}
	}
	result.Room = result.Demand - held
	if !x.counting && held <= checkerSlack*result.Room {
		return Result{}
	}
	return result
}
