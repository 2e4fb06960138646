package stage

import "github.com/relayplan/relayplan/internal/network"

// Task is what a stage wants done on a problem that it has derived from its own.
type Task int

const (
	// Solve runs the whole method, for a plan and a bound.
	Solve Task = iota
	// Search looks for plans only.
	Search
	// Bound looks for bounds only, on open ground.
	Bound
	// Strengthen improves the incumbent's weakest links at no cost.
	Strengthen
	// Diagnose looks for a proof that a problem on sites has no plan.
	Diagnose
)

// Derive starts the planning of another problem of the same scenario, such as this one on
// candidate sites, from a plan of it or nil. Its bounds and errors speak of that problem only.
func (s *State) Derive(q *network.Problem, start *network.Layout) *State {
	settings := s.Settings
	settings.Progress = nil
	settings.Seed = s.NextSeed()
	derived := NewProblemState(q, settings)
	derived.Best = start
	derived.Follow = s.Follow
	if s.Frame != nil {
		frame := *s.Frame
		frame.Problem = q
		derived.Frame = &frame
	}
	return derived
}
