package graphsearch

import (
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/network"
)

const (
	base = network.Base
	// unlimited is more than all traffic, in units.
	unlimited = math.MaxInt64 / 4
	// batterySlack is the share by which a battery may be overdrawn.
	batterySlack = 1e-9
)

// traffic is a preflow over a mesh's relays, without cycles. It is counted in whole units, so that
// it never drifts. Every source has at least one unit, and so gets a path.
type traffic struct {
	*mesh
	// unit is in the problem's traffic.
	unit    float64
	amounts []int64
	// capacities has each kind's, and greatest is the most of those.
	capacities []int64
	greatest   int64
	// crumb is the least amount for which traffic is split.
	crumb int64

	host    []int32
	sensors [][]int32
	out     [][]arc
	senders [][]int32
	// own starts at a relay, sent leaves it, and excess has yet to.
	own, sent, excess []int64
	// waiting has the sensors without a relay, whose weight is lost. holding has the relays with
	// an excess, and owing those that send more than they get.
	waiting, holding, owing set
	lost                    float64

	// Each relay's longest routes from a source and to a base hold while its stamp is the present one.
	up, down []visit
	stamp    uint32
	trail    []int32
}

type arc struct {
	to     int32
	amount int64
	drain  float64
}

func newTraffic(m *mesh) *traffic {
	p, total := m.p, m.p.TotalTraffic()
	t := &traffic{mesh: m, host: slices.Repeat([]int32{none}, len(p.Sensors)), unit: math.Inf(1), crumb: 1, lost: m.total}
	if slices.ContainsFunc(m.kinds, func(h network.Hardware) bool { return h.Capacity < total || h.Adaptive() }) && total > 0 {
		_, exponent := math.Frexp(total)
		t.unit, t.crumb = math.Ldexp(1, exponent-58), 1<<34
	}
	for _, h := range m.kinds {
		capacity := int64(unlimited)
		if h.Capacity < total {
			capacity = t.units(h.Capacity)
		}
		t.capacities = append(t.capacities, capacity)
		t.greatest = max(t.greatest, capacity)
	}
	for s, sensor := range p.Sensors {
		t.amounts = append(t.amounts, t.units(sensor.Traffic))
		t.waiting.put(int32(s), m.groupOf[s] != none)
	}
	return t
}

func (t *traffic) units(amount float64) int64 { return max(1, int64(amount/t.unit)) }

// grow makes room for another relay.
func (t *traffic) grow() {
	r, load := len(t.own), int64(0)
	if r < len(t.p.Fixed) {
		load = t.units(t.p.Fixed[r].Load)
		t.holding.put(int32(r), true)
	}
	t.own, t.sent, t.excess = append(t.own, load), append(t.sent, 0), append(t.excess, load)
	t.sensors, t.out, t.senders = append(t.sensors, nil), append(t.out, nil), append(t.senders, nil)
	t.up, t.down = append(t.up, visit{}), append(t.down, visit{})
}

func (t *traffic) capacity(v int32) int64 { return t.capacities[t.g.Nodes[v].Kind] }

// spare is how much of an amount fits beside a load on a node. Rounding is forgiven if all of it then does.
func (t *traffic) spare(v int32, load, amount int64) int64 {
	capacity := t.capacity(v)
	if load+amount <= capacity+capacity>>31 {
		return amount
	}
	return capacity - load
}

func (t *traffic) hasSeat(r int32) bool { return len(t.sensors[r]) < t.kind(t.node[r]).MaxSensors }

// drain is the share of a battery that a unit takes from one node to another, or to the base.
func (t *traffic) drain(from, to int32) float64 {
	if !t.adaptive {
		return 0
	}
	h := t.kind(from)
	if !h.Adaptive() || math.IsInf(t.unit, 1) {
		return 0
	}
	if to == base {
		return t.unit * t.homeDrain[from]
	}
	square := t.position(from).Dist2(t.position(to)) / (h.Unit * h.Unit)
	switch h.Exponent { // math.Pow would take most of the search's time
	case 2:
		return t.unit * (h.Flat + square)
	case 3:
		return t.unit * (h.Flat + square*math.Sqrt(square))
	case 4:
		return t.unit * (h.Flat + square*square)
	}
	return t.unit * (h.Flat + math.Pow(square, h.Exponent/2))
}

