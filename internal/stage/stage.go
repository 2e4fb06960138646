// Package stage defines the stages of planning, the state that they share, and the
// scheduler that runs a table of them.
package stage

import (
	"context"

	"github.com/relayplan/relayplan/internal/network"
)

// Stage is one construction, search, bound or proof of infeasibility.
type Stage struct {
	// Name is how a Step refers to it.
	Name string
	// Doing is shown as progress while it runs. A quick stage leaves it empty.
	Doing string
	// Honours lists the features that it takes into account.
	Honours network.Features
	// Ignores lists the features that only make the problem harder, and so leave its
	// bounds and its proofs of infeasibility valid.
	Ignores network.Features
	// Applies, if set, is its own precondition, such as a limit on size.
	Applies func(*State) bool
	// Essential makes it run even when the gap is closed or the time is up.
	Essential bool
	// Timed says that its result depends on the clock, which Settings.Iterations forbids.
	Timed bool
	// NeedsSolver says that it cannot run without Settings.Solver.
	NeedsSolver bool
	// Run does the work. An error ends the plan.
	Run func(context.Context, *Turn) error
}

// Covers reports whether the stage is valid for a problem with these features.
// A feature that it does not list switches it off.
func (s *Stage) Covers(features network.Features) bool {
	return features.Within(s.Honours | s.Ignores)
}

// Set holds stages by name.
type Set map[string]*Stage

// NewSet gathers lists of stages. It panics if two share a name.
func NewSet(lists ...[]Stage) Set {
	set := Set{}
	for _, list := range lists {
		for i := range list {
			if set[list[i].Name] != nil {
				panic("two stages are named " + list[i].Name)
			}
			set[list[i].Name] = &list[i]
		}
	}
	return set
}
