package heuristics

import (
	"context"
	"errors"
	"math/rand/v2"
	"time"

	"github.com/relayplan/relayplan/heuristics/internal/candidates"
	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/links"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/stage"
)

const (
	// windowArcs is the size of the link graph of one round.
	windowArcs = 250_000
	// timePerRelay is the least that one round needs to anneal a plan.
	timePerRelay = 2 * time.Millisecond
	// mostSpokeSites limits the straight chains that a first plan may draw on.
	mostSpokeSites = 6000
	// surveyedSites is the number of sites taken from a link source, for the corners of its walls.
	surveyedSites = 1500
	// surveyedArcs limits those that are tried first, since on a small field nearly all pairs link.
	surveyedArcs = 20_000
	// idleRounds end a search that is not patient, once it has had a round for every two relays.
	idleRounds = 6
	// draftRounds is the number of rounds from one draft to the next.
	draftRounds = 8
)

// planOnOpenGround drafts plans in the open plane, one for each base, and searches on their places.
func planOnOpenGround(ctx context.Context, t *stage.Turn) error {
	p := t.Problem
	set := candidates.NewSet(p, windowArcs)
	drafting, cancel := timeShare(ctx, t, 0.1)
	defer cancel()
	if t.Offer(draft(drafting, t, set, nil)) && p.Budget == 0 {
		return nil
	}
	if p.Budget > 0 && p.Routed() && len(p.Fixed) > 0 {
		// The fixed relays must be connected, which may take all of the budget.
		connecting, cancel := timeShare(ctx, t, 0.04)
		t.Offer(draft(connecting, t, set, candidates.NoSensors(p)))
		cancel()
	}
	if p.Routed() && (p.MaxHops > 0 || p.Budget > 0) {
		set.AddSpokes(ctx, set.Len()+mostSpokeSites)
	}
	set.AddBoundaries()
	var spare []geom.Point
	if surveyor, ok := p.Source.(links.Surveyor); ok {
		spare = set.AddFirst(surveyor.Candidates(context.WithoutCancel(ctx), surveyedSites), surveyedArcs)
	}
	derived, _, err := firstOn(ctx, t, set)
	if errors.Is(err, stage.ErrNoPlanFound) && len(spare) > 0 && len(t.Frame.Scenario.Obstacles) > 0 {
		set.Add(spare...)
		derived, _, err = firstOn(ctx, t, set)
	}
	switch {
	case err == nil:
		t.Offer(derived.Best)
	case t.Best == nil || !errors.Is(err, stage.ErrNoPlanFound):
		return err
	}
	return nil
}

// draft plans each base's share of the sources, as l shares them out, and adds the places to a set.
// It returns the joined plan, if that keeps every rule.
func draft(ctx context.Context, t *stage.Turn, set *candidates.Set, l *network.Layout) *network.Layout {
	parts, sources := candidates.Split(t.Problem, l), 0
	for _, part := range parts {
		sources += part.Sources()
	}
	plans := make([]*network.Layout, len(parts))
	for k, part := range parts {
		share, cancel := timeShare(ctx, t, float64(part.Sources())/float64(sources))
		plans[k] = planPart(share, t, set, part)
		sources -= part.Sources()
		cancel()
	}
	whole := candidates.Join(t.Problem, parts, plans)
	if whole != nil {
		set.Keep(whole)
	}
	return whole
}

// planPart returns a plan of a part, or nil, and adds its places to a set.
func planPart(ctx context.Context, t *stage.Turn, set *candidates.Set, part *candidates.Part) *network.Layout {
	derived := t.Derive(part.Problem, nil)
	if t.Follow(ctx, derived, stage.Search) != nil || derived.Best == nil {
		return nil
	}
	set.Add(part.Places(derived.Best)...)
	return derived.Best
}

// searchOpenGround is a large neighbourhood search. Each round moves the relays without breaking a
// link, draws new sites round some of them, and searches the link graph of old and new together.
func searchOpenGround(ctx context.Context, t *stage.Turn) error {
	p, current := t.Problem, t.Best
	rng := rand.New(rand.NewPCG(t.NextSeed(), 0))
	sampler := candidates.NewSampler(p, rng)
	slice := min(max(timeLeft(ctx)/40, 50*time.Millisecond, time.Duration(len(current.Relays))*timePerRelay), 2*time.Second)
	for round, idle := 0, 0; ctx.Err() == nil && (t.Iterations == 0 || round < countedRounds); round++ {
		if (!t.Patient || !t.Limited) && idle > idleRounds+min(100, len(current.Relays)/2) {
			break
		}
		set := candidates.NewSet(p, windowArcs)
		moved := *current
		moved.Relays = sampler.Pull(current)
		start := &moved
		if t.Features.Has(network.Bases|network.Requirements) && round%draftRounds == 1 {
			start = redraft(ctx, t, set, start, 3*slice, round)
		}
		set.Keep(start)
		set.Keep(&moved)
		copies := [][]geom.Point{current.Relays, sampler.Pull(&moved), sampler.Pull(&moved)}
		sampler.Around(set, &moved, copies, 6+rng.IntN(30))

		limited, cancel := within(ctx, t, slice)
		derived, err := searchOn(limited, t, set, start)
		cancel()
		if err != nil {
			return err
		}
		current = derived.Best
		idle++
		if t.Offer(current) {
			idle = 0
		}
	}
	return nil
}

// redraft adds the places of a new draft to a set, and returns the draft if it is no worse than l.
// The first one with several bases joins them all, which can show a better way to share the sources out.
func redraft(ctx context.Context, t *stage.Turn, set *candidates.Set, l *network.Layout, limit time.Duration, round int) *network.Layout {
	ctx, cancel := within(ctx, t, limit)
	defer cancel()
	if round < draftRounds && t.Features.Has(network.Bases) && t.Problem.Routed() {
		planPart(ctx, t, set, candidates.Tree(t.Problem))
		return l
	}
	if whole := draft(ctx, t, set, l); whole != nil && !t.Problem.Better(l, whole) {
		return whole
	}
	return l
}
