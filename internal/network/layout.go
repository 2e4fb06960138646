package network

import (
	"cmp"
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
)

const (
	// Base is the Link.To of a hop to a base. With several it is their super-sink, and
	// the plan names the nearest that the relay reaches, as links.Graph.Home does.
	Base = -1
	// Unserved is the Assign of a sensor that a budget leaves out.
	Unserved = -2
)

// Layout is an answer to a Problem. A cover, the answer to the first phase
// alone, is a Layout without links.
type Layout struct {
	// Relays are the problem's fixed relays, in order, then the added ones.
	Relays []geom.Point
	// Types gives each relay's index among the problem's Types. It is nil if all added
	// relays have the first. Read it through Problem.TypeOf.
	Types []int
	// Assign gives each sensor's relay.
	Assign []int
	// Links form no cycle and give every relay a path to the base, if need be
	// with no flow.
	Links []Link
}

// Link carries traffic between two relays of a Layout, or to Base.
type Link struct {
	From, To int
	Flow     float64
}

// Result is what a method found and what it proved.
type Result struct {
	// Layout is the best answer found. It is nil in a report of a bound alone.
	Layout *Layout
	// Bound is a proved lower bound on the relays added by any answer.
	Bound int
	// Cost is a proved lower bound on their price, or zero.
	Cost float64
}

// NewLayout returns a layout that holds only the fixed relays.
func (p *Problem) NewLayout() *Layout {
	l := &Layout{Relays: make([]geom.Point, len(p.Fixed))}
	for i, f := range p.Fixed {
		l.Relays[i] = f.At
	}
	return l
}

// Added counts the relays of l that are not fixed.
func (p *Problem) Added(l *Layout) int { return len(l.Relays) - len(p.Fixed) }

// Loads gives the traffic that starts at each relay of l: its own and its sensors'.
func (p *Problem) Loads(l *Layout) []float64 {
	loads := make([]float64, len(l.Relays))
	for i, f := range p.Fixed {
		loads[i] = f.Load
	}
	for s, relay := range l.Assign {
		if relay != Unserved {
			loads[relay] += p.Sensors[s].Traffic
		}
	}
	return loads
}

// Workloads gives all that each relay of l sends.
func (p *Problem) Workloads(l *Layout) []float64 {
	work := p.Loads(l)
	for _, link := range l.Links {
		if link.To != Base {
			work[link.To] += link.Flow
		}
	}
	return work
}

// MergeLinks sorts the links and sums those that join the same two relays.
func (l *Layout) MergeLinks() {
	slices.SortFunc(l.Links, func(a, b Link) int { return cmp.Or(a.From-b.From, a.To-b.To, cmp.Compare(a.Flow, b.Flow)) })
	merged := l.Links[:0]
	for _, link := range l.Links {
		if n := len(merged) - 1; n >= 0 && merged[n].From == link.From && merged[n].To == link.To {
			merged[n].Flow += link.Flow
		} else {
			merged = append(merged, link)
		}
	}
	l.Links = merged
}

// ServingFirst returns a copy of l in which the added relays that serve sensors
// follow the fixed ones, and how many relays are fixed or serve.
func (p *Problem) ServingFirst(l *Layout) (*Layout, int) {
	early := make([]bool, len(l.Relays))
	for i := range p.Fixed {
		early[i] = true
	}
	for _, relay := range l.Assign {
		if relay != Unserved {
			early[relay] = true
		}
	}
	out := &Layout{Relays: make([]geom.Point, 0, len(l.Relays)), Assign: slices.Clone(l.Assign), Links: slices.Clone(l.Links)}
	place, serving := make([]int, len(l.Relays)), 0
	for _, group := range []bool{true, false} {
		serving = len(out.Relays)
		for i, at := range l.Relays {
			if early[i] == group {
				place[i], out.Relays = len(out.Relays), append(out.Relays, at)
				if l.Types != nil {
					out.Types = append(out.Types, l.Types[i])
				}
			}
		}
	}
	for s, relay := range out.Assign {
		if relay != Unserved {
			out.Assign[s] = place[relay]
		}
	}
	for k := range out.Links {
		link := &out.Links[k]
		link.From = place[link.From]
		if link.To != Base {
			link.To = place[link.To]
		}
	}
	return out, serving
}

// Overfull reports whether l puts more relays on one of p's sites than its limit.
func (p *Problem) Overfull(l *Layout) bool {
	standing := map[geom.Point]int{}
	for _, at := range l.Relays[len(p.Fixed):] {
		standing[at]++
	}
	for _, site := range p.Sites {
		if standing[site.At] > site.Limit {
			return true
		}
	}
	return false
}
