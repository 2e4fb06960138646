package requirements

import (
	"context"
	"math"
	"slices"
)

// row asks that its arcs' columns and its weighted variables sum to at least need. It holds
// for every plan.
type row struct {
	arcs      []int32
	variables []int32
	weights   []float64
	need      float64

	dual float64
	// idle counts the rounds for which it has been slack. A kept row stays whatever its age.
	idle int
	kept bool
}

func (r *row) addVariable(v int32, weight float64) {
	r.variables = append(r.variables, v)
	r.weights = append(r.weights, weight)
}

// hash is the same for rows that are equal but for the order of their terms.
func (r *row) hash() uint64 {
	mix := func(z uint64) uint64 {
		z *= 0x9E3779B97F4A7C15
		z = (z ^ z>>30) * 0xBF58476D1CE4E5B9
		return z ^ z>>27
	}
	sum := mix(math.Float64bits(r.need))
	for _, j := range r.arcs {
		sum += mix(uint64(j) + 1)
	}
	for k, v := range r.variables {
		sum += mix(uint64(v) ^ math.Float64bits(r.weights[k]))
	}
	return sum
}

// relaxation is the linear program over the rows found so far, within a box.
type relaxation struct {
	*model
	box
	// cost is each variable's, in units in which a usual relay is worth about one.
	cost  []float64
	rows  []*row
	known map[uint64]bool
	// terms counts those of all rows.
	terms int

	// x is the solution by columns, and y by variables.
	x, y []float64
	// arcLoad and load are the rows' duals, summed on each column and on each variable.
	arcLoad, load []float64
	// bestArc is the greatest arcLoad of each variable.
	bestArc []float64
	// limitDual prices each variable's range.
	limitDual [][2]float64
	// working lists the columns that are in use or nearly pay, and slot gives their places in it, or -1.
	working, slot []int32
	lp            proximal
	// separations counts the rounds of cuts.
	separations int
}

func newRelaxation(m *model) *relaxation {
	variables, columns := len(m.whole.least), len(m.owner)
	return &relaxation{
		model: m, box: m.whole.clone(), cost: make([]float64, variables), known: map[uint64]bool{},
		x: make([]float64, columns), arcLoad: make([]float64, columns), slot: make([]int32, columns),
		y: make([]float64, variables), load: make([]float64, variables), bestArc: make([]float64, variables),
		limitDual: make([][2]float64, variables),
	}
}

// add reports whether the row is new. It gets the greatest dual that costs the others nothing.
func (l *relaxation) add(r *row) bool {
	hash := r.hash()
	if l.known[hash] {
		return false
	}
	l.known[hash] = true
	l.rows = append(l.rows, r)
	l.terms += len(r.arcs) + len(r.variables)
	free := math.Inf(1)
	for _, j := range r.arcs {
		if v := l.owner[j]; l.most[v] > 0 {
			free = min(free, l.cost[v]-l.load[v]-l.arcLoad[j])
		}
	}
	for k, v := range r.variables {
		if l.most[v] > 0 {
			free = min(free, (l.cost[v]-l.load[v]-l.bestArc[v])/r.weights[k])
		}
	}
	if free > 0 && !r.kept && !math.IsInf(free, 1) {
		r.dual = free
		l.spread(r)
	}
	return true
}

// inherit takes over another's cuts and solution.
func (l *relaxation) inherit(other *relaxation) {
	copy(l.x, other.x)
	for _, r := range other.rows {
		if !r.kept {
			twin := *r
			l.known[r.hash()] = true
			l.rows = append(l.rows, &twin)
			l.terms += len(r.arcs) + len(r.variables)
		}
	}
}

func (l *relaxation) spread(r *row) {
	for _, j := range r.arcs {
		l.arcLoad[j] += r.dual
	}
	for k, v := range r.variables {
		l.load[v] += r.dual * r.weights[k]
	}
}

// reduced is what a value of a variable adds to the Lagrangian function. Only one of a node's
// relays has an arc in the tree.
func (l *relaxation) reduced(v int, value int32) float64 {
	return (l.cost[v]-l.load[v])*float64(value) - l.bestArc[v]*float64(min(value, 1))
}

// leastReduced is the least of reduced within the box.
func (l *relaxation) leastReduced(v int) float64 {
	return min(l.reduced(v, l.least[v]), l.reduced(v, l.most[v]), l.reduced(v, min(l.least[v]+1, l.most[v])))
}

