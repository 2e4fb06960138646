package steiner

import (
	"context"
	"math"
	"math/rand/v2"
)

// scaler improves a program's primal and dual values by the exponential method of
// multipliers: a proximal point method under relative entropy. A sweep multiplies each
// arc by exp(-step × its reduced cost), and then scales the arcs of each row in turn so
// that the row is met, which is coordinate ascent on its dual value.
//
// It works on a copy that has only the arcs in use or of low reduced cost.
type scaler struct {
	rng *rand.Rand
	loader
	// cells are the arcs in active.
	active subset
	cells  []cell
	rows   []scaledRow
	spans  []span
	// work counts the entries that were read.
	work int
}

// cell has an arc's value, and the factor for its reduced cost.
type cell struct{ x, factor float64 }

// scaledRow has its dual values in units of one over the step.
type scaledRow struct {
	cells            []int32
	weights          []float64
	count, dual, sum float64
	of               *row
	// rest is how many sweeps pass over a row that had much slack.
	rest int
}

// span limits the sum of adjacent cells: those of a vertex or an option.
type span struct {
	first, end  int32
	least, most float64
	dual, sum   float64
	of          *float64
}

// round makes so many sweeps, and leaves the mean of their dual values in the rows.
func (s *scaler) round(ctx context.Context, p *program, step float64, sweeps int) {
	step /= p.unit
	s.gather(p, step)
	floor := p.floor()
	counted := 0.0
	for k := 0; k < sweeps && ctx.Err() == nil; k++ {
		s.rng.Shuffle(len(s.rows), func(i, j int) { s.rows[i], s.rows[j] = s.rows[j], s.rows[i] })
		for i := range s.cells {
			c := &s.cells[i]
			c.x *= c.factor
			if c.x < floor {
				c.x = floor
			}
		}
		weight := float64(k + 1)
		for i := range s.rows {
			r := &s.rows[i]
			if r.rest > 0 {
				r.rest--
				continue
			}
			s.work += len(r.cells)
			if r.weights == nil {
				s.meet(r)
			} else {
				s.meetWeighted(r)
			}
			r.sum += weight * r.dual
		}
		for i := range s.spans {
			s.limit(&s.spans[i])
			s.spans[i].sum += weight * s.spans[i].dual
		}
		counted += weight
		s.work += len(s.cells)
	}
	if counted == 0 {
		return
	}
	for a := range p.x {
		if c := s.active.before[a]; c < s.active.before[a+1] {
			p.x[a] = min(max(s.cells[c].x, floor), 1e9)
		}
	}
	for _, r := range s.rows {
		r.of.dual, r.of.mean = r.dual/step, memory*r.of.mean+(1-memory)*r.sum/counted/step
		r.of.idle++
		if r.sum > 1e-4*counted {
			r.of.idle = 0
		}
	}
	for _, span := range s.spans {
		*span.of = span.sum / counted / step
	}
}

// gather makes the copy.
func (s *scaler) gather(p *program, step float64) {
	load := s.loads(p, func(r *row) float64 { return r.dual })
	s.active.reset()
	s.cells, s.spans = s.cells[:0], s.spans[:0]
	forced := p.forced()
	floor := p.floor()
	for v := int32(1); v < p.vertices(); v++ {
		whole := span{first: int32(len(s.cells)), most: p.room[v], dual: p.vertexDual[v] * step, of: &p.vertexDual[v]}
		if forced[v] {
			whole.least = 1
		}
		for o := p.firstOption[v]; o < p.firstOption[v+1]; o++ {
			part := span{first: int32(len(s.cells)), least: float64(p.least[o]), most: math.Inf(1), dual: p.optionDual[o] * step, of: &p.optionDual[o]}
			for a := p.firstArc[o]; a < p.firstArc[o+1]; a++ {
				reduced := p.options[o].cost - load[a] - p.vertexDual[v] - p.optionDual[o]
				active := reduced < activeCost*p.unit || p.x[a] > 10*floor
				s.active.next(active)
				if active {
					s.cells = append(s.cells, cell{p.x[a], math.Exp(min(max(-step*reduced, -200), 20))})
				}
			}
			if p.closed[o] {
				part.most = part.least
			}
			part.end = int32(len(s.cells))
			if part.least > 0 && part.first < part.end {
				s.spans = append(s.spans, part)
			}
		}
		whole.end = int32(len(s.cells))
		if whole.first < whole.end {
			s.spans = append(s.spans, whole)
		} else {
			p.vertexDual[v] = 0
		}
	}
	s.gatherRows(p, step)
}

func (s *scaler) gatherRows(p *program, step float64) {
	s.rows = s.rows[:0]
	for i := range p.rows {
		r := &p.rows[i]
		cells, weights := s.active.list(r)
		s.work += 6 * len(r.runs)
		if len(cells) == 0 { // none of its arcs is in the copy, so they all can be paid more
			r.dual += activeCost * p.unit
			r.mean, r.idle = r.dual, 0
			continue
		}
		s.rows = append(s.rows, scaledRow{cells: cells, weights: weights, count: r.count, dual: r.dual * step, of: r})
	}
}

// clampChange keeps a step short, and the dual value from becoming negative.
func clampChange(change, dual float64) float64 {
	if change > mostChange {
		return mostChange
	}
	if change < -mostChange {
		change = -mostChange
	}
	if change < -dual {
		return -dual
	}
	return change
}

func (s *scaler) meet(r *scaledRow) {
	cells := s.cells
	sum, other := 0.0, 0.0
	list := r.cells
	for ; len(list) > 1; list = list[2:] {
		sum += cells[list[0]].x
		other += cells[list[1]].x
	}
	sum += other
	if len(list) > 0 {
		sum += cells[list[0]].x
	}
	if r.dual == 0 && sum >= r.count {
		r.rest = int(min(restSweeps*(sum/r.count-1), restSweeps/2))
		return
	}
	wanted := math.Log(r.count / sum)
	change := clampChange(wanted, r.dual)
	r.dual += change
	factor := r.count / sum
	if change != wanted {
		factor = math.Exp(change)
	}
	for _, i := range r.cells {
		c := &cells[i]
		c.x *= factor
		c.factor *= factor
	}
}

// meetWeighted takes one step of Newton's method. Equal weights are adjacent.
func (s *scaler) meetWeighted(r *scaledRow) {
	sum, slope := 0.0, 0.0
	for k, i := range r.cells {
		term := r.weights[k] * s.cells[i].x
		sum += term
		slope += term * r.weights[k]
	}
	if r.dual == 0 && sum >= r.count {
		r.rest = int(min(restSweeps*(sum/r.count-1), restSweeps/2))
		return
	}
	change := clampChange(math.Log(r.count/sum)*sum/slope, r.dual)
	r.dual += change
	weight, factor := 0.0, 1.0
	for k, i := range r.cells {
		if r.weights[k] != weight {
			weight = r.weights[k]
			factor = math.Exp(change * weight)
		}
		s.cells[i].x *= factor
		s.cells[i].factor *= factor
	}
}

func (s *scaler) limit(span *span) {
	cells := s.cells[span.first:span.end]
	sum := 0.0
	for i := range cells {
		sum += cells[i].x
	}
	if span.dual == 0 && span.least <= sum && sum <= span.most {
		return
	}
	change := max(-span.dual, math.Log(span.least/sum))
	change = min(change, math.Log(span.most/sum))
	change = min(max(change, -30), mostChange)
	span.dual += change
	factor := math.Exp(change)
	for i := range cells {
		cells[i].x *= factor
		cells[i].factor *= factor
	}
}
