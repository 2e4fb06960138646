// Package linkmip states a problem on its link graph as one exact integer program: flows to a
// super-sink, with layers for a hop limit, two disjoint paths for survival and prizes for a budget.
package linkmip

import (
	"fmt"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/flow"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/sitegraph"
	"github.com/relayplan/relayplan/model/mip"
	"github.com/relayplan/relayplan/solvers/exact/internal/steiner"
)

// mostObjective is the greatest objective in which a solver still tells one relay's price.
const mostObjective = 1e9

// Program minimises the cost. Under a budget it minimises the weight left out first.
type Program struct {
	mip.Program
	// Counts has the column that counts the relays of each node, or -1 if none can be of use
	// there or the relay is fixed.
	Counts []int
	// Lost has the column that leaves out each sensor, under a budget.
	Lost []int
	// WeightPrice is the objective's price for a unit of weight, and Priced says that the cost
	// is in the objective too. It is not where the weights have no common step.
	WeightPrice float64
	Priced      bool

	g     *sitegraph.Graph
	p     *network.Problem
	kinds []network.Hardware
	// depth is the fewest hops to a base, or zero without a path, and limit is the hop limit if it can bind.
	depth []int32
	limit int32
	// groups lists each node's, by depth.
	groups [][]*group
	// nonzeros counts the terms so far, up to most.
	nonzeros, most int
}

// New returns the program, or nil if it has over mostNonzeros.
func New(g *sitegraph.Graph, mostNonzeros int) *Program {
	p := g.Problem
	m := &Program{g: g, p: p, kinds: p.Kinds(), depth: g.Depths(0), most: mostNonzeros, Priced: true}
	most, relays := flow.MostUseful(g), 0
	for _, count := range most {
		relays += count
	}
	if p.MaxHops <= relays {
		m.limit = int32(p.MaxHops)
	}
	m.addCounts(most)
	if p.Budget > 0 {
		m.addBudget()
	}
	m.addGroups(most)
	m.addAssignments()
	for _, c := range m.commodities() {
		m.addFlow(c)
	}
	if p.Survive {
		m.addSurvival()
	}
	if m.full() {
		return nil
	}
	return m
}

func (m *Program) full() bool { return m.nonzeros > m.most }

func term(column int, value float64) mip.Term { return mip.Term{Column: column, Value: value} }

func (m *Program) addRow(r mip.Row) {
	m.nonzeros += len(r.Terms)
	m.AddRow(r)
}

// addLimit holds the terms to each for every relay that a column counts, or to each for a column of -1.
func (m *Program) addLimit(name string, terms []mip.Term, count int, each float64) {
	switch {
	case len(terms) == 0:
	case count < 0:
		m.addRow(mip.AtMost(name, terms, each))
	default:
		m.addRow(mip.AtMost(name, append(slices.Clip(terms), term(count, -each)), 0))
	}
}

func (m *Program) addInteger(name string, most int) int {
	return m.AddColumn(mip.Column{Name: name, Upper: float64(most), Integer: true})
}

func (m *Program) addContinuous(name string) int {
	return m.AddColumn(mip.Column{Name: name, Upper: math.Inf(1)})
}

// nodeName is e0, e1, … for the fixed relays and s0, s1, … for the sites, with the kind if there are several.
func (m *Program) nodeName(v int32) string {
	node := m.g.Nodes[v]
	if node.Site < 0 {
		return fmt.Sprint("e", v)
	}
	if first, end := m.g.SiteNodes(int(node.Site)); end-first > 1 {
		return fmt.Sprint("s", node.Site, "k", node.Kind)
	}
	return fmt.Sprint("s", node.Site)
}

// addCounts adds the relays at each node, and the sites' limits.
func (m *Program) addCounts(most []int) {
	m.Counts = slices.Repeat([]int{-1}, len(m.g.Nodes))
	for s, site := range m.p.Sites {
		var here []mip.Term
		offered := 0
		for v, end := m.g.SiteNodes(s); v < end; v++ {
			if m.depth[v] == 0 {
				continue
			}
			m.Counts[v] = m.addInteger("n_"+m.nodeName(v), most[v])
			m.Columns[m.Counts[v]].Cost = m.g.Nodes[v].Cost
			here = append(here, term(m.Counts[v], 1))
			offered += most[v]
		}
		if offered > site.Limit {
			m.addLimit(fmt.Sprint("site_s", s), here, -1, float64(site.Limit))
		}
	}
}

// addBudget prices the weight so that its least step outweighs twice the budget.
func (m *Program) addBudget() {
	var spent []mip.Term
	for column, c := range m.Columns {
		if c.Cost > 0 {
			spent = append(spent, term(column, c.Cost))
		}
	}
	m.addLimit("budget", spent, -1, m.p.Budget)
	total := 0.0
	for _, weight := range m.p.Weights {
		total += weight
	}
	m.WeightPrice = 2 * m.p.Budget / Step(m.p.Weights)
	if _, dearest := m.p.Prices(); !(total*m.WeightPrice <= mostObjective*dearest) {
		m.WeightPrice, m.Priced = 1, false
		for column := range m.Columns {
			m.Columns[column].Cost = 0
		}
	}
	for s, weight := range m.p.Weights {
		m.Lost = append(m.Lost, m.addInteger(fmt.Sprint("lost_t", s), 1))
		m.Columns[m.Lost[s]].Cost = weight * m.WeightPrice
	}
}

// Step is the greatest number of which all values are multiples, or zero if there is none.
func Step(values []float64) float64 {
	positive := slices.DeleteFunc(slices.Clone(values), func(v float64) bool { return v <= 0 })
	if len(positive) == 0 {
		return 1
	}
	slices.Sort(positive)
	return steiner.CommonStep(slices.Compact(positive))
}
