package requirements

import (
	"context"
	"math"
	"slices"
)

const (
	// A round takes so many proximal steps, each of so many passes over the rows.
	steps, passes = 20, 2
	// nearlyPays is the greatest reduced cost of a working column, and trust about the most
	// that a dual gains in a round.
	nearlyPays, trust = 0.15, 0.3
	// A row is dropped after mostIdle slack rounds, or after one once all rows have mostTerms.
	mostIdle, mostTerms = 5, 20_000_000
)

// solve takes some steps on the columns that nearly pay. It needs the loads as certify and
// add leave them, and returns how much the last step changed.
func (l *relaxation) solve(ctx context.Context) (change float64) {
	l.lp.reset()
	var summed []int
	for v := range l.cost {
		if l.loadVariable(v) {
			summed = append(summed, v)
		}
	}
	for _, r := range l.rows {
		l.loadRow(r)
	}
	for range steps {
		change = l.lp.step(passes)
		if change < 1e-5 || ctx.Err() != nil {
			break
		}
	}
	l.readValues(l.x, l.slot)
	l.readValues(l.y, l.variableSlot)
	for k, v := range summed {
		l.sumDual[v] = l.lp.rows[k].dual / stepLength
	}
	l.readRows(l.lp.rows[len(summed):])
	return change
}

// loadVariable adds a variable and its columns, if they are of use, and reports whether that took a row.
func (l *relaxation) loadVariable(v int) (summed bool) {
	first, end := l.first[v], l.first[v+1]
	best := slices.Max(l.arcLoad[first:end])
	price := l.cost[v] - l.load[v]
	l.variableSlot[v] = -1
	for j := first; j < end; j++ {
		l.slot[j] = -1
	}
	least, most := float64(l.least[v]), float64(l.most[v])
	if most == 0 || least == 0 && l.y[v] == 0 && price-best > nearlyPays {
		return false
	}
	if end-first == 1 {
		l.variableSlot[v] = l.lp.addColumn(l.y[v], price-best, least, most)
		l.slot[first] = l.variableSlot[v]
		return false
	}
	// The arcs of a relay that is not in use must pay its whole price.
	dual := l.sumDual[v]
	if l.y[v] == 0 && least == 0 {
		dual = max(price, 0)
	}
	l.variableSlot[v] = l.lp.addColumn(l.y[v], price-dual, least, most)
	l.lp.addTerm(l.variableSlot[v], 1)
	for j := first; j < end; j++ {
		if l.x[j] > 0 || l.arcLoad[j] > 0 && max(dual, best)-l.arcLoad[j] <= nearlyPays || best == 0 && dual <= nearlyPays {
			l.slot[j] = l.lp.addColumn(l.x[j], dual-l.arcLoad[j], 0, 2)
			l.lp.addTerm(l.slot[j], -1)
		}
	}
	l.lp.endRow(0, dual, 0, math.Inf(1))
	return true
}

func (l *relaxation) loadRow(r *row) {
	for _, j := range r.arcs {
		if slot := l.slot[j]; slot >= 0 {
			l.lp.addTerm(slot, 1)
		}
	}
	for k, v := range r.variables {
		if slot := l.variableSlot[v]; slot >= 0 {
			l.lp.addTerm(slot, r.weights[k])
		}
	}
	lowest := 0.0
	if r.kept { // it prices many variables at once
		lowest = max(0, 0.8*r.dual-0.01)
	}
	l.lp.endRow(r.need, r.dual, lowest, 1.5*r.dual+trust)
}

func (l *relaxation) readValues(values []float64, slots []int32) {
	for k, slot := range slots {
		values[k] = 0
		if slot >= 0 {
			values[k] = l.lp.columns[slot].centre
		}
	}
}

// readRows takes the duals, and drops the rows that have long been slack.
func (l *relaxation) readRows(solved []proximalRow) {
	for i, r := range l.rows {
		r.dual = solved[i].dual / stepLength
		r.idle++
		if r.dual > 0 {
			r.idle = 0
		}
	}
	l.drop(func(r *row) bool { return !r.kept && (r.idle > mostIdle || r.idle > 0 && l.terms > mostTerms) })
}

func (l *relaxation) drop(unwanted func(*row) bool) {
	l.rows = slices.DeleteFunc(l.rows, func(r *row) bool {
		if !unwanted(r) {
			return false
		}
		delete(l.known, r.hash())
		l.terms -= len(r.arcs) + len(r.variables)
		return true
	})
}
