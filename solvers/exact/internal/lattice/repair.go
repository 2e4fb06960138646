package lattice

import (
	"context"
	"math"

	"github.com/relayplan/relayplan/internal/pqueue"
)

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

// allowance holds two fractions.
type allowance struct{ share, spare fraction }

// fraction is a number from zero to one.
type fraction uint16

// below rounds down to a fraction.
func below(v float64) fraction { return fraction(min(1, positive(v)) * math.MaxUint16) }

func (f fraction) value() float64 { return float64(f) * (1.0 / math.MaxUint16) }

func newRepair(ctx context.Context, l *level, dual []float64) *repair {
	r := &repair{level: l, dual: dual, allowances: make([]allowance, len(l.usable)*len(l.moves))}
	l.eachFalling(ctx, dual, func(u int, paths, traffic []float64) {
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
			r.allowances[l.target(u, w)*len(l.moves)+w] = allowance{below(share), below(spare)}
		}
	})
	return r
}

// lower makes a commodity's potential the greatest below it that keeps to the allowances,
// by Dijkstra's algorithm.
func (r *repair) lower(ctx context.Context, commodity int) {
	win := &r.windows[commodity]
	now := r.dual[win.first : win.first+win.cols*win.rows]
	r.before = append(r.before[:0], now...)
	weight := 1.0
	if commodity == r.traffic {
		for _, k := range r.kinds {
			weight = max(weight, k.capacity)
		}
	}
	perWeight := 1 / weight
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
	for r.queue.Len() > 0 && ctx.Err() == nil {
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
			if most := there + a.share.value()*positive(r.before[from]-was) + a.spare.value()*perWeight; most < now[from]-1e-9 {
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
			if more := now[from] - there - a.share.value()*positive(r.before[from]-r.before[to]); more > 0 {
				a.spare = below(a.spare.value() - weight*more)
			}
		}
	}
}
