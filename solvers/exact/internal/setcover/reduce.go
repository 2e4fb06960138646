package setcover

import (
	"context"
	"slices"

	"github.com/relayplan/relayplan/internal/cover"
	"github.com/relayplan/relayplan/internal/regions"
)

// fewDEFRs limits how many DEFRs of one component are listed.
const fewDEFRs = 4000

// vastMembers is the size of a system above which a pass of the rules takes seconds, and must promise to pay.
const vastMembers = 10_000_000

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
	whole, all := piece{s, make([][]int32, len(s.Traffic))}, cover.UpTo(len(s.Traffic))
	for v := range all {
		whole.sensors[v] = all[v : v+1 : v+1]
	}
	r := &reduction{}
	for _, c := range r.fillHosts(ctx, whole).components(ctx) {
		c.normalise()
		if len(c.Hosts) == 0 {
			limit := min(fewDEFRs, 200*len(c.Traffic))
			if defrs, ok := regions.Feasible(ctx, c.Sets, c.Traffic, c.Capacity, c.sensorLimit(), limit); ok {
				c.system = plainSystem(c.Spots, defrs)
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
	for _, v := range g.Members {
		sensors = append(sensors, p.sensors[v]...)
	}
	return group{Relay: g.Relay, Members: sensors}
}

// fillHosts settles the fixed relays that have room for all in their range.
func (r *reduction) fillHosts(ctx context.Context, p piece) piece {
	gone, before := make([]bool, len(p.Traffic)), len(r.settled)
	for changed := true; changed && ctx.Err() == nil; {
		changed = false
		for _, h := range p.Hosts {
			if rest := cover.Unmarked(h.Members, gone); len(rest) > 0 && p.fits(rest, h.Spare) {
				r.settled = append(r.settled, p.expand(group{Relay: h.Relay, Members: cover.Claim(rest, gone)}))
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
		n := len(p.Traffic)
		holders, gone := transpose(n, p.Sets), make([]bool, n)
		if p.size() > vastMembers && !p.manyFollow(holders) {
			break
		}
		for v, regionsOfV := range holders {
			if !gone[v] && len(regionsOfV) == 1 {
				r.settled = append(r.settled, p.expand(group{Relay: cover.NewRelay, Members: cover.Claim(p.Sets[regionsOfV[0]], gone)}))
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
		if n-len(p.Traffic) < n/200 || p.large() && n-len(p.Traffic) < n/10 {
			break
		}
	}
	return p
}

// manyFollow reports whether a sample of the members has a fifth as many followers.
func (s *system) manyFollow(holders [][]int32) bool {
	const stride = 61
	gone, count := make([]bool, len(holders)), 0
	for v := 0; v < len(holders); v += stride {
		count += len(s.followers(int32(v), holders, gone))
	}
	return 5*count*stride >= len(holders)
}

// followers marks as gone, and lists, the members that lie in every region of v.
func (s *system) followers(v int32, holders [][]int32, gone []bool) (list []int32) {
	own := holders[v]
	for _, u := range s.Sets[own[len(own)-1]] {
		if u != v && !gone[u] && regions.Subset(own, holders[u]) {
			list = append(list, u)
			gone[u] = true
		}
	}
	return list
}

// without drops the marked members, and the regions that then lie in others.
func (p piece) without(ctx context.Context, gone []bool) piece {
	q := piece{system: &system{Capacity: p.Capacity, Limit: p.Limit, Complete: p.Complete}}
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
	for _, h := range p.Hosts {
		h.Members = rest(h.Members)
		if len(h.Members) > 0 {
			q.Hosts = append(q.Hosts, h)
		}
	}
	q.Sets = make([][]int32, len(p.Sets))
	for j, set := range p.Sets {
		q.Sets[j] = rest(set)
	}
	q.Sets = regions.Maximal(ctx, len(q.Traffic), q.Sets)
	return q
}

// add copies member v of from into p, and returns its number there.
func (p *piece) add(from piece, v int) int32 {
	p.Traffic = append(p.Traffic, from.Traffic[v])
	p.Spots = append(p.Spots, from.Spots[v])
	p.sensors = append(p.sensors, from.sensors[v])
	return int32(len(p.Traffic) - 1)
}

// components splits p into pieces that share no region and no host. There are
// none if ctx has ended.
func (p piece) components(ctx context.Context) []piece {
	if ctx.Err() != nil {
		return nil
	}
	roots := forest(cover.UpTo(len(p.Traffic)))
	for _, set := range p.Sets {
		roots.join(set)
	}
	for _, h := range p.Hosts {
		roots.join(h.Members)
	}
	var pieces []piece
	owner, place := make([]int32, len(roots)), make([]int32, len(roots))
	for v := range roots {
		if root := roots.find(int32(v)); int(root) == v {
			owner[v] = int32(len(pieces))
			pieces = append(pieces, piece{system: &system{Capacity: p.Capacity, Limit: p.Limit, Complete: p.Complete}})
		} else {
			owner[v] = owner[root]
		}
		place[v] = pieces[owner[v]].add(p, v)
	}
	if len(pieces) == 1 {
		pieces[0].Sets, pieces[0].Hosts = p.Sets, slices.Clone(p.Hosts)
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
	for _, set := range p.Sets {
		c := pieces[owner[set[0]]]
		c.Sets = append(c.Sets, renumber(set))
	}
	for _, h := range p.Hosts {
		c := pieces[owner[h.Members[0]]]
		c.Hosts = append(c.Hosts, host{Relay: h.Relay, Spare: h.Spare, Members: renumber(h.Members)})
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
