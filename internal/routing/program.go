package routing

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/model/mip"
	"github.com/relayplan/relayplan/solvers"
)

// mostTerms is the size of the largest program that is put to a solver.
const mostTerms = 2_000_000

// program states a routing check as an integer program, with the checker's tolerance on every limit.
type program struct {
	*search
	mip.Program
	// hostColumns has a column for each of a sensor's hosts.
	hostColumns [][]int
	// within has, under a hop limit, each relay's columns for a level of at most its depth, and so on up to the limit.
	within [][]int
}

// Solve is Route by an integer program, which may take a share of ctx's time. It is for relays
// that Route has left undecided, or under a budget unproved.
func (r *Router) Solve(ctx context.Context, solver solvers.Solver, added []int32, share float64) Result {
	r.Effort = 0
	first := r.Route(ctx, added)
	m := &program{search: newSearch(&r.mesh, DefaultEffort)}
	layers := 1
	if m.limit < far-1 {
		layers = int(m.limit)
	}
	if first.Impossible() || m.size*layers > mostTerms {
		return first
	}
	m.addLevels()
	m.addFlows(m.addAssignments())
	limited := ctx
	if deadline, ok := ctx.Deadline(); ok {
		var cancel context.CancelFunc
		limited, cancel = context.WithTimeout(ctx, time.Duration(share*float64(time.Until(deadline))))
		defer cancel()
	}
	solution, err := solver.Solve(limited, &m.Program, solvers.Options{})
	switch {
	case err != nil:
		return first
	case solution.Status == solvers.Infeasible && first.Layout == nil:
		m.sortSensors()
		m.findLevels()
		root, _ := m.relax(ctx, !m.loaded)
		if root.through == nil {
			return Result{Verdict: Unpackable}
		}
		return Result{Verdict: Unpackable, Cut: root.full()}
	case solution.Values == nil:
		return first
	}
	l := m.layoutOf(ctx, solution.Values)
	if l == nil {
		return first
	}
	result := Result{Verdict: Routed, Layout: l, Stranded: first.Stranded, LeastLost: first.LeastLost}
	if solution.Status == solvers.Optimal {
		result.LeastLost = min(m.p.Lost(l), max(0, solution.Bound))
	}
	if result.Stranded != nil {
		result.Layout = r.withoutStranded(l)
	}
	return result
}

func (m *program) binary(cost float64) int {
	return m.AddColumn(mip.Column{Cost: cost, Upper: 1, Integer: true})
}

// atMost returns the term that says that a relay's level is at most the given one, or none if it cannot be.
func (m *program) atMost(i int, level int32, value float64) []mip.Term {
	if level < m.depth[i] {
		return nil
	}
	return []mip.Term{{Column: m.within[i][level-m.depth[i]], Value: value}}
}

// addLevels lets a relay have a level only if a next hop has a lower one.
func (m *program) addLevels() {
	if m.limit == far-1 {
		return
	}
	m.within = make([][]int, len(m.nodes))
	for i := range m.nodes {
		for level := m.depth[i]; level <= m.limit; level++ {
			m.within[i] = append(m.within[i], m.binary(0))
		}
	}
	for i := range m.nodes {
		for level := m.depth[i]; level <= m.limit; level++ {
			m.AddRow(mip.AtLeast("", append(m.atMost(i, level, 1), m.atMost(i, level-1, -1)...), 0))
			if m.toBase[i] {
				continue
			}
			terms := m.atMost(i, level, -1)
			for _, j := range m.next[i] {
				terms = append(terms, m.atMost(int(j), level-1, 1)...)
			}
			m.AddRow(mip.AtLeast("", terms, 0))
		}
		if i < len(m.p.Fixed) {
			m.AddRow(mip.AtLeast("", m.atMost(i, m.limit, 1), 1))
		}
	}
}

