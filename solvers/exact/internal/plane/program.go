package plane

import (
	"context"
	"errors"
	"math"
	"slices"
	"strconv"

	"github.com/relayplan/relayplan/internal/bitset"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/model/mip"
	"github.com/relayplan/relayplan/solvers/exact/internal/cells"
)

// programWork limits the proof behind a Program to some seconds, without a clock.
const programWork = 4e8

// ErrTooLarge is returned for a field that would take too many cells.
var ErrTooLarge = errors.New("the field has too many devices, or is too many hops wide, to cut into cells")

// Program is a proof stated as one integer program, with a count of relays for
// each cell and a row for each cut. Its optimum is a lower bound for the plane.
type Program struct {
	mip.Program
	// Cells has the cell of each column. Cells that another can always stand in
	// for have no column.
	Cells []cells.Sector
	// Bound is what the proof reached.
	Bound int
	// graph has all cells.
	graph *graph
}

// NewProgram runs a proof for a fixed amount of work, and returns the cells and
// cuts that its bound rests on. best is a plan, and cover is as in Options. The
// first cells are a hop over fineness wide; zero lets it choose.
func NewProgram(ctx context.Context, p *network.Problem, best *network.Layout, cover int, fineness float64) (*Program, error) {
	limited, stop := context.WithCancel(ctx)
	defer stop()
	rec := &record{work: programWork, stop: stop, seen: map[*row]bool{}}
	r := &prover{Options: Options{Cover: cover}, p: p, Result: network.Result{Layout: best, Bound: -1}, record: rec}
	r.run(limited, fineness)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if rec.first == nil {
		return nil, ErrTooLarge
	}
	g, parts := rec.commonGraph()
	n := newNode(g, nil, nil)
	if cover > 0 {
		n.addRow(newRow(n.serving(), 1, float64(cover), false))
	}
	inside, cutSet := n.newSet(), n.newSet()
	for _, region := range slices.Concat(rec.root.insides, rec.last.insides) {
		clear(inside)
		for v := range region.set.All() {
			for _, w := range parts[region.places[v]] {
				inside.Add(w)
			}
		}
		n.surround(inside, cutSet)
		n.addCut(cutSet, n.tighten(cutSet))
	}
	m := n.program()
	m.Bound = max(0, r.Bound)
	return m, nil
}

// commonGraph makes every recorded split. It lists, for each place of any branch,
// the places that it has become.
func (r *record) commonGraph() (*graph, map[place][]int) {
	split := map[cells.Sector]bool{}
	for _, s := range slices.Concat(r.root.splits, r.last.splits) {
		split[s] = true
	}
	var leaves []cells.Sector
	parent := map[cells.Sector]cells.Sector{}
	var descend func(s cells.Sector)
	descend = func(s cells.Sector) {
		if !split[s] {
			leaves = append(leaves, s)
			return
		}
		a, b := s.Halves()
		for _, half := range []cells.Sector{a, b} {
			if r.first.field.Touches(&half) {
				parent[half] = s
				descend(half)
			}
		}
	}
	for v := range r.first.cells.All() {
		descend(r.first.places[v].Sector)
	}
	g, parts := newGraph(r.first.field, leaves), map[place][]int{}
	for v, p := range g.places {
		for more := true; more; p.Sector, more = parent[p.Sector] {
			parts[p] = append(parts[p], v)
		}
	}
	return g, parts
}

// program states n's rows, which all ask for at least some relays.
func (n *node) program() *Program {
	m, rows := &Program{graph: n.graph}, n.lp.rows
	most := 1.0
	for _, r := range rows {
		most = math.Max(most, r.count)
	}
	terms := make([][]mip.Term, len(rows))
	for _, c := range n.undominated(most) {
		column := m.AddColumn(mip.Column{Name: "n_c" + strconv.Itoa(len(m.Cells)), Cost: 1, Upper: min(most, n.limit(c.place)), Integer: true})
		m.Cells = append(m.Cells, n.places[c.place].Sector)
		for i := range c.rows.All() {
			terms[i] = append(terms[i], mip.Term{Column: column, Value: 1})
		}
	}
	for i, r := range rows {
		name := "cut_" + strconv.Itoa(i)
		if !r.cut {
			name = "cover"
		}
		m.AddRow(mip.AtLeast(name, terms[i], r.count))
	}
	return m
}

// incidence is a cell and the rows that hold it.
type incidence struct {
	place, count int
	rows         bitset.Set
}

// undominated lists the cells whose rows are not all among those of an earlier one
// that has room for most relays.
func (n *node) undominated(most float64) []incidence {
	all := make([]incidence, len(n.places))
	for v := range all {
		all[v] = incidence{place: v, rows: bitset.New(len(n.lp.rows))}
	}
	for i, r := range n.lp.rows {
		for v := range r.set.All() {
			all[v].rows.Add(i)
			all[v].count++
		}
	}
	all = slices.DeleteFunc(all, func(c incidence) bool { return !n.cells.Has(c.place) })
	slices.SortStableFunc(all, func(a, b incidence) int { return b.count - a.count })
	var kept []incidence
	for _, c := range all {
		if !slices.ContainsFunc(kept, func(k incidence) bool { return c.rows.In(k.rows) && n.limit(k.place) >= most }) {
			kept = append(kept, c)
		}
	}
	slices.SortFunc(kept, func(a, b incidence) int { return a.place - b.place })
	return kept
}
