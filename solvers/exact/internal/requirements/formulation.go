package requirements

import (
	"fmt"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/flow"
	"github.com/relayplan/relayplan/internal/regions"
	"github.com/relayplan/relayplan/internal/sitegraph"
	"github.com/relayplan/relayplan/solvers/exact/internal/infeasible"
)

// mostColumns is the size past which the arcs lose their layers, and then are left out.
const mostColumns = 4_000_000

// formulation is the integer program without its cuts.
//
// Its variables are the relays at each node of the graph and then, under a budget, whether
// each sensor is unserved. Raising one never breaks a cut. Each variable is the sum of
// its columns: one for each arc that a relay there could have in a breadth-first tree.
type formulation struct {
	g *sitegraph.Graph
	// depth is the fewest hops to a base, or zero without a path.
	depth []int32
	// whole is the range of the variables.
	whole     box
	terminals []terminal
	limited   []measure
	// first has each variable's first column, and owner each column's variable.
	first, owner []int32

	// A state is a node at one depth, or at any if there are no layers. Those of a node start
	// at firstState, from its least depth. There are none if node cuts say all.
	firstState []int32
	layered    bool
	// arcs has the range of columns that leave each state, and head the state that each
	// column enters. The last state is the root.
	arcs [][2]int32
	head []int32
}

// box is a range of values for each variable.
type box struct{ least, most []int32 }

func (b box) clone() box { return box{slices.Clone(b.least), slices.Clone(b.most)} }

// terminal is a sensor or a fixed relay.
type terminal struct {
	// starts are the nodes at which its route can start, and reaches those for a fallback.
	starts, reaches []int32
	// lost is the variable that excuses it, or -1.
	lost  int32
	fixed bool
	// Under a budget it stands for count sensors that are alike, and lost is the share of them.
	// traffic and weight are those of one.
	count, traffic, weight float64
	// implied says that every cut for it is one for another terminal.
	implied bool
}

func newFormulation(g *sitegraph.Graph) *formulation {
	m := &formulation{g: g, depth: g.Depths(0)}
	m.addVariables()
	m.markImplied()
	m.limited = m.measures()
	p := g.Problem
	var layers []int32
	if p.Routed() && p.MaxHops > 0 {
		layers = m.layers()
		m.layered = m.arcsOf(layers) <= mostColumns
	}
	if !m.layered {
		layers = make([]int32, len(g.Nodes))
		for v, depth := range m.depth {
			layers[v] = min(depth, 1)
		}
	}
	// Two disjoint paths ask more than one tree does, unless its depth is limited.
	if !p.Routed() || p.Survive && !m.layered || m.arcsOf(layers) > mostColumns {
		layers = nil
	}
	m.addColumns(layers)
	return m
}

func (m *formulation) addVariables() {
	g, p := m.g, m.g.Problem
	m.whole = box{make([]int32, len(g.Nodes)), make([]int32, len(g.Nodes))}
	for v, most := range flow.MostUseful(g) {
		if m.depth[v] > 0 {
			m.whole.most[v] = int32(most)
		}
	}
	for i, f := range p.Fixed {
		m.whole.least[i], m.whole.most[i] = 1, 1
		t := terminal{reaches: []int32{int32(i)}, lost: -1, fixed: true, count: 1, traffic: f.Load}
		if m.depth[i] > 0 && m.depth[i] <= m.hopsLeft(&t) {
			t.starts = t.reaches
		}
		m.terminals = append(m.terminals, t)
	}
	alike := map[string]int{}
	for s, sensor := range p.Sensors {
		t := terminal{lost: -1, count: 1, traffic: sensor.Traffic}
		t.reaches = slices.DeleteFunc(slices.Clone(g.Hosts.Of(int32(s))), func(v int32) bool { return m.depth[v] == 0 })
		t.starts = slices.DeleteFunc(infeasible.Hosts(g, s), func(v int32) bool { return m.depth[v] == 0 || m.depth[v] > m.hopsLeft(&t) })
		if p.Budget > 0 {
			t.lost, t.weight = int32(len(m.whole.least)), p.Weights[s]
			key := fmt.Sprint(t.reaches, t.traffic, t.weight)
			if k, known := alike[key]; known {
				m.terminals[k].count++
				continue
			}
			alike[key] = len(m.terminals)
			m.whole.least = append(m.whole.least, int32(1-min(1, len(t.starts))))
			m.whole.most = append(m.whole.most, 1)
		}
		m.terminals = append(m.terminals, t)
	}
}

