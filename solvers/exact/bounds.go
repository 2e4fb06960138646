package exact

import (
	"context"
	"slices"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/stage"
	"github.com/relayplan/relayplan/solvers/exact/internal/bounds"
)

func routed(s *stage.State) bool  { return s.Problem.Routed() }
func planned(s *stage.State) bool { return s.Best != nil }

// byDistance are the features under which a bound from distances and prices holds, given withinRanges.
const byDistance = network.Harder | network.Bases | network.StoredLinks

type withinRangesKey struct{}

// withinRanges holds if no link is longer than its sender's range. On open ground a measured
// link joins two given devices, so only those need a look.
func withinRanges(s *stage.State) bool {
	p := s.Problem
	if p.Source == nil || p.OnSites {
		return p.Source == nil
	}
	return stage.Memo(s, withinRangesKey{}, func() bool {
		if s.Frame != nil && s.Frame.Scenario.Measurements == nil {
			return true
		}
		nodes := p.Relaxed().Nodes(p.Relaxed().Antennas(p.NewLayout()))
		table, err := p.Source.Links(context.Background(), nodes)
		if err != nil {
			return false
		}
		senders, receivers := slices.Concat(nodes.Relays, nodes.Senders), slices.Concat(nodes.Relays, nodes.Bases)
		for from, row := range slices.Concat(table.Relays, table.Senders) {
			for _, edge := range row {
				if edge.Measured && senders[from].At.Dist(receivers[edge.To].At) > senders[from].Range {
					return false
				}
			}
		}
		return true
	})
}

// boundStages are the bounds that need no search.
func boundStages() []stage.Stage {
	budgeted := func(s *stage.State) bool { return s.Problem.Budget > 0 }
	mixed := func(s *stage.State) bool { return !s.Problem.Uniform() }
	return []stage.Stage{
		{Name: "band bound", Ignores: byDistance, Essential: true, Applies: stage.All(routed, withinRanges), Run: boundByBands},
		{Name: "tree bound", Ignores: byDistance, Essential: true, Applies: stage.All(routed, withinRanges), Run: boundByTree},
		{Name: "cost bound", Honours: network.Restrictions, Ignores: byDistance &^ network.SitePrices, Essential: true, Applies: stage.All(mixed, withinRanges), Run: boundCost},
		{Name: "coverage bound", Honours: network.Budget, Ignores: byDistance &^ network.Sites, Timed: true, Applies: stage.All(budgeted, planned, withinRanges), Run: boundCoverage},
		{Name: "second-phase bound", Ignores: network.Restrictions, Essential: true, Applies: stage.All(routed, planned), Run: boundSecondPhase},
	}
}

func boundByBands(_ context.Context, t *stage.Turn) error {
	t.RaiseCount(bounds.Band(t.Problem))
	return nil
}

func boundByTree(_ context.Context, t *stage.Turn) error {
	t.RaiseCount(bounds.Tree(t.Problem))
	if t.Cover != nil {
		t.RaiseCount(bounds.CoverAndBands(t.Problem, t.Cover, t.Proof.FirstPhase))
	}
	return nil
}

// boundCost prices the bounds on the number of relays, and the traffic.
func boundCost(_ context.Context, t *stage.Turn) error {
	t.RaiseCost(bounds.Cost(t.Problem, t.Proof.Total, circles(t.State)))
	return nil
}

// boundCoverage bounds the weight that the budget's relays leave out of reach.
func boundCoverage(ctx context.Context, t *stage.Turn) error {
	t.RaiseLost(bounds.Coverage(ctx, t.Problem, t.Problem.Lost(t.Best), t.Threads))
	return nil
}

// boundSecondPhase sets the bounds that hold given the incumbent's first phase.
func boundSecondPhase(_ context.Context, t *stage.Turn) error {
	second, _ := t.Split()
	first := len(second.Fixed) - len(t.Problem.Fixed)
	t.RaiseCost(t.LeastCost())
	t.Proof.Shell = bounds.Shell(second)
	t.Proof.SecondPhase = max(t.Proof.SecondPhase, t.Proof.Shell, bounds.Band(second), t.Proof.Total-first)
	return nil
}

type circlesKey struct{}

// circles is what the cover says of the relays that serve sensors far from the base.
func circles(s *stage.State) []bounds.Circle {
	return stage.Memo(s, circlesKey{}, func() []bounds.Circle {
		if s.Cover == nil {
			return nil
		}
		return bounds.Circles(s.Problem, s.Cover, s.Proof.FirstPhase)
	})
}