// addAssignments returns, for each relay, the traffic that its sensors bring.
func (m *program) addAssignments() (intake [][]mip.Term) {
	intake = make([][]mip.Term, len(m.nodes))
	guests := make([][]mip.Term, len(m.nodes))
	m.hostColumns = make([][]int, len(m.hosts))
	for s, hosts := range m.hosts {
		var one []mip.Term
		for _, i := range hosts {
			column := m.binary(0)
			m.hostColumns[s] = append(m.hostColumns[s], column)
			chosen := mip.Term{Column: column, Value: 1}
			one = append(one, chosen)
			guests[i] = append(guests[i], chosen)
			if traffic := m.p.Sensors[s].Traffic; traffic > 0 {
				intake[i] = append(intake[i], mip.Term{Column: column, Value: traffic})
			}
			if m.depth[i] >= m.limit {
				m.Columns[column].Upper = 0
			} else if m.within != nil {
				m.AddRow(mip.AtMost("", append(m.atMost(int(i), m.limit-1, -1), chosen), 0))
			}
		}
		if m.p.Budget > 0 {
			one = append(one, mip.Term{Column: m.binary(m.p.Weights[s]), Value: 1})
		}
		m.AddRow(mip.Equal("", one, 1))
	}
	for i, terms := range guests {
		if len(terms) > m.seats[i] {
			m.AddRow(mip.AtMost("", terms, float64(m.seats[i])))
		}
	}
	return intake
}

// addFlows measures traffic in units of the greatest capacity.
func (m *program) addFlows(balance [][]mip.Term) {
	total := 0.0
	for _, s := range m.p.Sensors {
		total += s.Traffic
	}
	for _, f := range m.p.Fixed {
		total += f.Load
	}
	if !m.loaded || total == 0 {
		return
	}
	unit := min(total, m.p.Capacity)
	for _, terms := range balance {
		for k := range terms {
			terms[k].Value /= unit
		}
	}
	for i := range m.nodes {
		most := min(total, m.kind(i).Capacity) / unit * (1 + checkerSlack)
		var sent, drawn []mip.Term
		for to := range m.hopsFrom(i) {
			column := m.AddColumn(mip.Column{Upper: math.Inf(1)})
			flow := mip.Term{Column: column, Value: 1}
			sent = append(sent, flow)
			balance[i] = append(balance[i], mip.Term{Column: column, Value: -1})
			if drain := unit * m.drain(i, to); drain > 0 {
				drawn = append(drawn, mip.Term{Column: column, Value: drain})
			}
			if to == network.Base {
				continue
			}
			balance[to] = append(balance[to], flow)
			for level := m.depth[i]; m.within != nil && level <= m.limit; level++ {
				m.AddRow(mip.AtMost("", slices.Concat([]mip.Term{flow}, m.atMost(i, level, most), m.atMost(to, level-1, -most)), most))
			}
		}
		if sent != nil {
			m.AddRow(mip.AtMost("", sent, most))
		}
		if drawn != nil {
			m.AddRow(mip.AtMost("", drawn, 1+checkerSlack))
		}
	}
	for i, terms := range balance {
		load := 0.0
		if i < len(m.p.Fixed) {
			load = m.p.Fixed[i].Load / unit
		}
		if terms != nil {
			m.AddRow(mip.Equal("", terms, -load))
		}
	}
}

// layoutOf takes the assignments and levels from a solution, and finds exact flows for them.
func (m *program) layoutOf(ctx context.Context, values []float64) *network.Layout {
	isSet := func(column int) bool { return values[column] > 0.5 }
	for s, columns := range m.hostColumns {
		host := network.Unserved
		if k := slices.IndexFunc(columns, isSet); k >= 0 {
			host = int(m.hosts[s][k])
		}
		m.choose(s, host)
	}
	for i, columns := range m.within {
		level := int32(0)
		if k := slices.IndexFunc(columns, isSet); k >= 0 {
			level = m.depth[i] + int32(k)
		}
		m.lowest[i], m.highest[i] = level, level
	}
	m.sortSensors()
	m.branch(ctx)
	return m.best
}
