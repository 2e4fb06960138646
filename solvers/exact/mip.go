package exact

import (
	"context"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/stage"
	"github.com/relayplan/relayplan/solvers"
	"github.com/relayplan/relayplan/solvers/exact/internal/sitemip"
	"github.com/relayplan/relayplan/solvers/exact/internal/sites"
)

const (
	// A thorough step builds models of up to mostLinks, and any other of up to fewLinks.
	mostLinks, fewLinks = 500_000, 20_000
	// Candidate sites are tried on plans of up to flowRelays, with up to flowSites.
	flowRelays, flowSites = 300, 400
	// They serve both phases for up to jointSensors.
	jointSensors = 100
	// candidateNodes is the most candidate sites, times the kinds of relay, for a problem with features.
	candidateNodes = 240
)

// mipStages give the flow model to an outside solver.
func mipStages() []stage.Stage {
	restricted := func(s *stage.State) bool { return s.Features != 0 }
	finite := func(s *stage.State) bool { return sitemip.Finite(s.Problem) }
	mixed := func(s *stage.State) bool { return !s.Problem.Uniform() }
	small := func(s *stage.State) bool { return len(s.Best.Relays) <= flowRelays }
	joint := func(s *stage.State) bool { return len(s.Problem.Sensors) <= jointSensors }
	mip := func(name, doing string, honours network.Features, applies stage.Condition, run func(context.Context, *stage.Turn) error) stage.Stage {
		return stage.Stage{Name: name, Doing: doing, Honours: honours, Timed: true, NeedsSolver: true, Applies: stage.All(planned, applies), Run: run}
	}
	return []stage.Stage{
		mip("site MIP", "solving on the sites", network.Restrictions, stage.All(restricted, finite), withTask((*sitemip.Task).Settle)),
		mip("ring MIP", "bounding the cost on rings", network.Restrictions, stage.All(mixed, stage.Not(finite)), withTask((*sitemip.Task).BoundOnRings)),
		mip("cell MIP", "bounding the cost on cells", network.Restrictions, stage.All(restricted, stage.Not(finite)), withTask((*sitemip.Task).BoundOnCells)),
		mip("candidate MIP", "solving on candidate sites", 0, stage.All(routed, small), solveOnCandidates),
		mip("typed candidate MIP", "solving on candidate sites", network.Restrictions&^network.Sites, stage.All(restricted, small, joint), solveOnTypedCandidates),
	}
}

// newTask returns a task whose gains go to the turn.
func newTask(t *stage.Turn) *sitemip.Task {
	task := &sitemip.Task{
		Problem: t.Problem, Solver: t.Solver, Threads: t.Threads, Seed: t.Seed, MostLinks: fewLinks,
		Best: t.Best, Bound: t.LeastCost(), Relays: t.Proof.Total, Circles: circles(t.State),
	}
	if t.Thorough {
		task.MostLinks = mostLinks
	}
	task.Gained = func() {
		t.Offer(task.Best)
		t.RaiseCost(task.Bound)
	}
	return task
}

func withTask(work func(*sitemip.Task, context.Context) error) func(context.Context, *stage.Turn) error {
	return func(ctx context.Context, t *stage.Turn) error { return work(newTask(t), ctx) }
}

// solveOnCandidates solves the joint model on candidate sites, or where there are too many
// sensors for that, the flow model of the second phase.
func solveOnCandidates(ctx context.Context, t *stage.Turn) error {
	p, start := t.Problem, t.Best
	if len(p.Sensors) > jointSensors {
		p, start = t.Split()
	}
	m := sites.NewModel(p, sites.Candidates(p, start, 2, flowSites))
	l, optimal, err := m.Solve(ctx, t.Solver, start, solvers.Options{Threads: t.Threads, Seed: t.Seed}, func(l *network.Layout) {
		t.Improving(p.Added(l) + len(p.Fixed) - len(t.Problem.Fixed))
	})
	if len(p.Sensors) == 0 {
		l.Assign = start.Assign
	}
	t.Offer(l)
	t.Proof.OptimalOnSites = optimal
	return err
}

func solveOnTypedCandidates(ctx context.Context, t *stage.Turn) error {
	p := t.Problem
	optimal, err := newTask(t).Try(ctx, sites.Candidates(p, t.Best, 2, candidateNodes/len(p.Kinds())))
	t.Proof.OptimalOnSites = optimal && p.Routed()
	return err
}
