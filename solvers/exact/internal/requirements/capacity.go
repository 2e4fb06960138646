package requirements

import (
	"context"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/network"
)

// tolerance is twice the share of a capacity that the checker grants, as flows may also leak.
const tolerance = 2e-6

// measure is something of which a relay takes only so much: traffic, or sensors.
type measure struct {
	// room is what one relay of each node takes, and amount what each source of a terminal brings.
	room, amount []float64
	// forwarded says that it must reach a base, and not just a relay.
	forwarded bool
}

// measures lists those that could bind.
func (m *formulation) measures() (measures []measure) {
	g, kinds := m.g, m.g.Problem.Kinds()
	traffic, sensors := measure{forwarded: true}, measure{}
	for _, t := range m.terminals {
		traffic.amount = append(traffic.amount, t.traffic)
		sensors.amount = append(sensors.amount, 1)
	}
	clear(sensors.amount[:len(g.Problem.Fixed)])
	for v, node := range g.Nodes {
		h := &kinds[node.Kind]
		traffic.room = append(traffic.room, m.mostCarried(int32(v), h)*(1+tolerance))
		sensors.room = append(sensors.room, float64(h.MaxSensors))
	}
	for _, q := range []measure{traffic, sensors} {
		total := 0.0
		for k, amount := range q.amount {
			total += m.terminals[k].count * amount
		}
		if slices.ContainsFunc(q.room, func(room float64) bool { return room < total }) {
			for v := range q.room {
				q.room[v] = min(q.room[v], total)
			}
			measures = append(measures, q)
		}
	}
	return measures
}

// mostCarried is what a relay can send to another node or a base.
func (m *formulation) mostCarried(v int32, h *network.Hardware) float64 {
	if !h.Adaptive() {
		return h.Capacity
	}
	shortest := m.g.HomeLength(v)
	for _, to := range m.g.Out.Of(v) {
		shortest = min(shortest, m.g.Length(v, to))
	}
	return h.Carries(shortest / (1 + m.g.Problem.Stretch))
}

// capacityCuts finds sets of nodes that hold too few whole relays for what must pass them.
// Shrinking the capacities brings out the cuts that only rounding breaks.
func (l *relaxation) capacityCuts(ctx context.Context) (rows []*row) {
	for _, q := range l.limited {
		unit := slices.Max(q.room)
		for _, share := range []float64{1, 0.85, 0.7, 0.55} {
			if ctx.Err() == nil && unit > 0 {
				rows = append(rows, l.overloaded(ctx, q, unit, share)...)
			}
		}
	}
	return rows
}

// overloaded sends all amounts through a share of the capacities, and tries each cut that stops some.
func (l *relaxation) overloaded(ctx context.Context, q measure, unit, share float64) (rows []*row) {
	n := l.newNodeNetwork(len(l.terminals), !q.forwarded, func(v int32) float64 { return share * l.y[v] * q.room[v] / unit }).residual
	left := make([]float64, len(l.terminals))
	for k := range l.terminals {
		left[k] = l.wanted(&l.terminals[k]) * l.terminals[k].count * q.amount[k] / unit
	}
	for range mostNested {
		stuck := l.drain(ctx, n, left)
		var full []int32
		tried := make([]bool, len(l.terminals))
		for _, k := range stuck {
			if tried[k] || n.send([]int32{n.sink + 1 + k}, left[k]) <= negligible {
				continue
			}
			nodes := l.separator(n)
			behind := l.behind(n)
			for _, other := range behind {
				tried[other] = true
			}
			if r := l.rounded(q, nodes, behind); r != nil {
				rows = append(rows, r)
			}
			full = append(full, nodes...)
		}
		if len(full) == 0 {
			break
		}
		for _, v := range full {
			if l.y[v] > 0 {
				n.widen(v, l.y[v]*q.room[v]/unit)
			}
		}
	}
	return rows
}

// drain sends what is left of each terminal's amount, and lists those of which some stays.
func (l *relaxation) drain(ctx context.Context, n *residual, left []float64) (stuck []int32) {
	blocked := make([]bool, len(n.seen))
	for k, t := range l.terminals {
		if ctx.Err() != nil {
			return nil
		}
		if left[k] > negligible && slices.ContainsFunc(t.starts, func(v int32) bool { return !blocked[2*v] }) {
			left[k] = n.send([]int32{n.sink + 1 + int32(k)}, left[k])
			for i := 0; i < len(n.reached) && left[k] > negligible; i++ {
				blocked[n.reached[i]] = true
			}
		}
		if left[k] > negligible {
			stuck = append(stuck, int32(k))
		}
	}
	return stuck
}

// behind lists the terminals whose routes all start on the source side.
func (l *relaxation) behind(n *residual) (terminals []int32) {
	for k := range l.terminals {
		if !slices.ContainsFunc(l.terminals[k].starts, func(v int32) bool { return !n.holds(2 * v) }) {
			terminals = append(terminals, int32(k))
		}
	}
	return terminals
}

// rounded is the mixed-integer rounding of the row that asks the nodes for room for the
// terminals. It tries each kind's room as the divisor, and returns nil if none is broken.
func (l *relaxation) rounded(q measure, nodes, terminals []int32) (best *row) {
	plain := &row{}
	var divisors []float64
	for _, v := range nodes {
		if l.g.Nodes[v].Site < 0 {
			plain.need -= q.room[v]
			continue
		}
		plain.addVariable(v, q.room[v])
		if q.room[v] > 0 && len(divisors) < 4 && !slices.Contains(divisors, q.room[v]) {
			divisors = append(divisors, q.room[v])
		}
	}
	for _, k := range terminals {
		t := &l.terminals[k]
		if t.lost >= 0 && l.y[t.lost] > 1-leastViolation {
			continue
		}
		plain.need += t.count * q.amount[k] * (1 - 1e-9)
		if t.lost >= 0 {
			plain.addVariable(t.lost, q.amount[k])
		}
	}
	if plain.need <= 0 {
		return nil
	}
	worst := leastViolation
	for _, divisor := range append(divisors, plain.need) {
		r := plain.dividedBy(divisor)
		short := r.need
		for k, v := range r.variables {
			if !l.integer(v) { // it was rounded as a number of sensors
				r.weights[k] *= l.excused(v).count
			}
			short -= r.weights[k] * l.y[v]
		}
		if short > worst {
			best, worst = r, short
		}
	}
	return best
}

// dividedBy is the mixed-integer rounding of a row of variables with positive weights.
func (r *row) dividedBy(divisor float64) *row {
	out := &row{need: math.Ceil(r.need / divisor)}
	rest := r.need/divisor - (out.need - 1)
	for k, v := range r.variables {
		whole, part := math.Modf(r.weights[k] / divisor)
		if weight := min(out.need, whole+min(1, part/rest)); weight > 0 {
			out.addVariable(v, weight)
		}
	}
	return out
}
