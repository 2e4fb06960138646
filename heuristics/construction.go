package heuristics

import (
	"context"
	"slices"

	"github.com/relayplan/relayplan/heuristics/internal/construct"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/stage"
	"github.com/relayplan/relayplan/model"
)

// largePlan is the size from which baselines are left out once time is up.
const largePlan = 100_000

// paperHeuristic is one of the paper's heuristics for the second phase.
type paperHeuristic struct {
	name string
	plan func(*network.Problem) *network.Layout
}

var paperHeuristics = []paperHeuristic{{"ntbf", construct.NTBF}, {"mrcf", construct.MRCF}, {"ber", construct.BER}}

func construction(name string) paperHeuristic {
	return paperHeuristics[slices.IndexFunc(paperHeuristics, func(h paperHeuristic) bool { return h.name == name })]
}

// extend links a cover to the base.
func (h paperHeuristic) extend(p *network.Problem, cover *network.Layout) *network.Layout {
	l := h.plan(p.SecondPhase(cover))
	l.Assign = cover.Assign
	return l
}

func routed(s *stage.State) bool { return s.Problem.Routed() }

// constructionStages each run all three heuristics, for the baselines. They differ in the plan that they keep.
func constructionStages() []stage.Stage {
	stages := []stage.Stage{{Name: "best construction", Essential: true, Applies: routed, Run: keeping("")}}
	stages = append(stages, stage.Stage{
		Name: "spanning tree", Honours: network.Restrictions &^ network.Sites, Essential: true, Applies: routed, Run: spanCover,
	})
	for _, h := range paperHeuristics {
		stages = append(stages, stage.Stage{Name: h.name, Essential: true, Applies: routed, Run: keeping(h.name)})
	}
	return stages
}

// keeping offers the named heuristic's plan, or for "" the smallest.
func keeping(name string) func(context.Context, *stage.Turn) error {
	return func(ctx context.Context, t *stage.Turn) error {
		var kept *network.Layout
		size := 0
		for _, h := range paperHeuristics {
			if ctx.Err() != nil && size > largePlan && h.name != name {
				continue
			}
			l := h.extend(t.Problem, t.Cover)
			size = len(l.Relays)
			t.Baselines = append(t.Baselines, model.Baseline{Method: h.name, Added: t.Problem.Added(l)})
			if h.name == name || name == "" && (kept == nil || size <= len(kept.Relays)) {
				kept = l
			}
		}
		t.Offer(kept)
		return nil
	}
}

// alongTree links a cover to the base along a spanning tree, or returns nil if capacity forbids that.
func alongTree(p *network.Problem, cover *network.Layout) *network.Layout {
	l := construct.SpanningTree(p.SecondPhase(cover))
	if l != nil {
		l.Assign = cover.Assign
	}
	return l
}

// spanCover offers relays along a spanning tree of the cover, of one kind at a time.
func spanCover(ctx context.Context, t *stage.Turn) error {
	if t.Features == 0 {
		t.Offer(alongTree(t.Problem, t.Cover))
		return nil
	}
	if t.Cover == nil {
		return nil
	}
	for _, view := range plainViews(t.Problem) {
		l := alongTree(view, t.Cover)
		if l == nil {
			continue
		}
		t.OfferDraft(ctx, l)
		if ctx.Err() != nil {
			break
		}
	}
	return nil
}
