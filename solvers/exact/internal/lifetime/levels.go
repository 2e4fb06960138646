package lifetime

import (
	"slices"

	"github.com/relayplan/relayplan/internal/network"
)

// lowestLevels counts the hops of each relay's longest route.
func lowestLevels(l *network.Layout) []int {
	order, out := l.Downstream()
	levels := slices.Repeat([]int{1}, len(order))
	for _, i := range slices.Backward(order) {
		for _, k := range out[i] {
			if to := l.Links[k].To; to != network.Base {
				levels[i] = max(levels[i], levels[to]+1)
			}
		}
	}
	return levels
}

// highestLevels raises each relay as far as the hop limit and the links into it allow.
func highestLevels(p *network.Problem, l *network.Layout) []int {
	levels := lowestLevels(l)
	for i := range levels {
		levels[i] = max(levels[i], p.MaxHops-1)
	}
	order, out := l.Downstream()
	for _, i := range order {
		for _, k := range out[i] {
			if to := l.Links[k].To; to != network.Base {
				levels[to] = min(levels[to], levels[i]-1)
			}
		}
	}
	return levels
}

// withinHops reports whether no route from a sensor or a fixed relay is too long.
func withinHops(p *network.Problem, l *network.Layout) bool {
	levels := lowestLevels(l)
	return !slices.ContainsFunc(levels[:len(p.Fixed)], func(level int) bool { return level > p.MaxHops }) &&
		!slices.ContainsFunc(l.Assign, func(relay int) bool { return relay != network.Unserved && levels[relay] >= p.MaxHops })
}
