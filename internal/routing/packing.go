package routing

import (
	"context"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/pqueue"
)

// mostRows keeps the basis of the packing program within 32 MB.
const mostRows = 2000

// prices are dual values of the relays' limits.
type prices struct {
	// total is what all capacities and batteries are worth, and path the cost of each relay's cheapest path.
	total float64
	path  []float64
}

// refute reports whether the traffic that must be served costs more than all limits are
// worth, wherever the free sensors go. By weak duality there is then no flow.
func (p *prices) refute(x *relaxation) bool {
	if p == nil {
		return false
	}
	cost := 0.0
	for i, f := range x.p.Fixed {
		if f.Load > 0 {
			cost += f.Load * p.path[i]
		}
	}
	for s, options := range x.options {
		if x.amount(s) == 0 || x.p.Budget > 0 && x.choice[s] < 0 {
			continue
		}
		least := math.Inf(1)
		for _, i := range options {
			least = min(least, p.path[i])
		}
		cost += x.amount(s) * least
	}
	return cost > p.total*(1+2*checkerSlack)
}

// packing is the linear program that sends as much of each relay's load as batteries and
// capacities allow. Its columns are paths, which Dijkstra's method prices for the revised simplex
// method. Every row has a right-hand side of one.
type packing struct {
	hops   []network.Link
	drains []float64
	into   [][]int // the hops to the base, then those to each relay
	loads  []float64
	// Each relay has up to three rows, or none for a limit that it lacks.
	loadRow, capacityRow, batteryRow []int
	capacity                         []float64

	inverse       [][]float64
	values, duals []float64
	// basis has the hops of each basic path, or nil for a slack.
	basis [][]int
	first []int
	prices
}

// pack returns flows for the loads over the hops, or else prices. Both are nil if the program is too large.
func (s *search) pack(ctx context.Context, hops []network.Link, loads []float64) ([]network.Link, *prices) {
	k := s.newPacking(hops, loads)
	if k == nil {
		return nil, nil
	}
	rows := len(k.values)
	for pivots := 0; pivots < 200+50*rows && ctx.Err() == nil && k.pivot(); pivots++ {
		s.effort -= (rows*rows/50 + len(hops)) / 4
	}
	k.price()
	var links []network.Link
	sent := make([]float64, len(loads))
	for row, path := range k.basis {
		for n, h := range path {
			source := hops[path[0]].From
			if k.values[row] > 1e-13 {
				links = append(links, network.Link{From: hops[h].From, To: hops[h].To, Flow: k.values[row] * loads[source]})
			}
			if n == 0 {
				sent[source] += k.values[row]
			}
		}
	}
	for i, load := range loads {
		if load > 0 && sent[i] < 1-loadSlack {
			return nil, &k.prices
		}
	}
	return links, &k.prices
}

func (s *search) newPacking(hops []network.Link, loads []float64) *packing {
	n, rows := len(loads), 0
	k := &packing{hops: hops, loads: loads, into: make([][]int, n+1), first: make([]int, n), prices: prices{path: make([]float64, n)}}
	row := func(needed bool) int {
		if !needed {
			return none
		}
		rows++
		return rows - 1
	}
	for i, load := range loads {
		h := s.kind(i)
		k.capacity = append(k.capacity, h.Capacity)
		k.loadRow = append(k.loadRow, row(load > 0))
		k.capacityRow = append(k.capacityRow, row(1/h.Capacity > h.Flat*(1+1e-12)))
		k.batteryRow = append(k.batteryRow, row(h.Adaptive()))
	}
	if rows > mostRows {
		return nil
	}
	for h, hop := range hops {
		k.into[hop.To+1] = append(k.into[hop.To+1], h)
		k.drains = append(k.drains, s.drain(hop.From, hop.To))
	}
	k.duals, k.basis = make([]float64, rows), make([][]int, rows)
	for r := range rows {
		k.inverse = append(k.inverse, make([]float64, rows))
		k.inverse[r][r] = 1
		k.values = append(k.values, 1)
	}
	return k
}

func (k *packing) dual(row int) float64 {
	if row == none {
		return 0
	}
	return max(0, k.duals[row])
}

// price finds each relay's cheapest path. Of equally cheap ones it prefers those that drain least.
func (k *packing) price() {
	k.total = 0
	keys := slices.Repeat([]float64{math.Inf(1)}, len(k.path))
	for i := range k.path {
		k.path[i] = math.Inf(1)
		k.total += k.dual(k.capacityRow[i]) + k.dual(k.batteryRow[i])
	}
	var queue pqueue.Queue[int]
	for queue.Push(0, network.Base); queue.Len() > 0; {
		key, j := queue.Pop()
		onward := 0.0
		if j != network.Base {
			onward = k.path[j]
			if key > keys[j] {
				continue
			}
		}
		for _, h := range k.into[j+1] {
			i := k.hops[h].From
			cost := k.dual(k.capacityRow[i])/k.capacity[i] + k.dual(k.batteryRow[i])*k.drains[h]
			if next := key + cost + 1e-13*k.drains[h]; next < keys[i] {
				keys[i], k.path[i], k.first[i] = next, onward+cost, h
				queue.Push(next, i)
			}
		}
	}
}

// entering returns the column of the greatest reduced gain, through the inverse of the basis.
func (k *packing) entering() (column []float64, path []int, gain float64) {
	k.price()
	slack, source := none, none
	gain = 1e-10
	for i, row := range k.loadRow {
		if row != none && 1-k.duals[row]-k.loads[i]*k.path[i] > gain {
			source, gain = i, 1-k.duals[row]-k.loads[i]*k.path[i]
		}
	}
	if least := slices.Min(k.duals); least < -1e-10 {
		slack, gain = slices.Index(k.duals, least), -least
	}
	if slack == none && source == none {
		return nil, nil, 0
	}
	column = make([]float64, len(k.values))
	add := func(row int, value float64) {
		for r := 0; r < len(column) && row != none; r++ {
			column[r] += k.inverse[r][row] * value
		}
	}
	if slack != none {
		add(slack, 1)
		return column, nil, gain
	}
	add(k.loadRow[source], 1)
	for i := source; i != network.Base; i = k.hops[k.first[i]].To {
		path = append(path, k.first[i])
		add(k.capacityRow[i], k.loads[source]/k.capacity[i])
		add(k.batteryRow[i], k.loads[source]*k.drains[k.first[i]])
	}
	return column, path, gain
}

// pivot makes one step of the simplex method, and reports false at the optimum.
func (k *packing) pivot() bool {
	column, path, gain := k.entering()
	leaving, step := none, math.Inf(1)
	for r, entry := range column {
		if ratio := k.values[r] / entry; entry > 1e-10 && (ratio < step || ratio == step && entry > column[leaving]) {
			leaving, step = r, ratio
		}
	}
	if leaving == none {
		return false
	}
	pivot := k.inverse[leaving]
	for c := range pivot {
		pivot[c] /= column[leaving]
		k.duals[c] += gain * pivot[c]
	}
	for r, entry := range column {
		if r == leaving || entry == 0 {
			continue
		}
		k.values[r] = max(0, k.values[r]-step*entry)
		row := k.inverse[r]
		for c, value := range pivot {
			row[c] -= entry * value
		}
	}
	k.values[leaving], k.basis[leaving] = step, path
	return true
}