// certify returns a lower bound on the cost of every plan in the box: the Lagrangian
// function. It relies on nothing but the rows, and on duals that are not negative.
func (l *relaxation) certify() (bound float64) {
	clear(l.arcLoad)
	clear(l.load)
	size := 1.0
	for _, r := range l.rows {
		if r.dual > 0 {
			l.spread(r)
			bound += r.dual * r.need
			size += r.dual * math.Abs(r.need)
		}
	}
	for v := range l.cost {
		l.bestArc[v] = slices.Max(l.arcLoad[l.first[v]:l.first[v+1]])
		least := l.leastReduced(v)
		bound += least
		size -= min(0, least)
	}
	return bound - 1e-10*size
}

// solve takes up to so many steps on the columns that nearly pay. It needs the loads as
// certify and add leave them, and returns how much the last step changed.
func (l *relaxation) solve(ctx context.Context, steps int) (change float64) {
	starts := l.chooseColumns()
	for _, r := range l.rows {
		for _, j := range r.arcs {
			if slot := l.slot[j]; slot >= 0 {
				l.lp.addTerm(slot, 1)
			}
		}
		for k, v := range r.variables {
			for slot := starts[v]; slot < starts[v+1]; slot++ {
				l.lp.addTerm(slot, r.weights[k])
			}
		}
		l.lp.endRow(r.need, r.dual*stepLength)
	}
	limits := l.addLimits(starts)
	for range steps {
		change = l.lp.step(passes)
		if change < 1e-5 || ctx.Err() != nil {
			break
		}
	}
	clear(l.y)
	for slot, j := range l.working {
		l.x[j] = l.lp.columns[slot].centre
		l.y[l.owner[j]] += l.x[j]
	}
	for k, dual := range limits {
		*dual = l.lp.rows[len(l.rows)+k].dual / stepLength
	}
	l.readRows()
	return change
}

// chooseColumns loads the working columns, and returns where each variable's start among them.
func (l *relaxation) chooseColumns() (starts []int32) {
	l.lp.reset()
	l.working = l.working[:0]
	for v, cost := range l.cost {
		starts = append(starts, int32(len(l.working)))
		first, end := l.first[v], l.first[v+1]
		best := slices.Max(l.arcLoad[first:end])
		// What the variable's range makes of its own reduced cost does not count against a column.
		price := max(cost-l.load[v], best)
		if l.least[v] > 0 {
			price = best
		}
		least := 0.0
		if end-first == 1 {
			least = float64(l.least[v])
		}
		for j := first; j < end; j++ {
			l.slot[j] = -1
			l.x[j] = min(l.x[j], float64(l.most[v]))
			if l.most[v] == 0 || l.x[j] == 0 && (price-l.arcLoad[j] > nearlyPays || l.arcLoad[j] == 0 && j > first) {
				continue
			}
			l.slot[j] = int32(len(l.working))
			l.working = append(l.working, j)
			free := l.x[j] + stepLength*(l.load[v]+l.arcLoad[j]-cost)
			l.lp.columns = append(l.lp.columns, proximalColumn{free: free, least: least, most: float64(l.most[v]), centre: l.x[j]})
		}
	}
	return append(starts, int32(len(l.working)))
}

// addLimits adds rows for the ranges of the variables with several columns, and returns their duals.
func (l *relaxation) addLimits(starts []int32) (duals []*float64) {
	for v := range l.cost {
		if l.first[v+1]-l.first[v] == 1 || starts[v] == starts[v+1] {
			continue
		}
		add := func(sign float64, limit int32, dual *float64) {
			for slot := starts[v]; slot < starts[v+1]; slot++ {
				l.lp.addTerm(slot, sign)
				l.lp.columns[slot].free += sign * *dual * stepLength
			}
			l.lp.endRow(sign*float64(limit), *dual*stepLength)
			duals = append(duals, dual)
		}
		add(-1, l.most[v], &l.limitDual[v][1])
		if l.least[v] > 0 {
			add(1, l.least[v], &l.limitDual[v][0])
		}
	}
	return duals
}

// readRows takes the duals, and drops the rows that have long been slack.
func (l *relaxation) readRows() {
	for i, r := range l.rows {
		r.dual = l.lp.rows[i].dual / stepLength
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

// objective is the cost of the solution.
func (l *relaxation) objective() (sum float64) {
	for v, cost := range l.cost {
		sum += cost * l.y[v]
	}
	return sum
}
