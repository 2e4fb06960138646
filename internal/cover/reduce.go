package cover

import (
	"context"
	"slices"

	"github.com/relayplan/relayplan/internal/regions"
)

// fewDEFRs limits how many DEFRs of one component are listed.
const fewDEFRs = 4000

// piece is a covering problem that can be solved on its own. Each of its members
// stands for some sensors, which go to the same relay.
type piece struct {
	*system
	sensors [][]int32
}

// reduction is a system cut down to the groups that some best cover has, and
// the pieces that are left to solve.
type reduction struct {
	settled []group
	pieces  []piece
}

// reduce is only worth using if ctx has not ended.
func reduce(ctx context.Context, s *system) *reduction {
	whole, all := piece{s, make([][]int32, len(s.traffic))}, upTo(len(s.traffic))
	for v := range all {
		whole.sensors[v] = all[v : v+1 : v+1]
	}
	r := &reduction{}
	for _, c := range r.fillHosts(ctx, whole).components(ctx) {
		c.normalise()
		if len(c.hosts) == 0 {
			limit := min(fewDEFRs, 200*len(c.traffic))
			if defrs, ok := regions.Feasible(ctx, c.sets, c.traffic, c.capacity, c.sensorLimit(), limit); ok {
				c.system = plainSystem(len(c.traffic), defrs)
				r.pieces = append(r.pieces, r.shrink(ctx, c).components(ctx)...)
				continue
			}
		}
		r.pieces = append(r.pieces, c)
	}
	return r
}

// expand returns g in terms of sensors.
func (p piece) expand(g group) group {
	var sensors []int32
	for _, v := range g.members {
		sensors = append(sensors, p.sensors[v]...)
	}
	return group{g.relay, sensors}
}

// fillHosts settles the fixed relays that have room for all in their range.
func (r *reduction) fillHosts(ctx context.Context, p piece) piece {
	gone, before := make([]bool, len(p.traffic)), len(r.settled)
	for changed := true; changed && ctx.Err() == nil; {
		changed = false
		for _, h := range p.hosts {
			if rest := unmarked(h.members, gone); len(rest) > 0 && p.fits(rest, h.spare) {
				r.settled = append(r.settled, p.expand(group{h.relay, claim(rest, gone)}))
				changed = true
			}
		}
	}
	if len(r.settled) == before {
		return p
	}
	return p.without(ctx, gone)
}

// shrink applies the rules of plain set cover until they have little left to
// give: a member with one region forces it; a member that lies in every region
// of another follows that one; a region inside another is dropped.
func (r *reduction) shrink(ctx context.Context, p piece) piece {
	for ctx.Err() == nil {
		n := len(p.traffic)
		holders, gone := transpose(n, p.sets), make([]bool, n)
		for v, regionsOfV := range holders {
			if !gone[v] && len(regionsOfV) == 1 {
				r.settled = append(r.settled, p.expand(group{newRelay, claim(p.sets[regionsOfV[0]], gone)}))
			}
		}
		for v := 0; v < n && (v%64 != 0 || ctx.Err() == nil); v++ {
			if !gone[v] {
				for _, u := range p.followers(int32(v), holders, gone) {
					p.sensors[v] = append(p.sensors[v], p.sensors[u]...)
				}
			}
		}
		if !slices.Contains(gone, true) || ctx.Err() != nil {
			break
		}
		p = p.without(ctx, gone)
		if n-len(p.traffic) < n/200 || p.large() && n-len(p.traffic) < n/10 {
			break
		}
	}
	return p
}

// followers marks as gone, and lists, the members that lie in every region of v.
func (s *system) followers(v int32, holders [][]int32, gone []bool) (list []int32) {
	own := holders[v]
	for _, u := range s.sets[own[len(own)-1]] {
		if u != v && !gone[u] && regions.Subset(own, holders[u]) {
			list = append(list, u)
			gone[u] = true
		}
	}
	return list
}

// without drops the marked members, and the regions that then lie in others.
func (p piece) without(ctx context.Context, gone []bool) piece {
	q := piece{system: &system{capacity: p.capacity, limit: p.limit, complete: p.complete}}
	place := make([]int32, len(gone))
	for v := range gone {
		if !gone[v] {
			place[v] = q.add(p, v)
		}
	}
	arena := make([]int32, 0, p.size())
	rest := func(set []int32) []int32 {
		start := len(arena)
		for _, v := range set {
			if !gone[v] {
				arena = append(arena, place[v])
			}
		}
		return slices.Clip(arena[start:])
	}
	for _, h := range p.hosts {
		h.members = rest(h.members)
		if len(h.members) > 0 {
			q.hosts = append(q.hosts, h)
		}
	}
	q.sets = make([][]int32, len(p.sets))
	for j, set := range p.sets {
		q.sets[j] = rest(set)
	}
	q.sets = regions.Maximal(ctx, len(q.traffic), q.sets)
	return q
}

// add copies member v of from into p, and returns its number there.
func (p *piece) add(from piece, v int) int32 {
	p.traffic, p.sensors = append(p.traffic, from.traffic[v]), append(p.sensors, from.sensors[v])
	return int32(len(p.traffic) - 1)
}

// components splits p into pieces that share no region and no host. There are
// none if ctx has ended.
func (p piece) components(ctx context.Context) []piece {
	if ctx.Err() != nil {
		return nil
	}
	roots := forest(upTo(len(p.traffic)))
	for _, set := range p.sets {
		roots.join(set)
	}
	for _, h := range p.hosts {
		roots.join(h.members)
	}
	var pieces []piece
	owner, place := make([]int32, len(roots)), make([]int32, len(roots))
	for v := range roots {
		if root := roots.find(int32(v)); int(root) == v {
			owner[v] = int32(len(pieces))
			pieces = append(pieces, piece{system: &system{capacity: p.capacity, limit: p.limit, complete: p.complete}})
		} else {
			owner[v] = owner[root]
		}
		place[v] = pieces[owner[v]].add(p, v)
	}
	if len(pieces) == 1 {
		pieces[0].sets, pieces[0].hosts = p.sets, slices.Clone(p.hosts)
		return pieces
	}
	arena := make([]int32, 0, p.size())
	renumber := func(set []int32) []int32 {
		start := len(arena)
		for _, v := range set {
			arena = append(arena, place[v])
		}
		return slices.Clip(arena[start:])
	}
	for _, set := range p.sets {
		c := pieces[owner[set[0]]]
		c.sets = append(c.sets, renumber(set))
	}
	for _, h := range p.hosts {
		c := pieces[owner[h.members[0]]]
		c.hosts = append(c.hosts, host{h.relay, h.spare, renumber(h.members)})
	}
	return pieces
}

// forest is a union-find structure whose roots are the least of their trees. It
// takes four bytes a sensor, where a graph would take an edge a region member.
type forest []int32

func (f forest) find(v int32) int32 {
	for f[v] != v {
		f[v] = f[f[v]]
		v = f[v]
	}
	return v
}

func (f forest) join(set []int32) {
	root := f.find(set[0])
	for _, v := range set[1:] {
		other := f.find(v)
		f[max(root, other)], root = min(root, other), min(root, other)
	}
}
