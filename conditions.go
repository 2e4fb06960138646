package relayplan

import (
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/stage"
)

// The conditions of the tables in schedule.go.
var all, not = stage.All, stage.Not

func plain(s *stage.State) bool      { return s.Features == 0 }
func uniform(s *stage.State) bool    { return s.Problem.Uniform() }
func onSites(s *stage.State) bool    { return s.Features.Has(network.Sites) }
func inPlane(s *stage.State) bool    { return !onSites(s) && s.Features.Within(network.Restrictions) }
func hasSensors(s *stage.State) bool { return len(s.Problem.Sensors) > 0 }
func limited(s *stage.State) bool    { return s.Limited }

// steinerProblem holds on sites where every sensor needs one route, of any length.
func steinerProblem(s *stage.State) bool { return onSites(s) && !s.Features.Has(network.Requirements) }

// withRequirements holds on sites with a hop limit, survival or a budget.
func withRequirements(s *stage.State) bool { return onSites(s) && s.Features.Has(network.Requirements) }

// coverIsPlan holds where the first phase is the whole problem.
func coverIsPlan(s *stage.State) bool { return plain(s) && !s.Problem.Routed() }

// huge holds where even a greedy cover takes seconds, and so gains the most from more time.
func huge(s *stage.State) bool { return len(s.Problem.Sensors) > 200_000 }

// closeGap holds where a short proof is worth trying.
func closeGap(s *stage.State) bool { return s.Gap() <= 12 }

// counted holds for one kind of fixed radio, where a bound on the count is one on the cost.
func counted(s *stage.State) bool {
	return len(s.Problem.Kinds()) == 1 && !s.Features.Has(network.AdaptiveRadio)
}

func relaysUpTo(most int) stage.Condition {
	return func(s *stage.State) bool { return s.Added() <= most }
}
