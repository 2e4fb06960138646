package bounds

import (
	"slices"

	"github.com/relayplan/relayplan/internal/network"
)

// Group is some sensors, and how many added relays any plan has in their range.
type Group struct {
	Sensors []int
	Relays  int
}

// Groups shares out a bound on all covers among the clusters of sensors whose discs
// overlap. As in CoverAndBands, a cluster needs least relays, less those with which
// cover serves the rest. It compares all pairs, so it suits some thousand sensors.
func Groups(p *network.Problem, cover *network.Layout, least int) []Group {
	if !Joinable(p) {
		return nil
	}
	var groups []Group
	taken := make([]bool, len(p.Sensors))
	for first := range p.Sensors {
		if taken[first] {
			continue
		}
		members, inside := []int{first}, make([]bool, len(p.Sensors))
		taken[first], inside[first] = true, true
		for k := 0; k < len(members); k++ {
			a := p.Sensors[members[k]]
			for s, b := range p.Sensors {
				if !taken[s] && a.Holds(b.Centre, b.Radius) {
					members = append(members, s)
					taken[s] = true
					inside[s] = true
				}
			}
		}
		var others []int
		for s, relay := range cover.Assign {
			if !inside[s] {
				others = append(others, relay)
			}
		}
		slices.Sort(others)
		if relays := least - len(slices.Compact(others)); relays > 0 {
			groups = append(groups, Group{members, relays})
		}
	}
	return groups
}
