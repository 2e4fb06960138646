package planner

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/relayplan/relayplan/heuristics"
	"github.com/relayplan/relayplan/internal/bounds"
	"github.com/relayplan/relayplan/internal/cover"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/priced"
	"github.com/relayplan/relayplan/internal/rebuild"
	"github.com/relayplan/relayplan/internal/search"
	"github.com/relayplan/relayplan/model"
)

const (
	// draftMoves is the local search's effort on each relay of a draft.
	draftMoves = 40
	// mostDrafts limits the drafts that are searched.
	mostDrafts = 4
)

// errNoPlanFound says that the search failed, which proves nothing.
var errNoPlanFound = errors.New("no plan was found, though one may exist; the sites' limits or the relays' capacity leave little room: " +
	"ease them, or allow more time, with a solver installed")

// newRun refuses a method that cannot honour the scenario, and a scenario whose
// sources cannot reach the base.
func newRun(frame *network.Frame, settings Settings) (*run, error) {
	r := &run{Settings: settings, frame: frame, p: frame.Problem}
	if r.p.Plain() {
		return r, nil
	}
	if r.paper() {
		return nil, &model.InputError{Place: "method", Cause: r.Method + " is the paper's heuristic, which cannot honour " +
			strings.Join(OptionsOf(frame.Scenario), " or ") + "; use auto, search or exact"}
	}
	survey, err := Survey(frame)
	r.mender = rebuild.New(r.p, survey)
	return r, err
}

// OptionsOf names what makes a scenario more than the paper's.
func OptionsOf(s *model.Scenario) (names []string) {
	for name, used := range map[string]bool{
		"sites": len(s.Sites) > 0, "keep_out": len(s.KeepOut) > 0, "relay_types": len(s.RelayTypes) > 0,
		"an adaptive radio": s.Relay.Radio == model.AdaptiveRadio, "max_sensors": s.Relay.MaxSensors > 0,
	} {
		if used {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}

// honourOptions turns the cover into a plan of a problem that is not plain. It mends
// several drafts, and improves the best.
func (r *run) honourOptions(ctx context.Context) error {
	if reason := bottleneck(r.frame); reason != "" {
		return r.whyNoPlan(ctx, reason)
	}
	circles := r.sketch(ctx)
	if r.best == nil {
		if err := r.firstBySolver(ctx); err != nil {
			return err
		}
	}
	return r.improveOptions(ctx, circles)
}

// sketch sets the bounds that need no search, and replaces the cover by the best of
// the drafts, or by nil. It returns what the cover says of the relays that serve.
func (r *run) sketch(ctx context.Context) (circles []bounds.Circle) {
	first := r.best
	if first != nil {
		circles = bounds.Circles(r.p, first, r.proof.FirstPhase)
	}
	if first != nil && r.p.Routed() {
		r.boundWhole()
	}
	r.boundCost(circles)
	r.best = nil
	r.report("drafting a plan", -1)
	r.take(r.mended(ctx, first))
	r.draft(ctx, first)
	return circles
}

// Searched plans a problem that is not plain by so many moves of the search, so that
// the task is the same on every run unless ctx has a deadline. serving is the first
// phase's bound.
func Searched(ctx context.Context, frame *network.Frame, moves int) (_ *priced.Task, serving int, err error) {
	r, err := newRun(frame, Settings{Method: "search", Threads: 1, Iterations: moves})
	if err == nil {
		err = r.firstPhase(ctx)
	}
	if err != nil {
		return nil, 0, err
	}
	circles := r.sketch(ctx)
	if r.best == nil {
		return nil, 0, errNoPlanFound
	}
	r.search(ctx, allowance{part: 1}, false)
	return &priced.Task{Problem: r.p, Best: r.best, Relays: r.proof.Total, Circles: circles}, r.proof.FirstPhase, ctx.Err()
}

// mended makes a layout keep the problem's options, or returns nil if it cannot.
func (r *run) mended(ctx context.Context, l *network.Layout) *network.Layout {
	if r.p.Plain() {
		return l
	}
	return r.mender.Mend(ctx, l, r.Seed)
}

// draft plans with one kind of relay at a time, as if it could stand anywhere, and
// mends each result.
func (r *run) draft(ctx context.Context, first *network.Layout) {
	if r.p.OnSites || !r.p.Routed() {
		return
	}
	ctx, cancel := share(ctx, 0.5)
	defer cancel()
	views := plainViews(r.p)
	for k, view := range views {
		if ctx.Err() != nil {
			return
		}
		ctx, cancel := share(ctx, 1/float64(len(views)-k))
		start := first
		if len(views) > 1 || r.p.Kinds()[0].Adaptive() || len(r.p.Kinds()) > 1 {
			start = cover.Greedy(ctx, view)
		}
		l := heuristics.BER(view.SecondPhase(start))
		l.Assign = start.Assign
		moves := draftMoves * len(l.Relays)
		if len(views) == 1 && r.Iterations == 0 { // it may well be the plan
			moves = 0
		}
		l = search.Run(ctx, view, l, search.Options{Seed: r.Seed, Threads: r.Threads, Iterations: moves})
		r.take(r.mended(ctx, l))
		cancel()
	}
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
		if usual := max(rebuild.UsualHop(&h), h.Span(total)); h.Adaptive() {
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
			if relays := max(1, total/view.Capacity) * farthest / hop; !math.IsInf(h.Price, 1) && relays <= maxRelays {
				views, prices[view] = append(views, view), h.Price*relays
			}
		}
	}
	slices.SortStableFunc(views, func(a, b *network.Problem) int { return cmp.Compare(prices[a], prices[b]) })
	// One that is far dearer than the best may also be far larger.
	views = slices.DeleteFunc(slices.Clone(views), func(v *network.Problem) bool { return prices[v] > 10*prices[views[0]] })
	return views[:min(len(views), mostDrafts)]
}
