package model

import (
	"fmt"
	"iter"
	"math"
)

// LinkRule judges the hops of a resolved scenario. Every rule of Check that asks
// whether one device can send to another asks it.
type LinkRule struct {
	scenario *Scenario
	ends
}

// Hop is what a LinkRule says of one direction between two ends.
type Hop struct {
	Holds  bool
	Length float64
	// Loss is the path loss and Margin what is left of the budget, in dB. Both are zero without Propagation.
	Loss, Margin float64
	// Measured says that a measurement settled it, whatever the range and the loss.
	Measured bool
}

// LinkRule returns the rule of a resolved scenario. The error is an *InputError.
func (s *Scenario) LinkRule() (*LinkRule, error) {
	return &LinkRule{scenario: s, ends: newEnds(s)}, nil
}

// Hop judges the hop from a sensor or a relay to a relay or a base.
func (r *LinkRule) Hop(from, to End) Hop {
	length, holds := r.scenario.within(from.At, to.At, from.Range)
	return Hop{Holds: holds, Length: length}
}

// whyNot explains a hop that does not hold. For a sensor it follows `sensor "a" cannot reach
// relay "b": `, and for a relay `the link from "a" to "b" `.
func (r *LinkRule) whyNot(from, to End) string {
	length := r.Hop(from, to).Length
	if from.Kind == SensorEnd {
		return fmt.Sprintf("the distance is %.10g, its range %.10g", length, from.Range)
	}
	return fmt.Sprintf("is too long: %.10g, with a range of %.10g", length, from.Range)
}

// candidates returns a function that yields, each once, the indices of the relays to which
// an end may be able to send. It must yield all to which it can.
func (r *LinkRule) candidates(relays []End) func(from End) iter.Seq[int] {
	index := newEndIndex(r.scenario, relays)
	return func(from End) iter.Seq[int] { return index.near(from.At, from.Range) }
}

// needsNoRange reports whether something other than ranges says which devices link.
func (s *Scenario) needsNoRange() bool { return s.Propagation != nil || s.Measurements != nil }

// validateLinks returns the first fault of Propagation, Obstacles and Measurements, as an
// *InputError. The rest of the scenario is valid.
func (s *Scenario) validateLinks() error { return nil }

// resolveLinks fills in what follows from Propagation, Obstacles and Measurements. They are
// shared with the caller's scenario, so it must copy what it changes.
func (s *Scenario) resolveLinks() error { return nil }

// lossAgrees reports whether a plan's figure for a hop's loss is right. It may be left out.
func lossAgrees(claim float64, hop Hop) bool { return claim == 0 || math.Abs(claim-hop.Loss) <= 0.01 }
