package setcover

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/cover"
	"github.com/relayplan/relayplan/model/mip"
	"github.com/relayplan/relayplan/solvers"
)

// patterns is the set cover of a piece by some groups, which may overlap. It has
// a column for each group, a row for each sensor, then a row for each host.
type patterns struct {
	s       *system
	groups  []group
	known   map[string]bool
	hostRow map[int]int
}

func newPatterns(s *system) *patterns {
	p := &patterns{s: s, known: map[string]bool{}, hostRow: map[int]int{}}
	for k, h := range s.Hosts {
		p.hostRow[h.Relay] = len(s.Traffic) + k
	}
	return p
}

// add keeps the groups that are new.
func (p *patterns) add(groups ...group) {
	for _, g := range groups {
		g.Members = slices.Sorted(slices.Values(g.Members))
		if key := fmt.Sprint(g); len(g.Members) > 0 && !p.known[key] {
			p.known[key] = true
			p.groups = append(p.groups, g)
		}
	}
}

// columns describes the groups from the given one on.
func (p *patterns) columns(first int) (columns []mip.Column, entries [][]solvers.Entry) {
	for _, g := range p.groups[first:] {
		column, own := mip.Column{Cost: 1, Upper: math.Inf(1), Integer: true}, make([]solvers.Entry, 0, len(g.Members)+1)
		for _, v := range g.Members {
			own = append(own, solvers.Entry{Row: int(v), Value: 1})
		}
		if g.Relay != cover.NewRelay {
			column.Cost = 0
			own = append(own, solvers.Entry{Row: p.hostRow[g.Relay], Value: 1})
		}
		columns, entries = append(columns, column), append(entries, own)
	}
	return columns, entries
}

func (p *patterns) program() *mip.Program {
	columns, entries := p.columns(0)
	rows := slices.Concat(
		slices.Repeat([]mip.Row{mip.AtLeast("", nil, 1)}, len(p.s.Traffic)),
		slices.Repeat([]mip.Row{mip.AtMost("", nil, 1)}, len(p.s.Hosts)))
	for j, own := range entries {
		for _, e := range own {
			rows[e.Row].Terms = append(rows[e.Row].Terms, mip.Term{Column: j, Value: 1})
		}
	}
	return &mip.Program{Columns: columns, Rows: rows}
}

// decode takes the groups of greatest value, up to most added relays, and gives
// each sensor to the first that has it.
func (p *patterns) decode(values []float64, most int) []group {
	var order []int
	for j, value := range values {
		if value > 1e-6 {
			order = append(order, j)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return int(math.Round(1e6*values[b]) - math.Round(1e6*values[a])) })
	var groups []group
	served, used := make([]bool, len(p.s.Traffic)), map[int]bool{}
	for _, j := range order {
		g := p.groups[j]
		fresh := len(cover.Unmarked(g.Members, served))
		if fresh == 0 || values[j] < 0.5 && 2*fresh < len(g.Members) || used[g.Relay] || g.Relay == cover.NewRelay && most == 0 {
			continue
		}
		used[g.Relay] = g.Relay != cover.NewRelay
		if g.Relay == cover.NewRelay {
			most--
		}
		groups = append(groups, group{Relay: g.Relay, Members: cover.Claim(g.Members, served)})
	}
	return groups
}

// solve gives the integer program to a solver. The groups must include all that
// a cover with fewer relays than best needs.
func (p *patterns) solve(ctx context.Context, t *task, best []group, solver solvers.Solver, opt solvers.Options) error {
	first := len(p.groups)
	p.groups = append(p.groups, best...)
	opt.Start = make([]float64, len(p.groups))
	for j := range best {
		opt.Start[first+j] = 1
	}
	program := p.program()
	for j := range program.Columns {
		program.Columns[j].Upper = 1
	}
	found, _, err := t.search(ctx, solver, program, opt, cover.Added(best))
	for _, values := range found {
		t.offer(p.decode(values, cover.Added(best)))
	}
	return err
}
