package setcover

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/relayplan/relayplan/internal/cover"
	"github.com/relayplan/relayplan/internal/geom"
)

// windowRelays is the most relays of a window.
const windowRelays = 500

// window is some neighbouring relays of a cover. Any other cover of their sensors can
// take their place, whatever happens in the other windows.
type window struct {
	members []int32 // ascending
	groups  []group // in terms of positions in members
}

// tiling is a cover cut into windows.
type tiling struct {
	windows []window
	// windowOf and place give each sensor's window, and its position in that one's members.
	windowOf, place []int32
}

// tile cuts a cover of all of s into windows of up to most relays, along other lines each time.
func (s *system) tile(groups []group, most int, random *rand.Rand) *tiling {
	axis := geom.Polar(1, math.Pi*random.Float64())
	var all []placedGroup
	for _, g := range groups {
		if len(g.Members) > 0 {
			at := s.middle(g.Members)
			all = append(all, placedGroup{g, geom.Point{X: at.X*axis.X + at.Y*axis.Y, Y: at.Y*axis.X - at.X*axis.Y}})
		}
	}
	parts := bisect(nil, all, most, random)
	t := &tiling{make([]window, len(parts)), make([]int32, len(s.Traffic)), make([]int32, len(s.Traffic))}
	for k, part := range parts {
		for _, g := range part {
			for _, v := range g.Members {
				t.windowOf[v] = int32(k)
			}
		}
	}
	for v, k := range t.windowOf {
		t.place[v] = int32(len(t.windows[k].members))
		t.windows[k].members = append(t.windows[k].members, int32(v))
	}
	for k, part := range parts {
		for _, g := range part {
			t.windows[k].groups = append(t.windows[k].groups, renumbered(g.group, t.place))
		}
	}
	return t
}

type placedGroup struct {
	group
	at geom.Point
}

// bisect cuts groups across their longer side, near the middle, until each part is small enough.
func bisect(parts [][]placedGroup, groups []placedGroup, most int, random *rand.Rand) [][]placedGroup {
	if len(groups) <= most {
		return append(parts, groups)
	}
	box := geom.BoxOf()
	for _, g := range groups {
		box = box.Join(geom.Box{Low: g.at, High: g.at})
	}
	if sides := box.High.Sub(box.Low); sides.X > sides.Y {
		slices.SortFunc(groups, func(a, b placedGroup) int { return cmp.Compare(a.at.X, b.at.X) })
	} else {
		slices.SortFunc(groups, func(a, b placedGroup) int { return cmp.Compare(a.at.Y, b.at.Y) })
	}
	at := max(1, int(float64(len(groups))*(0.4+0.2*random.Float64())))
	return bisect(bisect(parts, groups[:at], most, random), groups[at:], most, random)
}

func renumbered(g group, number []int32) group {
	members := make([]int32, len(g.Members))
	for k, v := range g.Members {
		members[k] = number[v]
	}
	return group{Relay: g.Relay, Members: members}
}

// search improves the windows in parallel, with work for each member of a region, and returns
// the whole cover. systemOf states a window's problem. The result does not depend on threads.
func (t *tiling) search(ctx context.Context, systemOf func(k int32) *system, work, threads int, seed uint64) []group {
	// No step fails.
	_ = each(ctx, cover.UpTo(len(t.windows)), threads, func(ctx context.Context, k int32) error {
		w, s := &t.windows[k], systemOf(k)
		w.groups = s.searchWindow(ctx, w.groups, work*s.size(), rand.New(rand.NewPCG(seed, uint64(k))))
		return nil
	})
	var groups []group
	for _, w := range t.windows {
		for _, g := range w.groups {
			groups = append(groups, renumbered(g, w.members))
		}
	}
	return groups
}

// searchWindow returns a cover that is no larger than start.
func (s *system) searchWindow(ctx context.Context, start []group, work int, random *rand.Rand) []group {
	bound := s.volumeBound()
	if s.neverFull() {
		return plainSystem(s.Spots, s.Sets).localSearch(ctx, start, bound, work, random)
	}
	if len(s.Hosts) == 0 && cover.Added(start) > bound {
		// Where few relays are full, the swap search does most of the work better.
		free := plainSystem(s.Spots, s.Sets).localSearch(ctx, start, bound, work/2, random)
		if packed := s.packAll(free); len(packed) < len(start)+len(start)/10 {
			start = fewer(start, s.localSearch(ctx, packed, bound, work, random))
		}
	}
	return s.localSearch(ctx, start, bound, work, random)
}

func fewer(a, b []group) []group {
	if cover.Added(b) < cover.Added(a) {
		return b
	}
	return a
}

// restrictions returns the systemOf a tiling of s. A window has the regions of s that reach
// into it, and the hosts that are among its relays.
func (s *system) restrictions(t *tiling) func(k int32) *system {
	reaching := make([][]int32, len(t.windows))
	for j, set := range s.Sets {
		last := int32(-1)
		for _, v := range set {
			k := t.windowOf[v]
			if k == last {
				continue
			}
			last = k
			if list := reaching[k]; len(list) == 0 || list[len(list)-1] != int32(j) {
				reaching[k] = append(list, int32(j))
			}
		}
	}
	hosts := map[int]host{}
	for _, h := range s.Hosts {
		hosts[h.Relay] = h
	}
	return func(k int32) *system {
		size := 0
		for _, j := range reaching[k] {
			size += len(s.Sets[j])
		}
		arena := make([]int32, 0, size)
		inside := func(set []int32) []int32 {
			first := len(arena)
			for _, v := range set {
				if t.windowOf[v] == k {
					arena = append(arena, t.place[v])
				}
			}
			return slices.Clip(arena[first:])
		}
		sub := &system{Capacity: s.Capacity, Limit: s.Limit, Sets: make([][]int32, len(reaching[k]))}
		for _, v := range t.windows[k].members {
			sub.Traffic = append(sub.Traffic, s.Traffic[v])
			sub.Spots = append(sub.Spots, s.Spots[v])
		}
		for i, j := range reaching[k] {
			sub.Sets[i] = inside(s.Sets[j])
		}
		for _, g := range t.windows[k].groups {
			if h, fixed := hosts[g.Relay]; fixed {
				sub.Hosts = append(sub.Hosts, host{Relay: h.Relay, Spare: h.Spare, Members: inside(h.Members)})
			}
		}
		return sub
	}
}
