package requirements

import "math"

// stepLength is how far a column moves in one step for a reduced cost of one.
const stepLength = 2.5

// proximal is a linear program whose rows ask for at least an amount, solved by the proximal
// point method. Each step adds the squared distance from the last solution to the objective,
// and climbs the dual of that one row at a time (Hildreth's method).
//
// Its solutions lie amid the optimal face, where a simplex method would jump between its
// corners, so that few cuts are needed. Nothing rests on its accuracy.
type proximal struct {
	columns []proximalColumn
	rows    []proximalRow
	index   []int32
	value   []float64
}

type proximalColumn struct {
	// free is the column's value, were it not held between its bounds.
	free, least, most float64
	// centre is its value at the last step.
	centre float64
}

func (c *proximalColumn) at(free float64) float64 {
	if free < c.least {
		return c.least
	}
	if free > c.most {
		return c.most
	}
	return free
}

// proximalRow has the terms from start to end. Its dual is scaled by the step's length.
type proximalRow struct {
	start, end int
	need, dual float64
	// lowest and highest limit the dual, so that it stays where the columns that were left out do not pay.
	lowest, highest float64
	// slack is how far it was from binding when last looked at.
	slack float64
}

func (p *proximal) reset() {
	p.columns, p.rows, p.index, p.value = p.columns[:0], p.rows[:0], p.index[:0], p.value[:0]
}

// addColumn takes a column's last value and its reduced cost, and returns its index.
func (p *proximal) addColumn(value, reduced, least, most float64) int32 {
	value = min(max(value, least), most)
	p.columns = append(p.columns, proximalColumn{free: value - stepLength*reduced, least: least, most: most, centre: value})
	return int32(len(p.columns) - 1)
}

func (p *proximal) addTerm(column int32, value float64) {
	p.index = append(p.index, column)
	p.value = append(p.value, value)
}

// endRow makes a row of the terms that were added since the last one.
func (p *proximal) endRow(need, dual, lowest, highest float64) {
	start := 0
	if len(p.rows) > 0 {
		start = p.rows[len(p.rows)-1].end
	}
	p.rows = append(p.rows, proximalRow{start: start, end: len(p.index), need: need, dual: dual * stepLength, lowest: lowest * stepLength, highest: highest * stepLength})
}

// step makes some passes over the rows and moves the centre. It returns the greatest change or shortfall.
func (p *proximal) step(passes int) (change float64) {
	for pass := range passes {
		change = 0
		for i := range p.rows {
			if r := &p.rows[i]; pass == 0 || r.dual > 0 || r.slack < 0.02 {
				change = max(change, p.settle(r))
			}
		}
	}
	for j := range p.columns {
		c := &p.columns[j]
		now := c.at(c.free)
		change = max(change, math.Abs(now-c.centre))
		c.free += now - c.centre
		c.centre = now
	}
	return change
}

// settle moves a row's dual to about where the row is just met, and returns how far off it was.
func (p *proximal) settle(r *proximalRow) float64 {
	index, value := p.index[r.start:r.end], p.value[r.start:r.end]
	short, slope := r.need, 0.0
	for k, j := range index {
		c := &p.columns[j]
		switch {
		case c.free <= c.least:
			short -= value[k] * c.least
		case c.free >= c.most:
			short -= value[k] * c.most
		default:
			short -= value[k] * c.free
			slope += value[k] * value[k]
		}
	}
	r.slack = -short
	if short <= 0 && r.dual == 0 || math.Abs(short) < 1e-9 {
		return 0
	}
	move := min(r.highest-r.dual, max(r.lowest-r.dual, short/max(slope, 1)))
	// Newton's step goes too far if it frees many columns.
	for range 4 {
		after := r.need
		for k, j := range index {
			c := &p.columns[j]
			after -= value[k] * c.at(c.free+move*value[k])
		}
		if after/short > -0.5 {
			break
		}
		move *= short / (short - after)
	}
	r.dual = max(0, r.dual+move)
	for k, j := range index {
		p.columns[j].free += move * value[k]
	}
	return math.Abs(short)
}
