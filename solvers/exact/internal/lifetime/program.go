package lifetime

import (
	"context"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/model/mip"
	"github.com/relayplan/relayplan/solvers"
)

// program is the exact router for any radios: a linear program, solved by column
// generation, whose columns are the peak strain, each relay's load, and the hops that have
// priced in so far. Relay i has the rows 3i (it sends what it gets), 3i+1 (its battery)
// and 3i+2 (its capacity).
type program struct {
	solvers.Relaxation
	g *graph
	// The program counts traffic in units of unit, and strain in units of strain.
	unit, strain float64
	loads        []float64
	hops         []int
	has          []bool
}

// newProgram starts from the links of l. It returns nil if there is nothing to gain,
// or the solver refuses.
func newProgram(g *graph, l *network.Layout, solver solvers.Solver) *program {
	lp := &program{g: g, unit: slices.Max(g.p.Loads(l)), strain: g.peak(l), loads: make([]float64, len(g.relays)), has: make([]bool, len(g.hops))}
	if lp.strain == 0 {
		return nil
	}
	var m mip.Program
	peak := m.AddColumn(mip.Column{Cost: 1, Upper: math.Inf(1)})
	for range g.relays {
		m.AddRow(mip.Equal("", []mip.Term{{Column: m.AddColumn(mip.Column{}), Value: -1}}, 0))
		m.AddRow(mip.AtMost("", []mip.Term{{Column: peak, Value: -1}}, 0))
		m.AddRow(mip.AtMost("", []mip.Term{{Column: peak, Value: -1}}, 0))
	}
	for _, link := range l.Links {
		k, column := g.hopOf(link), m.AddColumn(mip.Column{Upper: math.Inf(1)})
		lp.hops = append(lp.hops, k)
		lp.has[k] = true
		for _, e := range lp.entries(nil, k) {
			m.Rows[e.Row].Terms = append(m.Rows[e.Row].Terms, mip.Term{Column: column, Value: e.Value})
		}
	}
	var err error
	lp.Relaxation, err = solver.Relax(&m)
	if err != nil {
		return nil
	}
	return lp
}

// entries appends the coefficients of hop k.
func (lp *program) entries(to []solvers.Entry, k int) []solvers.Entry {
	h, scale := lp.g.hops[k], lp.unit/lp.strain
	kind := lp.g.kinds[h.from]
	to = append(to, solvers.Entry{Row: 3 * h.from, Value: 1})
	if h.to != network.Base {
		to = append(to, solvers.Entry{Row: 3 * h.to, Value: -1})
	}
	if h.drain > 0 {
		to = append(to, solvers.Entry{Row: 3*h.from + 1, Value: scale * h.drain})
	}
	if share := ownCapacity(kind); share > 0 {
		to = append(to, solvers.Entry{Row: 3*h.from + 2, Value: scale * share})
	}
	return to
}

// ownCapacity is the share of the capacity that a unit of traffic takes, or zero if the
// battery always runs out first.
func ownCapacity(h *network.Hardware) float64 {
	if share := 1 / h.Capacity; share > h.Flat*(1+tieTolerance) {
		return share
	}
	return 0
}

func (lp *program) route(ctx context.Context, l *network.Layout) (links []network.Link, duals []float64) {
	for i, load := range lp.g.p.Loads(l) {
		if load != lp.loads[i] && lp.SetBounds(1+i, load/lp.unit, load/lp.unit) != nil {
			return nil, nil
		}
		lp.loads[i] = load
	}
	for {
		solution, err := lp.Solve(ctx)
		if err != nil || solution.Status != solvers.Optimal {
			return links, nil
		}
		links = []network.Link{}
		for c, sent := range solution.Values[1+len(lp.loads):] {
			if h := lp.g.hops[lp.hops[c]]; sent > 1e-12 {
				links = append(links, network.Link{From: h.from, To: h.to, Flow: sent * lp.unit})
			}
		}
		entries := lp.priceHops(solution.Duals)
		if entries == nil {
			for i := range lp.loads {
				duals = append(duals, solution.Duals[3*i])
			}
			return links, duals
		}
		if lp.AddColumns(slices.Repeat([]mip.Column{{Upper: math.Inf(1)}}, len(entries)), entries) != nil {
			return links, nil
		}
	}
}

// priceHops takes in each relay's hop of the most negative reduced cost, and returns their entries.
func (lp *program) priceHops(duals []float64) (added [][]solvers.Entry) {
	var entries []solvers.Entry
	for i := range lp.loads {
		best, most := -1, 1e-10
		for k := lp.g.first[i]; k < lp.g.first[i+1]; k++ {
			gain := 0.0
			entries = lp.entries(entries[:0], k)
			for _, e := range entries {
				gain += duals[e.Row] * e.Value
			}
			if gain > most && !lp.has[k] {
				best, most = k, gain
			}
		}
		if best >= 0 {
			lp.hops = append(lp.hops, best)
			lp.has[best] = true
			added = append(added, lp.entries(nil, best))
		}
	}
	return added
}
