package heuristics

import (
	"context"
	"errors"
	"time"

	"github.com/relayplan/relayplan/heuristics/internal/graphsearch"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/stage"
)

const (
	// graphFeatures are all that the link graph, the routing check and the search know.
	graphFeatures = network.Harder | network.StoredLinks | network.Bases | network.Budget
	// overtime is how long the first plan may take once the time is up.
	overtime = 3 * time.Second
)

func graphStages() []stage.Stage {
	onSites := func(s *stage.State) bool { return s.Problem.OnSites }
	planned := func(s *stage.State) bool { return s.Best != nil }
	return []stage.Stage{
		{Name: "graph construction", Doing: "drafting a plan", Honours: graphFeatures, Essential: true, Applies: onSites, Run: constructOnGraph},
		{Name: "graph annealing", Doing: searching, Honours: graphFeatures, Applies: onSites, Run: annealOnGraph},
		{Name: "margins", Doing: "strengthening the weakest links", Honours: graphFeatures, Essential: true, Applies: planned, Run: strengthen},
	}
}

type graphSearcherKey struct{}

// graphSearcher returns nil and no error if ctx ends first.
func graphSearcher(ctx context.Context, s *stage.State) (*graphsearch.Searcher, error) {
	g, err := s.Graph(ctx)
	if err != nil && errors.Is(err, ctx.Err()) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	return stage.Memo(s, graphSearcherKey{}, func() *graphsearch.Searcher { return graphsearch.New(g) }), nil
}

// constructOnGraph makes a first plan unless there is one, and lets later stages repair their drafts.
func constructOnGraph(ctx context.Context, t *stage.Turn) error {
	building := ctx
	if t.Best == nil {
		var cancel context.CancelFunc
		building, cancel = stage.Overtime(ctx, overtime)
		defer cancel()
	}
	search, err := graphSearcher(building, t.State)
	if search == nil {
		return err
	}
	seed := t.Seed
	t.Repair = func(ctx context.Context, draft *network.Layout) *network.Layout {
		return search.Construct(ctx, draft, seed, overtime/10)
	}
	if t.Best == nil {
		t.Offer(search.Construct(ctx, nil, seed, overtime))
	}
	if t.Cover != nil && !t.Settled() && t.Problem.Budget == 0 && ctx.Err() == nil {
		t.Offer(search.Construct(ctx, t.Cover, seed, 0))
	}
	return nil
}

func annealOnGraph(ctx context.Context, t *stage.Turn) error {
	search, err := graphSearcher(ctx, t.State)
	if search == nil {
		return err
	}
	// The turn ends ctx once an offer meets the bound.
	search.Improve(ctx, t.Best, graphsearch.Options{
		Seed: t.NextSeed(), Threads: t.Threads, Iterations: t.Iterations, Patient: t.Patient,
		Improved: func(l *network.Layout) { t.Offer(l) },
	})
	return nil
}
