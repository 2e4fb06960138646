// Package network is the planar form of a scenario, in which all planners
// work, and the one type of answer that they give.
package network

import (
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/ground"
	"github.com/relayplan/relayplan/internal/links"
)

// Problem is a valid scenario, moved to the plane. If it has a second phase, its first
// base is at the origin. Planners never change it.
//
// A field that changes what a plan is needs an entry in the table of Features.
//
// Plans are built with the ranges as they stand. Lower bounds must be taken
// from the Relaxed problem, which allows for rounding and projection.
type Problem struct {
	// Range and Capacity are the relays'; either may be +Inf. With Types they are the
	// greatest of any type, so that bounds which read only them stay valid.
	Range, Capacity float64
	// Types is nil if the relays are uniform: see Kinds.
	Types []Hardware
	// Priced says that the objective is the cost, not the number of relays. It comes with Types.
	Priced bool
	// OnSites says that added relays stand exactly on Sites, of which no two share a
	// spot. Otherwise they stand wherever Zones allows.
	OnSites bool
	Sites   []Site
	Zones   *ground.Zones
	// Bases may be nil for one base at the origin: see Sinks.
	Bases []links.Antenna
	// Source decides which pairs in range link, and which link out of range. It is nil for discs.
	Source links.Source
	// SensorLabels are what a Source needs to know of each sensor.
	SensorLabels []Label
	// MaxHops, if positive, limits the hops from a sensor or a fixed relay to a base.
	MaxHops int
	// Survive asks that every source keep a path to a base whichever one relay fails.
	Survive bool
	// Budget, if positive, limits the cost. Sensors may then be left Unserved.
	Budget float64
	// Weights has what serving each sensor is worth. It is set with a Budget.
	Weights []float64
	// Sensors leaves out those that send straight to a base, and under a budget those that
	// model.LinkRule.Unservable lists.
	Sensors []Sensor
	Fixed   []Fixed
	// Noise is the rounding error of the given coordinates, as a length.
	Noise float64
	// Stretch and Margin widen a range r to r·(1+Stretch) + Margin, which no
	// link of any plan that the checker accepts exceeds.
	Stretch, Margin float64
	// InRange, if set, says whether the checker accepts a hop between two points for a
	// range of this problem. It settles the hops that lie between that range and the Relaxed one.
	InRange func(from, to geom.Point, reach float64) bool

	// WithSites sets siteAt, and the least and greatest of the sites' prices.
	siteAt     map[geom.Point]int
	sitePrices [2]float64
}

// Site is a place for added relays.
type Site = ground.Site

// Label is a device's id in the scenario, and its antenna's height above the ground.
type Label struct {
	ID     string
	Height float64
}

// Sensor is a source of traffic. Its disc holds the places for its relay.
type Sensor struct {
	geom.Disc
	Traffic float64
}

// Fixed is a relay that is already placed, with the traffic that starts at it.
type Fixed struct {
	At   geom.Point
	Load float64
	// Type is its index among the problem's Types, if it has them.
	Type int
	Label
}

const (
	// rangeTolerance and loadTolerance absorb rounding in the planners. Both are
	// well inside what the checker allows.
	rangeTolerance = 2e-10
	loadTolerance  = 1e-9
	// boundTolerance is the share of a relay's capacity that bounds give away.
	boundTolerance = 1e-6
)

// Routed reports whether the problem has a second phase.
func (p *Problem) Routed() bool { return !math.IsInf(p.Range, 1) }

// Capacitated reports whether relays have a limited capacity.
func (p *Problem) Capacitated() bool { return !math.IsInf(p.Capacity, 1) }

// TotalTraffic is all that starts at the fixed relays and the sensors.
func (p *Problem) TotalTraffic() (total float64) {
	for _, f := range p.Fixed {
		total += f.Load
	}
	for _, s := range p.Sensors {
		total += s.Traffic
	}
	return total
}

// Slack is how far a planner may let a link of range r overshoot.
func (p *Problem) Slack(r float64) float64 { return rangeTolerance*r + p.Noise }

// Reach is the longest hop between relays that a planner may accept.
func (p *Problem) Reach() float64 { return p.Range + p.Slack(p.Range) }

// LoadSlack is how far a planner may let a workload overshoot the capacity.
func (p *Problem) LoadSlack() float64 {
	if !p.Capacitated() {
		return 0
	}
	return loadTolerance * p.Capacity
}

// RelaysFor is the fewest relays that can carry load between them, rounded in
// a bound's favour. It is zero when the capacity is unlimited.
func (p *Problem) RelaysFor(load float64) int {
	return max(0, int(math.Ceil(load/p.Capacity*(1-boundTolerance)-boundTolerance)))
}

// Relaxed returns the problem with every range widened, so that each plan of
// the original scenario is a plan of the result with no tolerance at all.
func (p *Problem) Relaxed() *Problem {
	q := *p
	q.Stretch, q.Margin, q.InRange = 0, 0, nil
	q.Range = p.Range*(1+p.Stretch) + p.Margin
	q.Types = slices.Clone(p.Types)
	for i := range q.Types {
		h := &q.Types[i]
		h.Range, h.Unit = h.Range*(1+p.Stretch)+p.Margin, h.Unit*(1+p.Stretch)
	}
	q.Sensors = slices.Clone(p.Sensors)
	for i := range q.Sensors {
		q.Sensors[i].Radius = q.Sensors[i].Radius*(1+p.Stretch) + p.Margin
	}
	return &q
}

// SecondPhase returns the problem that is left once cover's relays stand and
// serve their sensors: it has no sensors, and cover's relays are fixed. Its
// layouts become layouts of p when given cover's Assign. It does not take cover's
// relays off the sites' limits.
func (p *Problem) SecondPhase(cover *Layout) *Problem {
	q := *p
	q.Sensors, q.SensorLabels, q.Weights = nil, nil, nil
	q.Fixed = make([]Fixed, len(cover.Relays))
	for i, load := range p.Loads(cover) {
		q.Fixed[i] = Fixed{At: cover.Relays[i], Load: load, Type: p.TypeOf(cover, i)}
	}
	if p.Source != nil {
		for i, antenna := range p.Antennas(cover) {
			q.Fixed[i].Label = Label{ID: antenna.ID, Height: antenna.Height}
		}
	}
	return &q
}

// Hull is the convex hull of a routed problem's given points and the bases. Some
// optimal plan lies within it, since clamping a plan to it lengthens no link and
// moves no relay into a zone.
func (p *Problem) Hull() geom.Hull {
	points := make([]geom.Point, 1, 1+len(p.Fixed)+len(p.Sensors))
	for _, base := range p.Bases {
		points = append(points, base.At)
	}
	for _, f := range p.Fixed {
		points = append(points, f.At)
	}
	for _, s := range p.Sensors {
		points = append(points, s.Centre)
	}
	for _, site := range p.Sites {
		points = append(points, site.At)
	}
	if p.Zones != nil {
		for _, zone := range p.Zones.All {
			points = append(points, zone.Outer...)
		}
	}
	return geom.NewHull(points)
}
