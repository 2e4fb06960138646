package model

import (
	"fmt"
	"iter"
	"math"
	"slices"
	"sync"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/propagation"
	"github.com/relayplan/relayplan/internal/terrain"
)

// LinkRule judges the hops of a resolved scenario. Every rule of Check that asks
// whether one device can send to another asks it.
type LinkRule struct {
	scenario *Scenario
	ends
	// terrain is nil for plain discs.
	terrain *terrain.Rule
}

// Hop is what a LinkRule says of one direction between two ends.
type Hop struct {
	Holds  bool
	Length float64
	// Loss is the path loss and Margin what is left of the budget, in dB. Both are zero without
	// Propagation, but the Margin of a measured hop is its signal strength over MinRSSI.
	Loss, Margin float64
	// Measured says that a measurement settled it, whatever the range and the loss.
	Measured bool
}

// LinkRule returns the rule of a resolved scenario. The error is an *InputError.
func (s *Scenario) LinkRule() (*LinkRule, error) {
	r := &LinkRule{scenario: s, ends: newEnds(s)}
	if !s.needsNoRange() && len(s.Obstacles) == 0 {
		return r, nil
	}
	var err error
	r.terrain, err = s.terrainRule()
	if err != nil {
		return nil, err
	}
	return r, nil
}

// Terrain gives this module's planners and pictures the ground, obstacles and measurements
// behind the rule. It is nil for plain discs, and of no use to other programs.
func (r *LinkRule) Terrain() *terrain.Rule { return r.terrain }

// Hop judges the hop from a sensor or a relay to a relay or a base.
func (r *LinkRule) Hop(from, to End) Hop {
	hop, _ := r.judge(from, to)
	return hop
}

var profiles = sync.Pool{New: func() any { return &propagation.Profile{} }}

// judge evaluates a hop in full. If one that is Modelled or Measured does not hold, it is too long.
func (r *LinkRule) judge(from, to End) (Hop, terrain.Outcome) {
	s := r.scenario
	length, inRange := s.within(from.At, to.At, from.Range)
	if r.terrain == nil {
		return Hop{Holds: inRange, Length: length}, terrain.Modelled
	}
	rule := r.reaching(from.At, to.At)
	a, b := locate(rule, from), locate(rule, to)
	scratch := profiles.Get().(*propagation.Profile)
	defer profiles.Put(scratch)
	verdict := rule.Judge(&a, &b, scratch)
	hop := Hop{Length: length, Loss: verdict.Loss, Margin: verdict.Margin}
	switch {
	case verdict.Outcome == terrain.Measured || verdict.Outcome == terrain.Failed:
		hop.Measured = true
		hop.Holds = verdict.Links() && (from.BatteryRange == 0 || rule.Length(&a.Spot, &b.Spot) <= from.BatteryRange)
	case r.ListedOnly(from):
		hop.Holds = from.ID == to.ID && from.At == to.At
	default:
		hop.Holds = verdict.Links() && inRange
	}
	return hop, verdict.Outcome
}

// locate leaves the ground unknown where the raster has none.
func locate(rule *terrain.Rule, end End) terrain.End {
	spot, _ := rule.Locate(geom.Point(end.At))
	return terrain.End{Spot: spot, Height: end.Height, ID: end.ID, Sensor: end.Kind == SensorEnd}
}

// ListedOnly reports whether an end has only its measured links, having neither a range nor Propagation.
func (r *LinkRule) ListedOnly(from End) bool {
	return r.scenario.Measurements != nil && r.scenario.Propagation == nil && math.IsInf(from.Range, 1)
}

// whyNot explains a hop that does not hold. For a sensor it follows `sensor "a" cannot reach
// relay "b": `, and for a relay `the link from "a" to "b" `.
func (r *LinkRule) whyNot(from, to End) string {
	hop, outcome := r.judge(from, to)
	var why string
	switch {
	case outcome == terrain.Failed:
		why = "was measured, and is too poor"
	case outcome == terrain.Measured:
		why = fmt.Sprintf("is %.10g long, and the battery allows %.10g", hop.Length, from.BatteryRange)
	case r.ListedOnly(from):
		why = "is not among the measured links"
	case outcome == terrain.Walled:
		why = "crosses a wall"
	case outcome == terrain.Void:
		why = "crosses a void of the raster, or leaves the raster"
	case outcome == terrain.Weak:
		why = fmt.Sprintf("loses %.2f dB, which is %.3g dB over the budget", hop.Loss, -hop.Margin)
	case from.Kind == SensorEnd:
		return fmt.Sprintf("the distance is %.10g, its range %.10g", hop.Length, from.Range)
	default:
		why = fmt.Sprintf("is too long: %.10g, with a range of %.10g", hop.Length, from.Range)
	}
	if from.Kind == SensorEnd {
		return "the link " + why
	}
	return why
}

// candidates returns a function that yields, each once, the indices of the relays to which
// an end may be able to send. It must yield all to which it can.
func (r *LinkRule) candidates(relays []End) func(from End) iter.Seq[int] {
	index := newEndIndex(r.scenario, relays)
	if r.terrain == nil {
		return func(from End) iter.Seq[int] { return index.near(from.At, from.Range) }
	}
	named := map[string][]int{}
	for i, relay := range relays {
		named[relay.ID] = append(named[relay.ID], i)
	}
	measured := map[string][]int{}
	for pair := range r.terrain.Survey {
		measured[pair[0]] = append(measured[pair[0]], named[pair[1]]...)
		measured[pair[1]] = append(measured[pair[1]], named[pair[0]]...)
	}
	return func(from End) iter.Seq[int] {
		found := slices.AppendSeq(slices.Clone(measured[from.ID]), index.near(from.At, r.modelledRange(from)))
		slices.Sort(found)
		return slices.Values(slices.Compact(found))
	}
}

// modelledRange is a length that no hop from an end exceeds, unless it is measured.
func (r *LinkRule) modelledRange(from End) float64 {
	switch t := r.terrain; {
	case r.ListedOnly(from):
		return 0
	case t.Model == nil:
		return from.Range
	default:
		return min(from.Range, t.FreeSpaceRange(max(t.RelayBudget, t.SensorBudget))/t.Unit())
	}
}

// needsNoRange reports whether something other than ranges says which devices link.
func (s *Scenario) needsNoRange() bool { return s.Propagation != nil || s.Measurements != nil }

// lossAgrees reports whether a plan's figure for a hop's loss is right. It may be left out.
func lossAgrees(claim float64, hop Hop) bool { return claim == 0 || math.Abs(claim-hop.Loss) <= 0.01 }
