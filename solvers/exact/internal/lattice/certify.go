package lattice

import (
	"context"
	"math"
	"slices"
	"sync"
)

// certify turns any dual values that are not negative into a Certificate, and changes them to
// suit. It returns nil if ctx ends first. The bound rests only on the tolls, overcharge and lowest.
func (l *level) certify(ctx context.Context, dual []float64) *Certificate {
	if ctx.Err() != nil {
		return nil
	}
	l.fitTolls(dual)
	r := newRepair(ctx, l, dual)
	for k := range l.windows {
		if ctx.Err() != nil {
			return nil
		}
		r.lower(ctx, k)
	}
	unit := l.priceUnit / (1 + l.overcharge(ctx, dual) + 1e-8)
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

// eachFalling calls visit, from several goroutines, with the falls at each node that has any.
// It leaves nodes out if ctx ends.
func (l *level) eachFalling(ctx context.Context, dual []float64, visit func(u int, paths, traffic []float64)) {
	var group sync.WaitGroup
	for first := range l.threads {
		group.Go(func() {
			paths, traffic := make([]float64, len(l.moves)), make([]float64, len(l.moves))
			for y := first; y < l.rows && ctx.Err() == nil; y += l.threads {
				for u := y * l.cols; u < (y+1)*l.cols; u++ {
					if l.falls(dual, u, allMoves, paths, traffic) {
						visit(u, paths, traffic)
					}
				}
			}
		})
	}
	group.Wait()
}

// overcharge is the share by which all prices must rise for the dual values to be feasible.
// It is +Inf if ctx ends.
func (l *level) overcharge(ctx context.Context, dual []float64) float64 {
	tolls := dual[l.tolls:l.values]
	over := make([]float64, len(tolls))
	l.eachFalling(ctx, dual, func(u int, paths, traffic []float64) {
		for t, k := range l.kinds {
			for w, length := range l.lengths[t] {
				if fall := paths[w] + k.capacity*traffic[w]; length > 0 && fall > (k.price-tolls[u])*length && l.usable[l.target(u, w)] {
					over[u] = max(over[u], (fall/length+tolls[u])/k.price-1)
				}
			}
		}
	})
	if ctx.Err() != nil {
		return math.Inf(1)
	}
	return max(slices.Max(over), slices.Max(tolls)-1)
}
