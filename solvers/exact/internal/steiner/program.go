package steiner

import (
	"cmp"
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

// newProgram starts from the cuts of one ascent, with their values.
func newProgram(ctx context.Context, in *instance) *program {
	p := &program{
		instance: in, x: make([]float64, len(in.head)), room: slices.Repeat([]float64{1}, int(in.vertices())),
		least: make([]int32, len(in.options)), closed: make([]bool, len(in.options)),
		vertexDual: make([]float64, in.vertices()), optionDual: make([]float64, len(in.options)),
	}
	size := 0
	d := ascent{instance: in, reduced: in.costs(), record: func(cut []int32, value float64) {
		if size < mostEntries {
			r := cutRow(cut)
			r.dual, r.mean = value, value
			p.rows = append(p.rows, r)
			size += len(r.runs)
		}
	}}
	d.run(ctx)
	tight := 0.0
	for a, reduced := range d.reduced {
		p.x[a] = p.floor()
		if reduced == 0 {
			p.x[a] = min(0.01, 0.2/float64(len(in.headsOf(in.owner[a]))))
		}
		if reduced == 0 && in.cost(int32(a)) > 0 {
			p.unit += in.cost(int32(a))
			tight++
		}
	}
	p.unit /= max(tight, 1)
	if p.unit == 0 {
		p.unit = cmp.Or(slices.Max(append(in.costs(), 0)), 1)
	}
	return p
}

// floor is the least value of an arc.
func (p *program) floor() float64 { return min(highestFloor, floorTotal/float64(len(p.head))) }

// mostEntries limits the runs of all rows.
const mostEntries = 20_000_000

func (p *program) entries() (n int) {
	for i := range p.rows {
		n += len(p.rows[i].runs)
	}
	return n
}

// without returns a program that has lost the dead arcs, and can be changed apart from p.
func (p *program) without(dead []bool) *program {
	in, before := p.instance.without(dead)
	q := &program{
		instance: in, x: make([]float64, len(in.head)), room: p.room, least: slices.Clone(p.least), closed: slices.Clone(p.closed),
		vertexDual: slices.Clone(p.vertexDual), optionDual: slices.Clone(p.optionDual), unit: p.unit, excluded: p.excluded, rows: slices.Clone(p.rows),
	}
	for a, x := range p.x {
		if !dead[a] {
			q.x[before[a]] = x
		}
	}
	space := make([]run, 0, p.entries())
	for i := range q.rows {
		q.rows[i], space = q.rows[i].renumbered(before, space)
	}
	return q
}

// dropIdle removes the rows that have long had no dual value.
func (p *program) dropIdle() {
	p.rows = slices.DeleteFunc(p.rows, func(r row) bool { return r.idle >= idleRounds })
}

// sum adds up x on the arcs.
func (p *program) sum(arcs []int32) (sum float64) {
	for _, a := range arcs {
		sum += p.x[a]
	}
	return sum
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

// certain reports whether an option is as good as bought. No cut is sought across its
// arcs, since the program could meet it at no cost by choosing another parent.
func (p *program) certain(o int32) bool {
	return p.least[o] > 0 || p.origin == nil && p.free(p.options[o].vertex)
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
