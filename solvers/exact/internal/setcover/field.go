package setcover

import (
	"context"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/relayplan/relayplan/internal/cover"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/regions"
)

// This file serves a large plain problem with no fixed relays without ever holding all its regions.

const (
	// sweepsToReduce and sweepsToSearch are about how long it takes, in runs of sweepCover, to list
	// and reduce all regions, and to go on to a good cover and bound where that leaves a vast component.
	sweepsToReduce = 30
	sweepsToSearch = 150
	// boundRelays is the most relays of a window that is bounded on its own.
	boundRelays = 12_000
)

// shortOfTime reports whether searchWindows would do better than a search on all regions.
// swept is the time that sweepCover took.
func (d *driver) shortOfTime(ctx context.Context, swept time.Duration) bool {
	deadline, limited := ctx.Deadline()
	left := time.Until(deadline)
	switch {
	case !limited || d.opt.Iterations > 0 || left > sweepsToSearch*swept:
		return false
	case left < sweepsToReduce*swept:
		return true
	case d.added <= boundRelays:
		return false
	}
	// One window shows whether the reductions would take the field apart.
	windows := d.tile(windowRelays, rand.New(rand.NewPCG(d.opt.Seed, 1))).windows
	sample := windows[len(windows)/2]
	return slices.ContainsFunc(reduce(ctx, windowSystem(ctx, d.p, sample)).pieces, func(p piece) bool { return 2*len(p.Traffic) > len(sample.members) })
}

// tile cuts the best cover into windows of up to most relays.
func (d *driver) tile(most int, random *rand.Rand) *tiling {
	groups := make([]group, len(d.best))
	for k, r := range d.best {
		groups[k] = r.Group
	}
	return (*system)(cover.LoadsOf(d.p, d.p.Capacity)).tile(groups, most, random)
}

// searchWindows improves the cover until ctx ends or patience does, and works on the bound
// after the first pass. index has the relaxed problem's discs, of which no two in lone meet.
func (d *driver) searchWindows(ctx context.Context, index *regions.Index, lone []int32) {
	raise := func(bound int) {
		d.bound = max(d.bound, bound)
		d.report()
	}
	raise((*system)(cover.LoadsOf(d.p, d.p.Capacity*(1+cover.CapacityTolerance))).volumeBound())
	random := rand.New(rand.NewPCG(d.opt.Seed, 0))
	const firstWork = 15
	for work := firstWork; ctx.Err() == nil; work *= 4 {
		windows, before := d.tile(windowRelays, random), d.added
		systemOf := func(k int32) *system { return windowSystem(ctx, d.p, windows.windows[k]) }
		d.offer(windows.search(ctx, systemOf, work, d.opt.Threads, random.Uint64()))
		if work == firstWork && ctx.Err() == nil {
			raise(d.boundOfWindows(ctx, index, lone, d.tile(boundRelays, random)))
		}
		if d.opt.Patience == Brief && float64(before-d.added) <= leastGain*float64(d.added) {
			return
		}
	}
}

// boundOfWindows sums the windows' bounds, ignoring capacity. Each window leaves out the
// sensors that meet one of an earlier window, so that no relay counts twice. A window for
// which there is no time counts its sensors in lone.
func (d *driver) boundOfWindows(ctx context.Context, index *regions.Index, lone []int32, t *tiling) (total int) {
	relaxed := d.p.Relaxed()
	counts := func(v int32) bool {
		k := t.windowOf[v]
		return k == 0 || !slices.ContainsFunc(index.Meeting(cover.DiscOf(relaxed, v)), func(u int32) bool { return t.windowOf[u] < k })
	}
	bounds := make([]int, len(t.windows))
	for _, v := range lone {
		if counts(v) {
			bounds[t.windowOf[v]]++
		}
	}
	// No step fails.
	_ = each(ctx, cover.UpTo(len(t.windows)), d.opt.Threads, func(ctx context.Context, k int32) error {
		part := *relaxed
		part.Sensors = nil
		for i, v := range t.windows[k].members {
			if i%1024 == 0 && ctx.Err() != nil {
				return nil
			}
			if counts(v) {
				part.Sensors = append(part.Sensors, relaxed.Sensors[v])
			}
		}
		s := newSystem(ctx, &part, cover.IndexOf(&part), true, 1)
		if s.Complete && ctx.Err() == nil {
			bounds[k] = max(bounds[k], roundUp(s.dualAscent(ctx, transpose(len(s.Traffic), s.Sets)).value))
		}
		return nil
	})
	for _, bound := range bounds {
		total += bound
	}
	return total
}

// windowSystem finds the regions of a window's sensors. Its relays count as regions too,
// since those found may be a sample.
func windowSystem(ctx context.Context, p *network.Problem, w window) *system {
	part := *p
	part.Sensors = make([]network.Sensor, len(w.members))
	for k, v := range w.members {
		part.Sensors[k] = p.Sensors[v]
	}
	s := planSystem(ctx, &part, 1)
	for _, g := range w.groups {
		s.Sets = append(s.Sets, slices.Sorted(slices.Values(g.Members)))
	}
	return s
}
