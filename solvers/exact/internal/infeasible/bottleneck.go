package infeasible

import (
	"cmp"
	"fmt"
	"slices"
	"sort"

	"github.com/relayplan/relayplan/internal/limits"
	"github.com/relayplan/relayplan/internal/network"
)

// Bottleneck names a band around the base, one hop wide, whose sites have too little
// room for the traffic that starts beyond it. It returns "" if there is none.
func Bottleneck(frame *network.Frame) string {
	p := frame.Problem.Relaxed()
	if !p.OnSites || !p.Routed() || !p.Capacitated() {
		return ""
	}
	var traffic, relays radial
	for _, s := range p.Sensors {
		traffic = append(traffic, placed{max(0, s.Centre.Norm()-s.Radius), s.Traffic})
	}
	for _, f := range p.Fixed {
		traffic, relays = append(traffic, placed{f.At.Norm(), f.Load}), append(relays, placed{f.At.Norm(), 1})
	}
	traffic.accumulate()
	enough := min(traffic.beyond(-1)/p.Capacity+1, limits.MaxRelays) // keeps the sums of limits exact
	for _, site := range p.Sites {
		relays = append(relays, placed{site.At.Norm(), float64(min(site.Limit, int(enough)+1))})
	}
	relays.accumulate()

	unit := lengthUnit(frame)
	// The first band includes the base's own spot, and each other starts just past a relay.
	for _, inner := range slices.Concat(radial{{distance: -1}}, relays) {
		from := max(0, inner.distance)
		load, room := traffic.beyond(inner.distance), relays.beyond(inner.distance)-relays.beyond(from+p.Range)
		if needed := p.RelaysFor(load); float64(needed) > room && room < enough {
			return fmt.Sprintf("traffic of %.6g must pass between %.6g and %.6g%s from the base, which takes %d relays, and there is room for %.0f; "+
				"add sites there, or raise their limits or the relays' capacity or battery", load, from, from+p.Range, unit, needed, room)
		}
	}
	return ""
}

// placed is an amount at a distance from the base.
type placed struct{ distance, amount float64 }

type radial []placed

// accumulate sorts the amounts by distance, and adds to each all that follow it.
func (r radial) accumulate() {
	slices.SortFunc(r, func(a, b placed) int { return cmp.Compare(a.distance, b.distance) })
	for i := len(r) - 2; i >= 0; i-- {
		r[i].amount += r[i+1].amount
	}
}

// beyond is the accumulated amount that lies farther than distance.
func (r radial) beyond(distance float64) float64 {
	if i := sort.Search(len(r), func(i int) bool { return r[i].distance > distance }); i < len(r) {
		return r[i].amount
	}
	return 0
}
