package placement

import (
	"cmp"
	"context"
	"slices"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/routing"
)

const (
	// trialEffort is for the routing check of a change that can be done without.
	trialEffort = routing.DefaultEffort / 30
	// mostWork limits the trials of one improvement, times the devices in each.
	mostWork = 30_000_000
	// removed is the kind of a relay that is taken away.
	removed = -2
)

// change turns some picks into another kind, or removes them.
type change struct {
	applies func(pick) bool
	kind    int
}

// Spare returns relays that can all go together, those without a path to a base among them, and
// the routing of the rest. minimal says that no other was found that can go as well, after a trial of each.
func (j *Judge) Spare(ctx context.Context, r *Routing) (spare []int, rest *Routing, minimal bool) {
	whole := cmp.Or(j.core, r)
	rest = j.withoutIdle(whole)
	if j.graph == nil && j.pairs(whole.picks) <= mostPairs {
		// Without a graph, only the idle relays are found.
		j.graph, _ = j.newGraph(ctx, whole.picks, nil)
	}
	if j.graph != nil {
		few := j.trial(ctx, j.graph.backbone(whole.picks), rest)
		if few != nil && j.cost(few.picks) < j.cost(rest.picks) {
			rest = j.withoutIdle(few)
		}
		rest, minimal = j.improve(ctx, rest, change{applies: func(pick) bool { return true }, kind: removed})
	}
	spare, _ = j.Stranded(rest)
	return spare, rest, minimal
}

// trial routes the picks with little effort. It returns nil unless they serve as much as r.
func (j *Judge) trial(ctx context.Context, picks []pick, r *Routing) *Routing {
	p := j.Frame.Problem
	next := j.graph.routingOf(picks, j.graph.route(ctx, picks, trialEffort))
	if next == nil || p.Lost(next.Layout) > p.Lost(r.Layout)*(1+1e-12) {
		return nil
	}
	return next
}

// improve makes a change to as many picks as still serve as much, those that carry least first. It tries
// a batch at a time, which doubles after a success and halves after a failure. It reports whether it tried all.
func (j *Judge) improve(ctx context.Context, r *Routing, c change) (*Routing, bool) {
	p := j.Frame.Problem
	trials := cmp.Or(j.Trials, 1+mostWork/(1+len(r.picks)+len(p.Sensors)))
	waiting := lightestFirst(p, r, c.applies)
	inBatch := make([]bool, len(j.relays))
	for size, trial := 1, 0; len(waiting) > 0; trial++ {
		if ctx.Err() != nil || trial >= trials {
			return r, false
		}
		size = min(size, len(waiting))
		clear(inBatch)
		for _, i := range waiting[:size] {
			inBatch[i] = true
		}
		var picks []pick
		for _, pick := range r.picks {
			if inBatch[pick.relay] {
				pick.kind = c.kind
			}
			if pick.kind != removed {
				picks = append(picks, pick)
			}
		}
		next := j.trial(ctx, picks, r)
		if next == nil || c.kind != removed && len(next.picks) < len(picks) {
			if size == 1 {
				waiting = waiting[1:]
			}
			size = max(1, size/2)
			continue
		}
		r, waiting = next, waiting[size:]
		size *= 2
		if c.kind == removed {
			r = j.withoutIdle(r)
			waiting = stillIn(r, waiting, inBatch)
		}
	}
	return r, true
}

// stillIn keeps the relays that a routing has. marks is scratch space.
func stillIn(r *Routing, relays []int, marks []bool) []int {
	clear(marks)
	for _, p := range r.picks {
		marks[p.relay] = true
	}
	return slices.DeleteFunc(relays, func(i int) bool { return !marks[i] })
}

func lightestFirst(p *network.Problem, r *Routing, wanted func(pick) bool) []int {
	work := p.Workloads(r.Layout)[len(p.Fixed):]
	var order []int
	for k, pick := range r.picks {
		if wanted(pick) {
			order = append(order, k)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(work[a], work[b]) })
	for n, k := range order {
		order[n] = r.picks[k].relay
	}
	return order
}

// withoutIdle drops the relays that lie on no route, unless they may be needed to survive a failure.
func (s *Set) withoutIdle(r *Routing) *Routing {
	p, l := s.Frame.Problem, r.Layout
	if p.Survive {
		return r
	}
	used := make([]bool, len(l.Relays))
	for _, host := range l.Assign {
		if host != network.Unserved {
			used[host] = true
		}
	}
	order, out := l.Downstream()
	for _, i := range order {
		used[i] = used[i] || i < len(p.Fixed)
		for _, k := range out[i] {
			if to := l.Links[k].To; used[i] && to != network.Base {
				used[to] = true
			}
		}
	}
	rest, place := &Routing{}, make([]int, len(l.Relays))
	for i := range l.Relays {
		place[i] = min(i, len(p.Fixed)) + len(rest.picks)
		if i >= len(p.Fixed) && used[i] {
			rest.picks = append(rest.picks, r.picks[i-len(p.Fixed)])
		}
	}
	rest.Layout = s.layoutOf(rest.picks)
	for _, host := range l.Assign {
		if host != network.Unserved {
			host = place[host]
		}
		rest.Layout.Assign = append(rest.Layout.Assign, host)
	}
	for _, link := range l.Links {
		if !used[link.From] {
			continue
		}
		link.From = place[link.From]
		if link.To != network.Base {
			link.To = place[link.To]
		}
		rest.Layout.Links = append(rest.Layout.Links, link)
	}
	return rest
}
