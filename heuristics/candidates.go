package heuristics

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/relayplan/relayplan/heuristics/internal/candidates"
	"github.com/relayplan/relayplan/internal/links"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/stage"
	"github.com/relayplan/relayplan/model"
)

// offSites are the features that the stages on candidate sites honour.
const offSites = network.Restrictions&^network.Sites | network.StoredLinks | network.Bases | network.Requirements

// gapAttempts is how often sites are added for sources that the candidates leave cut off.
const gapAttempts = 5

// firstShare is the part of the time for the first search on candidates.
const firstShare = 0.06

func candidateStages() []stage.Stage {
	unplanned := func(s *stage.State) bool { return s.Best == nil }
	level := stage.Not(surveyed)
	return []stage.Stage{
		{Name: "candidate plan", Doing: "drafting a plan", Honours: offSites, Essential: true, Applies: stage.All(level, unplanned), Run: planOnOpenGround},
		{Name: "candidate search", Doing: searching, Honours: offSites, Applies: stage.All(level, stage.Not(unplanned)), Run: searchOpenGround},
		{Name: "terrain candidates", Doing: "choosing sites on the terrain", Honours: offSites, Essential: true, Applies: surveyed, Run: planOnTerrain},
	}
}

// surveyed holds where path loss decides the links, so that ranges say little about good sites.
func surveyed(s *stage.State) bool {
	_, ok := s.Problem.Source.(links.Surveyor)
	return ok && s.Frame != nil && s.Frame.Scenario.Propagation != nil
}

// firstOn finds a plan on a set of sites, and adds sites to it for as long as sources are cut off.
// Each search that fails doubles the next one's share of the time. It returns the state on the final
// set, and the time that its link graph took.
func firstOn(ctx context.Context, t *stage.Turn, set *candidates.Set) (*stage.State, time.Duration, error) {
	var derived *stage.State
	var took time.Duration
	share := firstShare
	for attempt := 0; ; attempt++ {
		// While the sites stay the same, so does their link graph.
		if derived == nil || len(derived.Problem.Sites) < set.Len() {
			derived = t.Derive(set.Problem(), nil)
		}
		derived.Seed = t.NextSeed()
		start := time.Now()
		g, err := derived.Graph(context.WithoutCancel(ctx))
		if err != nil {
			return nil, 0, err
		}
		took = max(took, time.Since(start))
		size := set.Len()
		if attempt < gapAttempts {
			set.CloseGaps(g, attempt)
		}
		// Under a budget a few sources may stay out.
		if set.Len() > size && (t.Problem.Budget == 0 || attempt < 2) {
			continue
		}
		searching, cancel := timeShare(ctx, t, share)
		err = t.Follow(searching, derived, stage.Search)
		cancel()
		share = min(1, 2*share)
		switch {
		case err != nil && !infeasible(err):
			return nil, 0, err
		case derived.Best != nil:
			return derived, took, nil
		case attempt >= gapAttempts, err == nil && ctx.Err() != nil:
			return nil, 0, noPlanOn{set.Len(), cmp.Or(t.Follow(ctx, derived, stage.Diagnose), err)}
		}
	}
}

func infeasible(err error) bool {
	_, ok := errors.AsType[*model.InfeasibleError](err)
	return ok
}

// noPlanOn says that the candidates allow no plan, which proves nothing of other places.
type noPlanOn struct {
	sites int
	cause error
}

func (e noPlanOn) Error() string {
	text := fmt.Sprintf("no plan was found on %d candidate sites, though one may exist elsewhere; ", e.sites)
	if cause, ok := errors.AsType[*model.InfeasibleError](e.cause); ok {
		return text + "give sites of your own, or ease the requirements\non those candidates:\n  " + strings.Join(cause.Reasons, "\n  ")
	}
	return text + "allow more time, give sites of your own, or ease the requirements"
}

func (noPlanOn) Unwrap() error { return stage.ErrNoPlanFound }

// searchOn searches a set of sites from a plan on them, or nil. It returns the best plan, or start.
func searchOn(ctx context.Context, t *stage.Turn, set *candidates.Set, start *network.Layout) (*stage.State, error) {
	derived := t.Derive(set.Problem(), start)
	if t.Iterations > 0 {
		derived.Iterations = max(1, t.Iterations/countedRounds)
	}
	err := t.Follow(ctx, derived, stage.Search)
	if infeasible(err) || ctx.Err() != nil {
		return derived, nil
	}
	return derived, err
}

// countedRounds is the number of rounds among which Settings.Iterations are shared.
const countedRounds = 4

// within returns a context that ends after a time, unless the moves are counted.
func within(ctx context.Context, t *stage.Turn, limit time.Duration) (context.Context, context.CancelFunc) {
	if t.Iterations > 0 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, limit)
}

// timeShare returns a context that ends after a share of the time left, unless the moves are counted.
func timeShare(ctx context.Context, t *stage.Turn, share float64) (context.Context, context.CancelFunc) {
	return within(ctx, t, time.Duration(share*float64(timeLeft(ctx))))
}

// timeLeft is the time until ctx's deadline, or what stands for it if there is none.
func timeLeft(ctx context.Context) time.Duration {
	deadline, limited := ctx.Deadline()
	if !limited {
		return time.Minute
	}
	return time.Until(deadline)
}
