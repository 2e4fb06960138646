package terrain

import (
	"math"

	"github.com/relayplan/relayplan/internal/propagation"
)

// Rule says which pairs link, ranges aside. It never changes, and may be used concurrently.
type Rule struct {
	Land
	// Model is nil if path loss plays no part.
	Model *propagation.Model
	// RelayBudget and SensorBudget are the most loss in dB on a hop from each, less the fade margin.
	RelayBudget, SensorBudget float64
	// Discs says that the scenario's ranges already stand for the budgets.
	Discs  bool
	Survey Survey
}

// End is an antenna.
type End struct {
	Spot
	// Height is above the ground.
	Height float64
	// ID is that by which measurements know it, or empty.
	ID string
	// Sensor says that it sends on the sensors' budget.
	Sensor bool
}

// Outcome says why a pair links or does not.
type Outcome int

const (
	// Modelled pairs link if they are in range.
	Modelled Outcome = iota
	// Measured pairs link whatever their distance.
	Measured
	// Failed pairs were measured and found wanting.
	Failed
	// Walled pairs have a wall between them.
	Walled
	// Void pairs have ground of unknown height between them.
	Void
	// Weak pairs lose more than the budget.
	Weak
)

// Verdict is what a Rule says of a pair.
type Verdict struct {
	Outcome Outcome
	// Loss is the model's in dB, and Margin what the link has to spare. Each is zero if unknown.
	Loss, Margin float64
}

// Links reports whether the pair links, at least if it is in range.
func (v Verdict) Links() bool { return v.Outcome == Modelled || v.Outcome == Measured }

// Budget is that of a hop from an antenna.
func (r *Rule) Budget(from *End) float64 {
	if from.Sensor {
		return r.SensorBudget
	}
	return r.RelayBudget
}

// Judge evaluates one hop in full. It leaves the path's profile in scratch.
func (r *Rule) Judge(from, to *End, scratch *propagation.Profile) Verdict {
	loss, known := r.Loss(from, to, scratch)
	if result, listed := r.Survey.Find(from.ID, to.ID); listed && result.Passed {
		return Verdict{Measured, loss, result.Margin}
	} else if listed {
		return Verdict{Failed, loss, result.Margin}
	}
	switch {
	case r.Obstacles.Walled(from.At, to.At):
		return Verdict{Outcome: Walled, Loss: loss}
	case r.Model == nil:
		return Verdict{Outcome: Modelled}
	case !known:
		return Verdict{Outcome: Void}
	}
	margin := r.Budget(from) - loss
	if margin >= 0 || r.Discs || r.Length(&from.Spot, &to.Spot) < Touching {
		return Verdict{Modelled, loss, max(0, margin)}
	}
	return Verdict{Weak, loss, margin}
}

// Loss is the path loss between two antennas in dB, the same in both directions. It is unknown
// without a model, or across a void. Touching antennas get that of a metre of free space.
func (r *Rule) Loss(a, b *End, scratch *propagation.Profile) (loss float64, known bool) {
	if r.Model == nil || math.IsNaN(a.Ground+b.Ground) {
		return 0, false
	}
	if r.Length(&a.Spot, &b.Spot) < Touching {
		return r.Model.FreeSpace(Touching/1000, 0), true
	}
	if !before(a.At, b.At) {
		a, b = b, a
	}
	if !r.Profile(&a.Spot, &b.Spot, scratch) {
		return 0, false
	}
	return r.Model.Loss(*scratch, a.Height, b.Height), true
}

// FlatRange is the longest path, in metres, that bare flat ground allows between two heights.
func (r *Rule) FlatRange(heightA, heightB, budget float64) float64 {
	return r.longest(budget, func(length float64) float64 {
		edge := r.Model.SmoothEdge(length, heightA, heightB, flatSteps)
		return r.Model.FreeSpace(length, heightA-heightB) + max(edge, r.Model.Sphere(length, heightA, heightB))
	})
}

// FreeSpaceRange is a length in metres that no modelled link exceeds.
func (r *Rule) FreeSpaceRange(budget float64) float64 {
	return max(Touching, 1000*r.Model.FreeSpaceRange(budget)) * (1 + 1e-6)
}

// Farthest is a length in metres that no modelled link exceeds, between antennas from the
// lowest up to two heights. On flat ground it is shorter than FreeSpaceRange.
func (r *Rule) Farthest(lowest, heightA, heightB, budget float64) float64 {
	if r.Grid != nil || r.Model.GHz < 0.03 {
		return r.FreeSpaceRange(budget)
	}
	// From 30 MHz up, the smooth-earth loss falls with height, but for up to 2 dB where an antenna
	// is low for its wavelength.
	allowance := 2.5
	if r.Model.GHz >= 0.15 && lowest >= 1 {
		allowance = 0.05
	}
	return r.longest(budget+allowance, func(length float64) float64 {
		return r.Model.FreeSpace(length, 0) + r.Model.Sphere(length, heightA, heightB)
	})
}

// longest finds by bisection the metres at which a loss, given for kilometres, takes a budget.
func (r *Rule) longest(budget float64, loss func(length float64) float64) float64 {
	low, high := Touching/1000, r.Model.FreeSpaceRange(budget)
	for high > low*(1+1e-12) {
		middle := math.Sqrt(low * high)
		if loss(middle) <= budget {
			low = middle
		} else {
			high = middle
		}
	}
	return 1000 * low
}
