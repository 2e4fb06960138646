package terrain

import (
	"context"
	"math"

	"github.com/relayplan/relayplan/internal/links"
	"github.com/relayplan/relayplan/internal/propagation"
)

// worker is one thread's share of a graph.
type worker struct {
	*Rule
	*tables
	*graph
	out       batch
	voidPaths int
	path      path
	scratch   propagation.Profile
	// hint is how far from the present station the ground last blocked a path, in metres, and
	// hints has the same for the other ends. Successive paths lie side by side, and so do their obstacles.
	hint  float32
	hints []float32
}

// linkBlock links the stations of a block with each other and with those of all later blocks.
func (w *worker) linkBlock(ctx context.Context, first int) {
	own := &w.blocks[first]
	for second := first; second < len(w.blocks); second++ {
		other := &w.blocks[second]
		around := own.box.Grown(max(own.reach, other.reach))
		if !around.Meets(&other.box) {
			continue
		}
		for i := own.first; i < own.end; i++ {
			if ctx.Err() != nil || w.out.all.full() {
				return
			}
			for j := max(i, other.first); j < other.end; j++ {
				w.linkStations(i, j)
			}
		}
	}
}

// linkStations evaluates one path, for both directions and all the antennas at its ends.
func (w *worker) linkStations(i, j int) {
	a, b := &w.stations[i], &w.stations[j]
	apart := a.plane.Dist2(b.plane)
	fromA := b.receives && apart <= a.reach*a.reach
	fromB := a.receives && apart <= b.reach*b.reach
	if !fromA && !fromB || a.inherited && b.inherited {
		return
	}
	quick := w.Model != nil && w.path.reset(&w.Land, &a.Spot, &b.Spot)
	if quick && w.Grid != nil {
		if w.voids.meet(&w.Land, &a.Spot, &b.Spot, w.path.steps) {
			w.voidPaths++
			return
		}
		limit := w.relayLimits.at(w.path.length)
		if a.sensors || b.sensors {
			limit = max(limit, w.sensorLimits.at(w.path.length))
		}
		if w.path.blocked(w.Model, a.top, b.top, limit, &w.hint, &w.hints[j]) {
			return
		}
	}
	if w.Obstacles.Walled(a.At, b.At) {
		return
	}
	if quick && w.Obstacles.hasCover() {
		w.scratch.Cover = w.Obstacles.cover(w.scratch.Cover[:0], a.At, b.At, w.path.length, w.path.steps)
		quick = len(w.scratch.Cover) == 0
	}
	for k, from := range a.nodes {
		others := b.nodes
		if i == j {
			others = others[k+1:]
		}
		for _, to := range others {
			w.linkNodes(from, to, apart, quick)
		}
	}
}

// linkNodes adds the links between two antennas of the present path. quick says that w.path can
// evaluate it.
func (w *worker) linkNodes(i, j int32, apart float64, quick bool) {
	a, b := &w.nodes[i], &w.nodes[j]
	forth := w.sends(i, j) && a.mayReach(b, apart)
	back := w.sends(j, i) && b.mayReach(a, apart)
	if _, listed := w.Survey.Find(a.ID, b.ID); listed || !forth && !back {
		return
	}
	// A sensor receives nothing, so two directions have one budget.
	budget := w.Budget(&a.End)
	if !forth {
		budget = w.Budget(&b.End)
	}
	margin := 0.0
	if quick {
		margin = budget - w.path.loss(w.Model, a.Height, b.Height, budget)
	}
	// Rounding must not decide a link otherwise than the checker does.
	if w.Model != nil && !(math.Abs(margin) > rounding) {
		loss, known := w.Loss(&a.End, &b.End, &w.scratch)
		if !known {
			return
		}
		margin = budget - loss
		if w.Length(&a.Spot, &b.Spot) < Touching {
			margin = max(0, margin)
		}
	}
	if forth && margin >= 0 {
		w.out.add(i, links.Edge{To: j, Margin: hundredths(margin)})
	}
	if back && margin >= 0 {
		w.out.add(j, links.Edge{To: i, Margin: hundredths(margin)})
	}
}
