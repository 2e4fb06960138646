package flow

import (
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
)

// CancelCycles takes away the traffic that goes round in circles, and the links
// that it empties. All of l's links must have a positive flow.
func CancelCycles(l *network.Layout) {
	out := l.OutLinks()
	finished := make([]bool, len(out))
	position := make([]int, len(out)) // one more than a relay's place on the path
	var path []int                    // relays, each left by the first of its out-links
	retreat := func(length int) {
		for ; len(path) > length; path = path[:len(path)-1] {
			position[path[len(path)-1]] = 0
		}
	}
	for root := range out {
		if !finished[root] {
			path, position[root] = append(path, root), 1
		}
		for len(path) > 0 {
			i := path[len(path)-1]
			if len(out[i]) == 0 {
				finished[i] = true
				retreat(len(path) - 1)
				continue
			}
			switch link := l.Links[out[i][0]]; {
			case link.To == network.Base || link.Flow == 0 || finished[link.To]:
				out[i] = out[i][1:]
			case position[link.To] == 0:
				path = append(path, link.To)
				position[link.To] = len(path)
			default:
				cycle, least := path[position[link.To]-1:], link.Flow
				for _, j := range cycle {
					least = min(least, l.Links[out[j][0]].Flow)
				}
				for _, j := range cycle {
					l.Links[out[j][0]].Flow -= least
				}
				retreat(position[link.To])
			}
		}
	}
	l.Links = slices.DeleteFunc(l.Links, func(link network.Link) bool { return link.Flow == 0 })
}

// sourcesOf marks the relays that need a path for their own sake: the fixed
// ones, and those that serve a sensor.
func sourcesOf(p *network.Problem, l *network.Layout) []bool {
	source := make([]bool, len(l.Relays))
	for i := range p.Fixed {
		source[i] = true
	}
	for _, i := range l.Assign {
		source[i] = true
	}
	return source
}

// DropIdle removes the added relays that serve no sensor and lie on the path of
// no relay that does or that is fixed. It gives l new slices.
func DropIdle(p *network.Problem, l *network.Layout) {
	needed, out := sourcesOf(p, l), l.OutLinks()
	var stack []int
	for i := range needed {
		if needed[i] {
			stack = append(stack, i)
		}
	}
	for len(stack) > 0 {
		i := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		for _, k := range out[i] {
			if j := l.Links[k].To; j != network.Base && !needed[j] {
				needed[j], stack = true, append(stack, j)
			}
		}
	}

	renumbered := make([]int, len(needed))
	kept := network.Layout{Relays: make([]geom.Point, 0, len(needed)), Assign: make([]int, len(l.Assign))}
	for i, at := range l.Relays {
		renumbered[i] = len(kept.Relays)
		if needed[i] {
			kept.Relays = append(kept.Relays, at)
			if l.Types != nil {
				kept.Types = append(kept.Types, l.Types[i])
			}
		}
	}
	for s, i := range l.Assign {
		kept.Assign[s] = renumbered[i]
	}
	for _, link := range l.Links {
		if !needed[link.From] {
			continue
		}
		link.From = renumbered[link.From]
		if link.To != network.Base {
			link.To = renumbered[link.To]
		}
		kept.Links = append(kept.Links, link)
	}
	*l = kept
}
