package heuristics

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/relayplan/relayplan/heuristics/internal/chains"
	"github.com/relayplan/relayplan/internal/cover"
	"github.com/relayplan/relayplan/internal/limits"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/stage"
)

const (
	// draftMoves is the local search's effort on each relay of a draft.
	draftMoves = 40
	// mostDrafts limits the drafts that are searched.
	mostDrafts = 4
)

// repairDrafts plans with one kind of relay at a time, as if it could stand anywhere, and
// repairs each result.
func repairDrafts(ctx context.Context, t *stage.Turn) error {
	views, kinds := plainViews(t.Problem), t.Problem.Kinds()
	for k, view := range views {
		if ctx.Err() != nil {
			break
		}
		ctx, cancel := stage.Share(ctx, 1/float64(len(views)-k))
		start := t.Cover
		if len(views) > 1 || kinds[0].Adaptive() || len(kinds) > 1 {
			start = cover.Greedy(ctx, view)
		}
		l := construction("ber").extend(view, start)
		if tree := alongTree(view, start); tree != nil && len(tree.Relays) < len(l.Relays) {
			l = tree
		}
		moves := draftMoves * len(l.Relays)
		if len(views) == 1 && t.Iterations == 0 { // it may well be the plan
			moves = 0
		}
		t.OfferDraft(ctx, chains.Run(ctx, view, l, chains.Options{Seed: t.Seed, Threads: t.Threads, Iterations: moves}))
		cancel()
	}
	return nil
}

// plainViews lists plain problems whose relays are of one kind and hop length, those
// that move traffic most cheaply first. Loads are cut down to fit.
func plainViews(p *network.Problem) []*network.Problem {
	total, farthest := 0.0, 0.0
	for _, s := range p.Sensors {
		total, farthest = total+s.Traffic, max(farthest, s.Centre.Norm())
	}
	for _, f := range p.Fixed {
		total, farthest = total+f.Load, max(farthest, f.At.Norm())
	}
	var views []*network.Problem
	prices := map[*network.Problem]float64{}
	for _, h := range p.Kinds() {
		hops := []float64{h.Range}
		if usual := max(h.UsualHop(), h.Span(total)); h.Adaptive() {
			hops = slices.Compact([]float64{usual, min(h.Range, 1.4*usual)})
		}
		for _, hop := range hops {
			view := p.Envelope()
			view.Range, view.Capacity = hop*(1-1e-9), h.Carries(hop)
			view.Sensors, view.Fixed = slices.Clone(p.Sensors), slices.Clone(p.Fixed)
			for i, s := range view.Sensors {
				view.Sensors[i].Traffic = min(s.Traffic, view.Capacity)
			}
			for i, f := range view.Fixed {
				view.Fixed[i].Load = min(f.Load, view.Capacity)
			}
			if relays := max(1, total/view.Capacity) * farthest / hop; !math.IsInf(h.Price, 1) && relays <= limits.MaxRelays {
				views, prices[view] = append(views, view), h.Price*relays
			}
		}
	}
	slices.SortStableFunc(views, func(a, b *network.Problem) int { return cmp.Compare(prices[a], prices[b]) })
	// One that is far dearer than the best may also be far larger.
	views = slices.DeleteFunc(slices.Clone(views), func(v *network.Problem) bool { return prices[v] > 10*prices[views[0]] })
	return views[:min(len(views), mostDrafts)]
}
