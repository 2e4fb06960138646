package bounds

import (
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/links"
	"github.com/relayplan/relayplan/internal/network"
)

// mastRange is how many times farther a mast reaches than any relay that can be added.
const mastRange = 2

// Masts lists the fixed relays whose range is well beyond that of any added relay. They weaken
// the other bounds: bands and cells give every relay the longest range, and the lattice takes
// off the price of a chain of added relays as long as each mast's range.
func Masts(p *network.Problem) (masts []int) {
	kinds, usual := p.Kinds(), addedRange(p)
	for i, f := range p.Fixed {
		if kinds[f.Type].Range > mastRange*usual {
			masts = append(masts, i)
		}
	}
	if len(masts) > mostLongRelays || usual == 0 {
		return nil
	}
	return masts
}

// addedRange is the longest range of any kind that can be added.
func addedRange(p *network.Problem) (longest float64) {
	for _, h := range p.Kinds() {
		if !math.IsInf(h.Price, 1) {
			longest = max(longest, h.Range)
		}
	}
	return longest
}

// MastsAsBases relaxes a problem on open ground with no budget, whose links keep to their ranges.
// Each of its Masts becomes a base, and the sensors that reach one are dropped. Ending every
// route of a plan of p at its first mast gives a plan of the result, with the same added relays.
//
// added has the added relays of a plan of p, as a layout of the result without links or sensors.
func MastsAsBases(p *network.Problem, plan *network.Layout) (relaxed *network.Problem, added *network.Layout) {
	q, masts := *p, Masts(p)
	q.Source, q.SensorLabels, q.Sensors, q.Fixed, q.Types = nil, nil, nil, nil, nil
	q.Bases = slices.Clone(p.Sinks())
	for _, i := range masts {
		q.Bases = append(q.Bases, links.Antenna{At: p.Fixed[i].At})
	}
	for s, wide := range p.Relaxed().Sensors {
		if !slices.ContainsFunc(masts, func(i int) bool { return wide.Holds(p.Fixed[i].At, p.Slack(wide.Radius)) }) {
			q.Sensors = append(q.Sensors, p.Sensors[s])
		}
	}
	inUse := make([]bool, len(p.Types))
	for i, f := range p.Fixed {
		if !slices.Contains(masts, i) {
			q.Fixed = append(q.Fixed, f)
			inUse[f.Type] = true
		}
	}
	kindOf := make([]int, len(p.Types))
	q.Range, q.Capacity = 0, 0
	for k, h := range p.Types {
		if inUse[k] || !math.IsInf(h.Price, 1) {
			kindOf[k] = len(q.Types)
			q.Types = append(q.Types, h)
			q.Range, q.Capacity = max(q.Range, h.Range), max(q.Capacity, h.Capacity)
		}
	}
	added = q.NewLayout()
	for i, f := range q.Fixed {
		q.Fixed[i].Type = kindOf[f.Type]
		added.Types = append(added.Types, kindOf[f.Type])
	}
	for relay := len(p.Fixed); relay < len(plan.Relays); relay++ {
		added.Relays = append(added.Relays, plan.Relays[relay])
		added.Types = append(added.Types, kindOf[p.TypeOf(plan, relay)])
	}
	return &q, added
}