func (t *traffic) nodeOf(r int32) int32 {
	if r == base {
		return base
	}
	return t.node[r]
}

// drawn is the share of its battery that a relay uses.
func (t *traffic) drawn(r int32) (share float64) {
	for _, a := range t.out[r] {
		share += float64(a.amount) * a.drain
	}
	return share
}

func (t *traffic) flow(from, to int32) int64 {
	for _, a := range t.out[from] {
		if a.to == to {
			return a.amount
		}
	}
	return 0
}

func (t *traffic) hold(r int32, amount int64) {
	t.excess[r] += amount
	t.holding.put(r, t.excess[r] > 0)
	t.owing.put(r, t.excess[r] < 0)
}

// shift changes the flow of a link.
func (t *traffic) shift(from, to int32, amount int64) {
	t.applyShift(from, to, amount)
	t.journal = append(t.journal, change{shifted, from, to, amount})
}

func (t *traffic) applyShift(from, to int32, amount int64) {
	t.sent[from] += amount
	t.hold(from, -amount)
	if to != base {
		t.hold(to, amount)
	}
	out := t.out[from]
	k := 0
	for k < len(out) && out[k].to != to {
		k++
	}
	switch {
	case k == len(out):
		t.out[from] = append(out, arc{to, amount, t.drain(t.node[from], t.nodeOf(to))})
		if to != base {
			t.senders[to] = append(t.senders[to], from)
		}
	case out[k].amount == -amount:
		out[k] = out[len(out)-1]
		t.out[from] = out[:len(out)-1]
		if to != base {
			t.senders[to] = without(t.senders[to], from)
		}
	default:
		out[k].amount += amount
	}
}

// assign moves a sensor to a relay or none. Its old relay may be left with a negative excess.
func (t *traffic) assign(s, r int32) {
	t.journal = append(t.journal, change{action: assigned, a: s, b: t.host[s]})
	t.applyAssign(s, r)
}

func (t *traffic) applyAssign(s, r int32) {
	old := t.host[s]
	if old != none {
		t.sensors[old] = without(t.sensors[old], s)
		t.own[old] -= t.amounts[s]
		t.hold(old, -t.amounts[s])
	}
	t.host[s] = r
	if r != none {
		t.sensors[r] = append(t.sensors[r], s)
		t.own[r] += t.amounts[s]
		t.hold(r, t.amounts[s])
	}
	t.waiting.put(s, r == none)
	if t.budgeted() && (old == none) != (r == none) {
		t.lost += float64(sign(r == none)) * t.p.Weights[s]
	}
}

// withdraw takes back what a relay sends beyond what it gets, all the way to the base.
func (t *traffic) withdraw(r int32) {
	t.trail = append(t.trail[:0], r)
	for len(t.trail) > 0 {
		r = t.trail[len(t.trail)-1]
		t.trail = t.trail[:len(t.trail)-1]
		for t.excess[r] < 0 {
			a := t.out[r][len(t.out[r])-1]
			t.shift(r, a.to, -min(a.amount, -t.excess[r]))
			if a.to != base {
				t.trail = append(t.trail, a.to)
			}
		}
	}
}

// repay withdraws all that is owed.
func (t *traffic) repay() {
	for len(t.owing.items) > 0 {
		t.withdraw(t.owing.items[0])
	}
}

// release takes all traffic off a relay but a fixed one's load. Its next hops may be left
// owing, so that most of the traffic need only find its way back to them.
func (t *traffic) release(r int32) {
	for len(t.sensors[r]) > 0 {
		t.assign(t.sensors[r][0], none)
	}
	for len(t.senders[r]) > 0 {
		i := t.senders[r][0]
		t.shift(i, r, -t.flow(i, r))
	}
	t.unload(r)
}

// unload makes a relay keep all that it sends.
func (t *traffic) unload(r int32) {
	for len(t.out[r]) > 0 {
		a := t.out[r][0]
		t.shift(r, a.to, -a.amount)
	}
	if t.adaptive || t.hopLimited() {
		t.repay()
	}
}
