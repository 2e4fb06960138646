package linkmip

import (
	"fmt"
	"slices"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/model/mip"
)

const (
	// negligibleLoad is the share of the capacity under which a load could vanish in a
	// solver's tolerances, and so cannot be trusted to force a path.
	negligibleLoad = 1e-3
	// mostDrain caps the batteries that one unit of flow takes, to keep the rows in scale.
	mostDrain = 1e6
)

// commodity is one flow to the bases.
type commodity struct {
	prefix string
	// amounts start at each fixed relay, and then at each sensor's host.
	amounts []float64
	total   float64
	// unit is the traffic in one unit of flow. It is zero for the flow that only ensures paths.
	unit float64
}

// commodities are the traffic, if relays could be short of room for it, and one unit from
// each source whose traffic does not force a path.
func (m *Program) commodities() (all []commodity) {
	var loads []float64
	for _, f := range m.p.Fixed {
		loads = append(loads, f.Load)
	}
	for _, s := range m.p.Sensors {
		loads = append(loads, s.Traffic)
	}
	total := 0.0
	for _, load := range loads {
		total += load
	}
	limited := total > 0 && slices.ContainsFunc(m.kinds, func(h network.Hardware) bool { return h.Adaptive() || h.Capacity < total })
	traffic := commodity{prefix: "f", amounts: make([]float64, len(loads)), unit: min(total, m.p.Capacity)}
	paths := commodity{prefix: "p", amounts: make([]float64, len(loads))}
	for i, load := range loads {
		if limited {
			traffic.amounts[i] = load / traffic.unit
			traffic.total += traffic.amounts[i]
		}
		if traffic.amounts[i] < negligibleLoad && m.p.Routed() {
			paths.amounts[i] = 1
			paths.total++
		}
	}
	return slices.DeleteFunc([]commodity{traffic, paths}, func(c commodity) bool { return c.total == 0 })
}

// layer is a node at one depth. What arrives there is passed on by its groups of that depth or less.
type layer struct{ node, depth int32 }

// layerOf is the node's deepest layer within a depth.
func (m *Program) layerOf(v, depth int32) (at layer, ok bool) {
	groups := m.groups[v]
	if len(groups) == 0 || m.limit > 0 && groups[0].depth > depth {
		return layer{}, false
	}
	return layer{v, min(max(depth, 0), groups[len(groups)-1].depth)}, true
}

// addFlow adds a column for each link of each group, and the rows that conserve and limit the flow.
func (m *Program) addFlow(c commodity) {
	balances, supplies := map[layer][]mip.Term{}, map[layer]float64{}
	for v, groups := range m.groups {
		for _, u := range groups {
			if m.full() {
				return
			}
			here := layer{int32(v), u.depth}
			passed := m.addLinks(c, u, here, balances)
			for _, g := range u.assignments {
				if amount := c.amounts[len(m.p.Fixed)+g.sensor]; amount > 0 {
					passed = append(passed, term(g.column, -amount))
				}
			}
			switch {
			case v >= len(m.p.Fixed) || c.amounts[v] == 0:
			case u.count < 0:
				supplies[here] = c.amounts[v]
			default:
				passed = append(passed, term(u.count, -c.amounts[v]))
			}
			if len(groups) > 1 && len(passed) > 0 {
				m.addRow(mip.AtLeast(c.prefix+"own_"+u.name, passed, 0))
			}
			balances[here] = append(balances[here], passed...)
		}
	}
	for v, groups := range m.groups {
		for k, u := range slices.Backward(groups) {
			if k > 0 && groups[k-1].depth == u.depth {
				continue
			}
			here := layer{int32(v), u.depth}
			if k > 0 {
				below, column := layer{here.node, u.depth - 1}, m.addContinuous(c.prefix+"down_"+m.layerName(here))
				balances[here] = append(balances[here], term(column, 1))
				balances[below] = append(balances[below], term(column, -1))
			}
			if terms := merged(balances[here]); len(terms) > 0 {
				m.addRow(mip.Equal(c.prefix+"balance_"+m.layerName(here), terms, supplies[here]))
			}
		}
	}
}

func (m *Program) layerName(at layer) string {
	if at.depth == 0 {
		return m.nodeName(at.node)
	}
	return fmt.Sprint(m.nodeName(at.node), "h", at.depth)
}

// merged sorts terms, and drops the two of a link that ends where it starts.
func merged(terms []mip.Term) (out []mip.Term) {
	slices.SortStableFunc(terms, func(a, b mip.Term) int { return a.Column - b.Column })
	for _, t := range terms {
		if last := len(out) - 1; last >= 0 && out[last].Column == t.Column {
			out = out[:last]
		} else {
			out = append(out, t)
		}
	}
	return out
}

// addLinks adds a group's links and its limits, enters them where they arrive, and returns them.
func (m *Program) addLinks(c commodity, u *group, from layer, balances map[layer][]mip.Term) (leaving []mip.Term) {
	v, h := from.node, &m.kinds[m.g.Nodes[from.node].Kind]
	var drained []mip.Term
	add := func(to string, length float64) int {
		column := m.addContinuous(c.prefix + "_" + u.name + "_" + to)
		leaving = append(leaving, term(column, 1))
		if drain := c.unit * h.Drain(length/(1+m.p.Stretch)); drain > 1e-8 {
			drained = append(drained, term(column, min(drain, mostDrain)))
		}
		return column
	}
	if m.g.ToBase[v] {
		add("base", m.g.HomeLength(v))
	}
	var next []int32
	if !m.sendsHome(v) {
		next = m.g.Out.Of(v)
	}
	if h.Adaptive() && len(m.groups[v]) > 1 { // a relay beside it may have battery to spare
		next = append(slices.Clip(next), v)
	}
	for _, to := range next {
		if at, ok := m.layerOf(to, from.depth-1); ok {
			balances[at] = append(balances[at], term(add(m.nodeName(to), m.g.Length(v, to)), -1))
		}
	}
	each := c.total
	if c.unit > 0 {
		each = min(each, h.Capacity/c.unit) * room
	}
	m.addLimit(c.prefix+"limit_"+u.name, leaving, u.count, each)
	m.addLimit("energy_"+u.name, drained, u.count, room)
	return leaving
}
