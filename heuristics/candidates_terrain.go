package heuristics

import (
	"context"
	"math"
	"math/rand/v2"
	"time"

	"github.com/relayplan/relayplan/heuristics/internal/candidates"
	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/links"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/stage"
)

const (
	// fewSites, and one for every second sensor, are the candidates for a first plan.
	fewSites = 300
	// mostTerrainArcs limits the link graph of the wider set of candidates.
	mostTerrainArcs = 1_500_000
	// graphShare is the part of the time that its link graph may take.
	graphShare = 0.15
	// nearSites are drawn round the plan's relays in one round, and farSites from all candidates.
	nearSites, farSites = 300, 100
	// idleRefinements end the refinement.
	idleRefinements = 30
)

// planOnTerrain solves the problem on candidate sites, and refines round the best plan. Its bound
// holds on the candidates and that plan's places.
func planOnTerrain(ctx context.Context, t *stage.Turn) error {
	surveyor := t.Problem.Source.(links.Surveyor)
	set := candidates.NewSet(t.Problem, 0)
	set.Add(surveyor.Candidates(context.WithoutCancel(ctx), fewSites+len(t.Problem.Sensors)/2)...)
	derived, took, err := firstOn(ctx, t, set)
	if err != nil {
		return err
	}
	t.Offer(derived.Best)

	set.Add(surveyor.Candidates(ctx, widerSize(ctx, t, derived, took))...)
	solved, err := solveOn(ctx, t, set, derived.Best, 0.45)
	if err != nil {
		return err
	}
	refining, cancel := timeShare(ctx, t, 0.5)
	refined, err := refine(refining, t, surveyor, set.Places(), solved.Best)
	cancel()
	if err != nil {
		return err
	}
	if t.Problem.Better(refined, solved.Best) {
		set.Keep(refined)
		solved, err = solveOn(ctx, t, set, refined, 0.95)
		if err != nil {
			return err
		}
	}
	t.Offer(solved.Best)
	if t.Problem.Budget == 0 {
		t.Proof.Candidates = max(solved.LeastCost(), t.LeastCost())
	}
	if ctx.Err() == nil {
		err = t.Follow(ctx, solved, stage.Strengthen)
	}
	t.Replace(solved.Best)
	return err
}

// widerSize is the number of candidates whose link graph fits the time and the memory. Both grow
// as the square of that number, from those of an earlier graph.
func widerSize(ctx context.Context, t *stage.Turn, earlier *stage.State, took time.Duration) int {
	growth := 3.0
	if t.Iterations == 0 {
		growth = math.Sqrt(graphShare * max(0, timeLeft(ctx).Seconds()) / max(took.Seconds(), 1e-3))
	}
	if g, err := earlier.Graph(ctx); err == nil {
		growth = min(growth, math.Sqrt(mostTerrainArcs/float64(1+g.Out.Size())))
	}
	return int(min(growth, 12) * float64(len(earlier.Problem.Sites)))
}

// solveOn runs the whole method on a set of sites, from a plan on them, in a share of the time.
func solveOn(ctx context.Context, t *stage.Turn, set *candidates.Set, start *network.Layout, share float64) (*stage.State, error) {
	limited, cancel := timeShare(ctx, t, share)
	defer cancel()
	solved := t.Derive(set.Problem(), start)
	_, err := solved.Graph(limited)
	if err == nil {
		err = t.Follow(limited, solved, stage.Solve)
	}
	t.Offer(solved.Best)
	if limited.Err() != nil {
		return solved, nil
	}
	return solved, err
}

// refine searches again and again on sites near the relays of a plan, and on a sample of all
// candidates. Between rounds it moves the relays to where their links are strongest.
func refine(ctx context.Context, t *stage.Turn, surveyor links.Surveyor, all []geom.Point, current *network.Layout) (*network.Layout, error) {
	p, rng := t.Problem, rand.New(rand.NewPCG(t.NextSeed(), 0))
	slice := max(timeLeft(ctx)/15, 50*time.Millisecond)
	for round, idle := 0, 0; ctx.Err() == nil && idle < idleRefinements && (t.Iterations == 0 || round < countedRounds); round++ {
		if p.Added(current) == 0 || t.Settled() {
			break
		}
		set := candidates.NewSet(p, 0)
		set.Keep(current)
		added := current.Relays[len(p.Fixed):]
		each := max(10, nearSites/len(added))
		window := candidates.NearestFirst(added, added[rng.IntN(len(added))])
		for _, v := range window[:min(len(window), nearSites/each)] {
			set.Add(surveyor.Near(added[v], spacing(p, current, added[v])*math.Pow(0.05, rng.Float64()), each)...)
		}
		for range min(farSites, len(all)) {
			set.Add(all[rng.IntN(1+rng.IntN(len(all)))])
		}
		limited, cancel := within(ctx, t, slice)
		derived, err := searchOn(limited, t, set, current)
		if err == nil && limited.Err() == nil {
			err = t.Follow(limited, derived, stage.Strengthen)
		}
		cancel()
		if err != nil {
			return nil, err
		}
		current = derived.Best
		idle++
		if t.Offer(current) {
			idle = 0
		}
	}
	return current, nil
}

// spacing is the distance from a relay's place to the nearest other relay or base.
func spacing(p *network.Problem, l *network.Layout, at geom.Point) float64 {
	least := p.NearestBase(at).Dist(at)
	for _, other := range l.Relays {
		if other != at {
			least = min(least, other.Dist(at))
		}
	}
	return least
}
