package heuristics

import (
	"context"

	"github.com/relayplan/relayplan/heuristics/internal/chains"
	"github.com/relayplan/relayplan/heuristics/internal/lns"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/stage"
)

const searching = "searching for a smaller plan"

func searchStages() []stage.Stage {
	planned := func(s *stage.State) bool { return s.Best != nil }
	restricted := func(s *stage.State) bool { return s.Features != 0 }
	return []stage.Stage{
		{Name: "chain annealing", Doing: searching, Applies: stage.All(planned, routed), Run: annealChains},
		{Name: "repair cover", Doing: "drafting a plan", Honours: network.Restrictions, Essential: true, Applies: restricted, Run: repairCover},
		{Name: "repair drafts", Doing: "drafting a plan", Honours: network.Restrictions &^ network.Sites, Applies: stage.All(restricted, routed), Run: repairDrafts},
		{Name: "large neighbourhoods", Doing: searching, Honours: network.Restrictions, Applies: stage.All(planned, restricted), Run: searchNeighbourhoods},
	}
}

// improving passes on a search's gains, or is nil if nobody listens.
func improving(t *stage.Turn) func(*network.Layout) {
	if t.Progress == nil && t.Grace == 0 {
		return nil
	}
	return func(l *network.Layout) { t.Improving(t.Problem.Added(l)) }
}

func annealChains(ctx context.Context, t *stage.Turn) error {
	t.Offer(chains.Run(ctx, t.Problem, t.Best, chains.Options{
		Seed: t.NextSeed(), Threads: t.Threads, Iterations: t.Iterations, Patient: t.Patient, Improved: improving(t),
		Enough: func() int { return t.Proof.Total },
	}))
	return nil
}

type searcherKey struct{}

func searcher(s *stage.State) *lns.Searcher {
	return stage.Memo(s, searcherKey{}, func() *lns.Searcher { return lns.New(s.Problem, s.Survey()) })
}

// repairCover makes a first plan from the cover, and lets later stages repair their drafts.
func repairCover(ctx context.Context, t *stage.Turn) error {
	search, seed := searcher(t.State), t.Seed
	t.Repair = func(ctx context.Context, draft *network.Layout) *network.Layout {
		return search.Repair(ctx, draft, seed)
	}
	t.OfferDraft(ctx, t.Cover)
	return nil
}

func searchNeighbourhoods(ctx context.Context, t *stage.Turn) error {
	t.Offer(searcher(t.State).Improve(ctx, t.Best, lns.Options{
		Seed: t.NextSeed(), Threads: t.Threads, Iterations: t.Iterations, Patient: t.Patient, Improved: improving(t), Enough: t.LeastCost(),
	}))
	return nil
}
