package steiner

import (
	"context"
	"slices"
)

// program is the linear program of the directed cut model. It has a variable for each
// arc, which says how many relays of its option take its head as their parent.
type program struct {
	*instance
	rows []row
	// x is the primal estimate. It is never zero, and need not be feasible.
	x []float64
	// room limits the relays of each vertex.
	room []float64
	// Each option has at least least relays, and no more than that if it is closed.
	least  []int32
	closed []bool
	// excluded, if it equals least, says that a row already asks for more than that.
	excluded []int32
	// vertexDual and optionDual are the multipliers of those limits. No bound rests on them.
	vertexDual, optionDual []float64
	// unit is a typical price.
	unit float64
}

// row says that a weighted sum of arcs is at least count.
type row struct {
	arcs []int32
	// weights is nil if all are one. Neither list changes.
	weights []float64
	count   float64
	// dual is the last dual value, and mean its average over the last round.
	dual, mean, proof float64
	// idle counts the rounds since it had a dual value.
	idle int
}

// newProgram starts from the cuts of one ascent, with their values.
func newProgram(ctx context.Context, in *instance) *program {
	p := &program{
		instance: in, x: make([]float64, len(in.head)), room: slices.Repeat([]float64{1}, int(in.vertices())),
		least: make([]int32, len(in.options)), closed: make([]bool, len(in.options)),
		vertexDual: make([]float64, in.vertices()), optionDual: make([]float64, len(in.options)),
	}
	size := 0
	d := ascent{instance: in, reduced: in.costs(), record: func(cut []int32, value float64) {
		if size += len(cut); size < mostEntries {
			p.rows = append(p.rows, row{arcs: slices.Clone(cut), count: 1, dual: value, mean: value})
		}
	}}
	d.run(ctx)
	tight := 0.0
	for a, reduced := range d.reduced {
		p.x[a] = floor
		if reduced == 0 {
			p.x[a] = 0.01
		}
		if reduced == 0 && in.cost(int32(a)) > 0 {
			p.unit += in.cost(int32(a))
			tight++
		}
	}
	p.unit = max(p.unit, 1e-300) / max(tight, 1)
	return p
}

// mostEntries limits the arcs of all rows.
const mostEntries = 40_000_000

func (p *program) entries() (n int) {
	for i := range p.rows {
		n += len(p.rows[i].arcs)
	}
	return n
}

// without returns a program that has lost the dead arcs, and can be changed apart from p.
func (p *program) without(dead []bool) *program {
	in, moved := p.instance.without(dead)
	q := &program{
		instance: in, x: make([]float64, len(in.head)), room: p.room, least: slices.Clone(p.least), closed: slices.Clone(p.closed),
		vertexDual: slices.Clone(p.vertexDual), optionDual: slices.Clone(p.optionDual), unit: p.unit, excluded: p.excluded, rows: slices.Clone(p.rows),
	}
	for a, to := range moved {
		if to >= 0 {
			q.x[to] = p.x[a]
		}
	}
	space := make([]int32, 0, p.entries())
	for i := range q.rows {
		r := &q.rows[i]
		var weights []float64
		for k, a := range r.arcs {
			if moved[a] < 0 {
				continue
			}
			space = append(space, moved[a])
			if r.weights != nil {
				weights = append(weights, r.weights[k])
			}
		}
		r.arcs, r.weights = slices.Clip(space), weights
		space = space[len(space):]
	}
	return q
}

// dropIdle removes the rows that have long had no dual value.
func (p *program) dropIdle() {
	p.rows = slices.DeleteFunc(p.rows, func(r row) bool { return r.idle >= idleRounds })
}

// sum is the left side of a row at x.
func (p *program) sum(r *row) (sum float64) {
	if r.weights == nil {
		for _, a := range r.arcs {
			sum += p.x[a]
		}
		return sum
	}
	for k, a := range r.arcs {
		sum += r.weights[k] * p.x[a]
	}
	return sum
}

// loads sets each arc's entry to the weighted sum of its rows' values.
func (p *program) loads(load []float64, value func(*row) float64) []float64 {
	load = zeroed(load, len(p.head))
	for i := range p.rows {
		if dual := value(&p.rows[i]); dual != 0 {
			p.rows[i].spread(load, dual)
		}
	}
	return load
}

// spread adds a multiple of the row to its arcs' entries.
func (r *row) spread(entries []float64, factor float64) {
	if r.weights == nil {
		for _, a := range r.arcs {
			entries[a] += factor
		}
		return
	}
	for k, a := range r.arcs {
		entries[a] += factor * r.weights[k]
	}
}

// usage is the number of relays that x gives each option.
func (p *program) usage() []float64 {
	y := make([]float64, len(p.options))
	for a, o := range p.owner {
		y[o] += p.x[a]
	}
	return y
}

// estimate is the cost of x.
func (p *program) estimate() float64 {
	total := p.offset
	for o, y := range p.usage() {
		total += y * p.options[o].cost
	}
	return total
}

// forced marks the vertices that are some source's only host.
func (in *instance) forced() []bool {
	forced := make([]bool, in.vertices())
	for s := range in.sources() {
		if hosts := in.hosts.Of(s); len(hosts) == 1 {
			forced[hosts[0]] = true
		}
	}
	return forced
}
