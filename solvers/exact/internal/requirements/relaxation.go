package requirements

import (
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
	*formulation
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
	// sumDual is that of the row which holds each variable to at least the sum of its columns.
	sumDual []float64
	// slot and variableSlot give the place in lp of each column and variable that is in use or nearly pays, or -1.
	slot, variableSlot []int32
	lp                 proximal
	// separations counts the rounds of cuts.
	separations int
}

func newRelaxation(m *formulation) *relaxation {
	variables, columns := len(m.whole.least), len(m.owner)
	return &relaxation{
		formulation: m, box: m.whole.clone(), cost: make([]float64, variables), known: map[uint64]bool{},
		x: make([]float64, columns), arcLoad: make([]float64, columns), slot: slices.Repeat([]int32{-1}, columns),
		y: make([]float64, variables), load: make([]float64, variables), bestArc: make([]float64, variables),
		variableSlot: slices.Repeat([]int32{-1}, variables), sumDual: make([]float64, variables),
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
	copy(l.y, other.y)
	copy(l.sumDual, other.sumDual)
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

// objective is the cost of the solution.
func (l *relaxation) objective() (sum float64) {
	for v, cost := range l.cost {
		sum += cost * l.y[v]
	}
	return sum
}