// excused is the terminal of a variable that counts no relays.
func (m *formulation) excused(v int32) *terminal {
	return &m.terminals[len(m.g.Problem.Fixed)+int(v)-len(m.g.Nodes)]
}

// integer reports whether a variable takes only whole values.
func (m *formulation) integer(v int32) bool {
	return int(v) < len(m.g.Nodes) || m.excused(v).count == 1
}

// hopsLeft is the greatest depth of the node at which a terminal's route starts.
func (m *formulation) hopsLeft(t *terminal) int32 {
	hops := m.g.Problem.MaxHops
	switch {
	case hops == 0:
		return math.MaxInt32
	case !t.fixed:
		hops--
	}
	return int32(min(hops, len(m.g.Nodes)))
}

// markImplied finds the sensors that reach all the nodes that another does.
func (m *formulation) markImplied() {
	p := m.g.Problem
	if p.Budget > 0 {
		return
	}
	sensors := m.terminals[len(p.Fixed):]
	for s := range sensors {
		t := &sensors[s]
		if t.implied || len(t.starts) == 0 {
			continue
		}
		for _, other := range m.g.Served.Of(t.starts[0]) {
			if u := &sensors[other]; u != t && !u.implied && regions.Subset(t.starts, u.starts) && regions.Subset(t.reaches, u.reaches) {
				u.implied = true
			}
		}
	}
}

// layers counts the depths at which each node can lie on a terminal's route.
func (m *formulation) layers() []int32 {
	g := m.g
	deepest := make([]int32, len(g.Nodes))
	var queue []int32
	raise := func(v, depth int32) {
		if m.depth[v] > 0 && depth >= m.depth[v] && depth > deepest[v] {
			deepest[v] = depth
			queue = append(queue, v)
		}
	}
	for k := range m.terminals {
		for _, v := range m.terminals[k].starts {
			raise(v, m.hopsLeft(&m.terminals[k]))
		}
	}
	for head := 0; head < len(queue); head++ {
		if u := queue[head]; !g.ToBase[u] {
			for _, v := range g.Out.Of(u) {
				raise(v, deepest[u]-1)
			}
		}
	}
	for v := range deepest {
		deepest[v] = max(0, deepest[v]-m.depth[v]+1)
		if m.depth[v] <= 1 {
			deepest[v] = min(deepest[v], m.depth[v])
		}
	}
	return deepest
}

// arcsOf bounds the columns that so many layers would make.
func (m *formulation) arcsOf(layers []int32) (arcs int) {
	for v, count := range layers {
		arcs += int(count) * len(m.g.Out.Of(int32(v)))
	}
	return arcs
}

// state is that of a node at no more than a depth, or -1.
func (m *formulation) state(v, depth int32) int32 {
	first, end := m.firstState[v], m.firstState[v+1]
	if first == end || m.layered && depth < m.depth[v] {
		return -1
	}
	if !m.layered {
		return first
	}
	return first + min(end-first-1, depth-m.depth[v])
}

func (m *formulation) root() int32 { return int32(len(m.arcs)) }

func (m *formulation) addColumns(layers []int32) {
	g := m.g
	if layers != nil {
		m.firstState = make([]int32, len(layers)+1)
		for v, count := range layers {
			m.firstState[v+1] = m.firstState[v] + count
		}
		m.arcs = make([][2]int32, m.firstState[len(layers)])
	}
	add := func(v, head int32) {
		m.owner = append(m.owner, v)
		m.head = append(m.head, head)
	}
	for v := range int32(len(m.whole.least)) {
		m.first = append(m.first, int32(len(m.owner)))
		for layer := int32(0); int(v) < len(layers) && layer < layers[v]; layer++ {
			start := int32(len(m.owner))
			if g.ToBase[v] {
				add(v, m.root())
			}
			for _, to := range g.Out.Of(v) {
				if head := m.state(to, m.depth[v]+layer-1); head >= 0 && !g.ToBase[v] {
					add(v, head)
				}
			}
			m.arcs[m.firstState[v]+layer] = [2]int32{start, int32(len(m.owner))}
		}
		if int(m.first[v]) == len(m.owner) {
			add(v, -1)
		}
	}
	m.first = append(m.first, int32(len(m.owner)))
}
