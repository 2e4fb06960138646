package regions

import (
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/ground"
)

// Along returns the largest sets of discs that share a point of s, once each disc
// is widened by margin.
func (x *Index) Along(s ground.Segment, margin float64) (sets [][]int32) {
	near := x.ranksMeeting(nil, geom.Disc{Centre: s.At(0.5), Radius: 0.501*s.A.Dist(s.B) + margin})
	var events []event
	for _, rank := range near {
		d := x.discs[rank]
		d.Radius += margin
		if from, to, ok := s.Inside(d); ok {
			events = append(events, event{from, x.ids[rank], false}, event{to, x.ids[rank], true})
		}
	}
	slices.SortFunc(events, compareEvents)
	var inside []int32
	for k, e := range events {
		at, _ := slices.BinarySearch(inside, e.slot)
		if !e.leaves {
			inside = slices.Insert(inside, at, e.slot)
			continue
		}
		if !events[k-1].leaves {
			sets = append(sets, slices.Clone(inside))
		}
		inside = slices.Delete(inside, at, at+1)
	}
	return sets
}
