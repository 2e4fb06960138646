package lattice

import (
	"context"
	"math"

	"github.com/relayplan/relayplan/internal/pqueue"
)

// certify turns any dual values that are not negative into a Certificate, and changes them to
// suit. It returns nil if ctx ends first. The bound rests only on the tolls, overcharge and lowest.
func (l *level) certify(ctx context.Context, dual []float64) *Certificate {
	if ctx.Err() != nil {
		return nil
	}
	l.fitTolls(dual)
	r := newRepair(l, dual)
	for k := range l.windows {
		if ctx.Err() != nil {
			return nil
		}
		r.lower(k)
	}
	unit := l.priceUnit / (1 + l.overcharge(dual) + 1e-8)
	values := dual[l.values:]
	for j, d := range l.demands {
		if ctx.Err() != nil {
			return nil
		}
		if d.commodity != covering {
			values[j] = l.lowest(dual, j)
		}
		if math.IsInf(values[j], 1) { // other stages say that it cannot be served
			values[j] = 0
		}
	}
	costs := make([]float64, len(l.sources))
	for s, source := range l.sources {
		for _, share := range source.shares {
			costs[s] += unit * share.amount * values[share.demand]
		}
	}
	return l.newCertificate(costs)
}

// fitTolls scales the cover's values down until no point's exceed the least price, and makes each
// toll the most that they charge near its node.
func (l *level) fitTolls(dual []float64) {
	cover := &coverSearch{level: l, dual: dual}
	excess := make([]float64, len(l.demands))
	for u, rows := range l.rowsAt {
		over := cover.dearest(u, 1) - 1
		for _, row := range rows {
			excess[row] = max(excess[row], over)
		}
	}
	for j, over := range excess {
		dual[l.values+j] /= 1 + over
	}
	for u := range l.rowsAt {
		dual[l.tolls+u] = cover.dearest(u, 0)
	}
}

// overcharge is the share by which all prices must rise for the dual values to be feasible.
func (l *level) overcharge(dual []float64) (most float64) {
	paths, traffic := make([]float64, len(l.moves)), make([]float64, len(l.moves))
	for u := range l.usable {
		toll := dual[l.tolls+u]
		most = max(most, toll-1)
		if !l.falls(dual, u, paths, traffic) {
			continue
		}
		for t, k := range l.kinds {
			for w, length := range l.lengths[t] {
				if fall := paths[w] + k.capacity*traffic[w]; length > 0 && fall > (k.price-toll)*length && l.usable[l.target(u, w)] {
					most = max(most, (fall/length+toll)/k.price-1)
				}
			}
		}
	}
	return most
}

// repair lowers the potentials until they are feasible. On a move that is overcharged each
// commodity keeps its share, and what a move has to spare goes to the first that needs it.
type repair struct {
	*level
	dual []float64
	// allowances has one for each node and move.
	allowances []allowance
	// before is a window's potential as it was.
	before []float64
	queue  pqueue.Queue[int32]
}

type allowance struct{ share, spare float32 }

func newRepair(l *level, dual []float64) *repair {
	r := &repair{level: l, dual: dual, allowances: make([]allowance, len(l.usable)*len(l.moves))}
	paths, traffic := make([]float64, len(l.moves)), make([]float64, len(l.moves))
	for u := range l.usable {
		if !l.falls(dual, u, paths, traffic) {
			continue
		}
		for w := range l.moves {
			share, spare := 1.0, math.Inf(1)
			for t, k := range l.kinds {
				if length := l.lengths[t][w]; length > 0 {
					room, fall := positive(k.price-dual[l.tolls+u])*length, paths[w]+k.capacity*traffic[w]
					if fall*share > room {
						share = room / fall
					}
					if room-fall < spare {
						spare = room - fall
					}
				}
			}
			// They are filed under the move's end, from which lower looks back.
			r.allowances[l.target(u, w)*len(l.moves)+w] = allowance{float32(share), float32(positive(spare))}
		}
	}
	return r
}

// lower makes a commodity's potential the greatest below it that keeps to the allowances,
// by Dijkstra's algorithm.
func (r *repair) lower(commodity int) {
	win := &r.windows[commodity]
	now := r.dual[win.first : win.first+win.cols*win.rows]
	r.before = append(r.before[:0], now...)
	weight := 1.0
	if commodity == r.traffic {
		for _, k := range r.kinds {
			weight = max(weight, k.capacity)
		}
	}
	node := func(i int) int { return (win.y+i/win.cols)*r.cols + win.x + i%win.cols }
	offsets := make([]int, len(r.moves))
	for w, m := range r.moves {
		offsets[w] = m.dy*win.cols + m.dx
	}
	for i, value := range now {
		if r.usable[node(i)] {
			r.queue.Push(value, int32(i))
		}
	}
	// A move that wraps round a row starts in the padding, where the potential is zero.
	for r.queue.Len() > 0 {
		there, to := r.queue.Pop()
		if there > now[to] {
			continue
		}
		was, allowances := r.before[to], r.allowances[node(int(to))*len(offsets):]
		for w, offset := range offsets {
			from := int(to) - offset
			if uint(from) >= uint(len(now)) || now[from] <= there {
				continue
			}
			a := allowances[w]
			if most := there + float64(a.share)*positive(r.before[from]-was) + float64(a.spare)/weight; most < now[from]-1e-9 {
				now[from] = most
				r.queue.Push(most, int32(from))
			}
		}
	}
	for to, there := range now {
		if there == r.before[to] {
			continue
		}
		allowances := r.allowances[node(to)*len(offsets):]
		for w, offset := range offsets {
			from, a := to-offset, &allowances[w]
			if more := now[from] - there - float64(a.share)*positive(r.before[from]-r.before[to]); more > 0 {
				a.spare = float32(positive(float64(a.spare) - weight*more))
			}
		}
	}
}
