package steiner

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/relayplan/relayplan/internal/pqueue"
)

// ascent is Wong's dual ascent. It raises the dual value of the cut round what a source
// reaches at no reduced cost, smallest cut first, until every source reaches the root.
type ascent struct {
	*instance
	// reduced is each arc's cost, less the dual values of the cuts that hold it. It stays at or above zero.
	reduced []float64
	// record, if set, is given each cut with its value. It must not keep the slice.
	record func(cut []int32, value float64)
	// rng, if set, varies the order.
	rng *rand.Rand

	gain        float64
	done        []bool
	inside, met *marks
	missing     []int32
	stack, cut  []int32
}

// patience is how much larger than the smallest a cut may grow before its source waits.
const patience = 1.25

// run returns the sum of the dual values, which is +Inf if a source cannot reach the
// root. The values are feasible even if ctx ends first.
func (d *ascent) run(ctx context.Context) float64 {
	d.done = make([]bool, d.sources())
	d.missing = make([]int32, d.sources())
	d.inside, d.met = newMarks(d.vertices()), newMarks(d.sources())
	weight := make([]float64, d.sources())
	var queue pqueue.Queue[int32]
	for s := range d.sources() {
		weight[s] = 1
		if d.rng != nil {
			weight[s] += d.rng.Float64()
		}
		queue.Push(0, s)
	}
	for queue.Len() > 0 && ctx.Err() == nil {
		_, s := queue.Pop()
		limit := math.Inf(1)
		if queue.Len() > 0 {
			key, next := queue.Pop()
			queue.Push(key, next)
			limit = patience * key / weight[s]
		}
		d.inside.clear()
		d.met.clear()
		d.cut = d.cut[:0]
		d.stack = d.stack[:0]
		for _, v := range d.hosts.Of(s) {
			d.enter(s, v)
		}
		for d.grow(s) && ctx.Err() == nil {
			if len(d.cut) == 0 {
				return math.Inf(1)
			}
			if float64(len(d.cut)) > limit {
				queue.Push(float64(len(d.cut))*weight[s], s)
				break
			}
			d.raise(s)
		}
	}
	return d.gain
}

// enter adds a vertex to the set of source s. That source is done if the vertex is the
// root, or the last host of another source that is not done: it is connected when that one is.
func (d *ascent) enter(s, v int32) {
	if d.inside.has(v) {
		return
	}
	d.inside.add(v)
	d.stack = append(d.stack, v)
	if v == root {
		d.done[s] = true
	}
	for _, t := range d.served.Of(v) {
		if !d.met.has(t) {
			d.met.add(t)
			d.missing[t] = int32(len(d.hosts.Of(t)))
		}
		d.missing[t]--
		if d.missing[t] == 0 && t != s && !d.done[t] {
			d.done[s] = true
		}
	}
}

// grow follows the saturated arcs and updates the cut. It reports whether the source still has one.
func (d *ascent) grow(s int32) bool {
	for k := 0; k < len(d.stack) && !d.done[s]; k++ {
		for a, end := d.arcsOf(d.stack[k]); a < end; a++ {
			switch v := d.head[a]; {
			case d.inside.has(v):
			case d.reduced[a] <= 0:
				d.enter(s, v)
			default:
				d.cut = append(d.cut, a)
			}
		}
	}
	d.stack = d.stack[:0]
	kept := d.cut[:0]
	for _, a := range d.cut {
		if !d.inside.has(d.head[a]) {
			kept = append(kept, a)
		}
	}
	d.cut = kept
	return !d.done[s]
}

func (d *ascent) raise(s int32) {
	step := math.Inf(1)
	for _, a := range d.cut {
		if d.reduced[a] < step {
			step = d.reduced[a]
		}
	}
	d.gain += step
	if d.record != nil {
		d.record(d.cut, step)
	}
	for _, a := range d.cut {
		d.reduced[a] -= step
		if d.reduced[a] <= 1e-9*step {
			d.reduced[a] = 0
			d.enter(s, d.head[a])
		}
	}
}
