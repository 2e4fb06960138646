package steiner

import (
	"context"
	"strconv"

	"github.com/relayplan/relayplan/model/mip"
)

// Reduction is what the reductions and the cuts at the root leave of a graph. If the
// graph has a plan, then a cheapest one has only the nodes in Kept, and meets the rows of Strengthen.
type Reduction struct {
	Kept    []bool
	graph   *Graph
	program *program
}

// mostReducing limits the work of Reduce, to about half a minute.
const mostReducing = 4_000_000_000

// exhausted reports whether Reduce has done enough.
func (w *worker) exhausted() bool { return w.ties && int64(w.scaler.work) > mostReducing }

// Reduce gives the same result on every call, unless ctx ends.
func Reduce(ctx context.Context, g *Graph) (*Reduction, error) {
	s := &solver{Options: Options{Effort: Root}, ties: true}
	s.solve(ctx, g)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	r := &Reduction{Kept: make([]bool, len(g.Cost)), graph: g, program: s.latest.Load()}
	if r.program == nil { // there is no plan
		r.program = &program{instance: newInstance(g, nil)}
	}
	for _, node := range r.program.paid {
		r.Kept[node] = true
	}
	for o, option := range r.program.options {
		if option.node >= 0 && (len(r.program.headsOf(int32(o))) > 0 || option.cost == 0) {
			r.Kept[option.node] = true
		}
	}
	return r, nil
}

// Strengthen adds the directed cut model to a program: a column for each arc, and the
// cuts that have dual values. count gives the column that counts a node's relays, or -1 if it has one for certain.
func (r *Reduction) Strengthen(m *mip.Program, count func(node int32) int) {
	p := r.program
	for _, node := range p.paid {
		if r.graph.Cost[node] > 0 {
			m.AddRow(mip.AtLeast("needed_"+strconv.Itoa(int(node)), []mip.Term{{Column: count(node), Value: 1}}, 1))
		}
	}
	column := make([]int, len(p.head)) // from one
	for i, row := range p.rows {
		if row.mean == 0 || len(row.runs) == 0 {
			continue
		}
		var terms []mip.Term
		for k, run := range row.runs {
			for a := run.first; a < run.end; a++ {
				if column[a] == 0 {
					column[a] = 1 + m.AddColumn(mip.Column{Name: "parent_" + strconv.Itoa(int(a)), Upper: p.room[p.tail(a)]})
				}
				terms = append(terms, mip.Term{Column: column[a] - 1, Value: row.weight(k)})
			}
		}
		m.AddRow(mip.AtLeast("cut_"+strconv.Itoa(i), terms, row.count))
	}
	for o, option := range p.options {
		var terms []mip.Term
		for _, c := range column[p.firstArc[o]:p.firstArc[o+1]] {
			if c > 0 {
				terms = append(terms, mip.Term{Column: c - 1, Value: 1})
			}
		}
		name := "parents_" + strconv.Itoa(o)
		switch {
		case terms == nil:
		case option.node < 0 || count(option.node) < 0:
			m.AddRow(mip.AtMost(name, terms, 1))
		default:
			m.AddRow(mip.AtMost(name, append(terms, mip.Term{Column: count(option.node), Value: -1}), 0))
		}
	}
}
