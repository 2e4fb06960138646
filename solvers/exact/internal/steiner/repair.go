package steiner

// repair sets each row's proof to a value near its mean, such that no arc is paid more
// than its cost and its limits' multipliers allow. A small excess on many arcs would
// otherwise cost the bound far more than lowering the few rows that hold them.
// It looks only at the arcs that are nearly tight.
func (c *certificate) repair() {
	near := repairCost * c.unit
	c.tight.reset()
	var slack []float64
	for a, load := range c.loads(c.program, func(r *row) float64 { return r.mean }) {
		o := c.owner[a]
		room := max(0, c.options[o].cost-c.vertexDual[c.options[o].vertex]-c.optionDual[o]) - load
		c.tight.next(room < near)
		if room < near {
			slack = append(slack, room)
		}
	}
	var rows []scaledRow
	for i := range c.rows {
		r := &c.rows[i]
		r.proof = r.mean
		if r.mean > 0 {
			cells, weights := c.tight.list(r)
			rows = append(rows, scaledRow{cells: cells, weights: weights, of: r})
		}
	}
	for _, highest := range []float64{0, near / 4} { // first only lower, then also raise
		for _, r := range rows {
			change := max(r.leastSlack(slack, highest), -r.of.proof)
			if change == 0 {
				continue
			}
			r.of.proof += change
			for k, i := range r.cells {
				if r.weights == nil {
					slack[i] -= change
				} else {
					slack[i] -= change * r.weights[k]
				}
			}
		}
	}
}

// leastSlack is how far the row's value can rise before an arc has no slack, up to a limit.
func (r *scaledRow) leastSlack(slack []float64, limit float64) float64 {
	for k, i := range r.cells {
		room := slack[i]
		if r.weights != nil {
			room /= r.weights[k]
		}
		if room < limit {
			limit = room
		}
	}
	return limit
}
