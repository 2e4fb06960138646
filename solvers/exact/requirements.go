package exact

import (
	"context"
	"strings"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/routing"
	"github.com/relayplan/relayplan/internal/stage"
	"github.com/relayplan/relayplan/model"
	"github.com/relayplan/relayplan/solvers/exact/internal/requirements"
	"github.com/relayplan/relayplan/solvers/exact/internal/steiner"
)

// Where the clock may not limit the rounds of cuts, there is one for so many moves, up to countedRounds.
const movesPerRound, countedRounds = 100, 60

// requirementStages solve a problem on sites by branch and cut, whatever its requirements.
func requirementStages() []stage.Stage {
	onSites := func(s *stage.State) bool { return s.Problem.OnSites }
	unplanned := func(s *stage.State) bool { return s.Problem.OnSites && s.Best == nil }
	return []stage.Stage{
		{Name: "requirements bound", Doing: "bounding by cuts", Honours: onGraph, Applies: onSites, Run: branchAndCut(true)},
		{Name: "requirements proof", Doing: "branching on the sites", Honours: onGraph, Applies: onSites, Run: branchAndCut(false)},
		{Name: "requirements first plan", Doing: "branching for a first plan", Honours: onGraph, Applies: unplanned, Run: branchForFirstPlan},
		{
			Name: "bound without hop limit", Doing: "solving without the hop limit", Honours: onGraph &^ network.Requirements, Ignores: network.HopLimit,
			Timed: true, Applies: stage.All(onSites, planned), Run: boundWithoutHops,
		},
	}
}

// boundWithoutHops solves the easier problem, whose graph has no layers and can be reduced.
// Where the limit is loose, its bound meets the plan.
func boundWithoutHops(ctx context.Context, t *stage.Turn) error {
	limited, err := t.Graph(ctx)
	if err != nil {
		return graphError(t, err)
	}
	p, free := *t.Problem, *limited
	p.MaxHops, free.Problem = 0, &p
	g, router := steiner.FromSites(&free), routing.New(limited)
	g.Limits = steiner.LimitsOf(&free, func(*network.Layout) {})
	router.Effort = 0
	steiner.Solve(ctx, g, steiner.Options{
		Effort: steiner.Full, Threads: t.Threads, Seed: t.Seed, Cutoff: p.Cost(t.Best), Start: nodesOf(limited, t.Best), Proved: t.RaiseCost,
		Found: func(tree *steiner.Tree) { t.Offer(router.Route(ctx, steiner.Added(limited, tree.Nodes)).Layout) },
	})
	return nil
}

type requirementsKey struct{}

func requirementsSolver(ctx context.Context, t *stage.Turn) (*requirements.Solver, error) {
	g, err := t.Graph(ctx)
	if err != nil {
		return nil, graphError(t, err)
	}
	return stage.Memo(t.State, requirementsKey{}, func() *requirements.Solver { return requirements.New(g) }), nil
}

func branchAndCut(rootOnly bool) func(context.Context, *stage.Turn) error {
	return func(ctx context.Context, t *stage.Turn) error {
		solver, err := requirementsSolver(ctx, t)
		if solver == nil {
			return err
		}
		opt := requirements.Options{RootOnly: rootOnly, Threads: t.Threads}
		if t.Iterations > 0 {
			opt.Rounds = min(countedRounds, 1+t.Iterations/movesPerRound)
		}
		if t.Problem.Budget > 0 {
			if solver.LeastLost(ctx, t, opt) {
				return noPlan(ctx, t.State)
			}
			// The cost counts only among the plans that serve the most.
			if t.Best == nil || t.Problem.Lost(t.Best)*(1-1e-9) > t.Proof.Lost {
				return nil
			}
		}
		if solver.LeastCost(ctx, t, opt) {
			return noPlan(ctx, t.State)
		}
		return nil
	}
}

// firstOnly is a record that ends the search at its first plan.
type firstOnly struct {
	*stage.Turn
	found func()
}

func (r firstOnly) Offer(l *network.Layout) bool {
	if l != nil {
		r.found()
	}
	return r.Turn.Offer(l)
}

// branchForFirstPlan finds a plan where the search could not, or shows that there is none.
func branchForFirstPlan(ctx context.Context, t *stage.Turn) error {
	solver, err := requirementsSolver(ctx, t)
	if solver == nil {
		return err
	}
	ctx, found := context.WithCancel(ctx)
	defer found()
	search, opt := solver.LeastCost, requirements.Options{Threads: t.Threads}
	if t.Problem.Budget > 0 {
		search = solver.LeastLost
	}
	if t.Iterations > 0 {
		opt.Rounds = 100 * countedRounds
	}
	if search(ctx, firstOnly{t, found}, opt) {
		return noPlan(ctx, t.State)
	}
	return nil
}

// noPlan words the end of a search that has ruled out every choice of relays.
func noPlan(ctx context.Context, s *stage.State) error {
	p := s.Problem
	if !s.Features.Has(network.Requirements) {
		return whyNoPlan(ctx, s, tooLittleRoom(p))
	}
	task, limits := "serves every sensor", []string{"the sites' limits"}
	if p.Budget > 0 {
		task = "connects every existing relay"
	}
	for _, limit := range []struct {
		applies bool
		name    string
	}{
		{p.Budget > 0, "the budget"},
		{p.MaxHops > 0, "max_hops"},
		{p.Survive, "survive"},
		{s.Features.Has(network.MaxSensors), "max_sensors"},
		{p.Capacitated() || len(p.Types) > 1 || s.Features.Has(network.AdaptiveRadio), "the relays' capacity or battery"},
	} {
		if limit.applies {
			limits = append(limits, limit.name)
		}
	}
	return &model.InfeasibleError{Reasons: []string{
		"no choice of relays on the sites " + task + " and keeps all of these at once: " + strings.Join(limits, ", ") + "; ease one, or add sites",
	}}
}
