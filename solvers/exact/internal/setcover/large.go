package setcover

import (
	"context"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/relayplan/relayplan/internal/cover"
	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/regions"
)

const (
	// finishPerSensor is about what it takes to turn a search that has ended into a layout.
	finishPerSensor = time.Microsecond
	// sweepsForRegions is about the least time in which a search on all regions pays, in runs of sweepCover.
	sweepsForRegions = 40
)

// sweepCover is a fair cover that is ready long before the regions are. It
// leaves sensors out if it is not finished.
func sweepCover(ctx context.Context, p *network.Problem, index *regions.Index) (groups []group, finished bool) {
	finished = index.SweepCover(ctx, func(region []int32) []int32 {
		taken, room := region[:0], p.Capacity+p.LoadSlack()/2
		for _, v := range region {
			if traffic := p.Sensors[v].Traffic; traffic <= room {
				taken = append(taken, v)
				room -= traffic
			}
		}
		groups = append(groups, group{Relay: cover.NewRelay, Members: taken})
		return taken
	})
	return groups, finished
}

// searchWindows improves the cover of a plain problem with no fixed relays until ctx ends.
// It never holds more regions than those of the windows in hand.
func (d *driver) searchWindows(ctx context.Context) {
	whole := (*system)(cover.LoadsOf(d.p, d.p.Capacity*(1+cover.CapacityTolerance)))
	d.raise(whole.volumeBound())
	random := rand.New(rand.NewPCG(d.opt.Seed, 0))
	for work := 15; ctx.Err() == nil; work *= 4 {
		groups := make([]group, len(d.best))
		for k, r := range d.best {
			groups[k] = r.Group
		}
		windows := whole.tile(groups, windowRelays, random)
		systemOf := func(k int32) *system { return windowSystem(ctx, d.p, windows.windows[k]) }
		d.offer(windows.search(ctx, systemOf, work, d.opt.Threads, random.Uint64()))
	}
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

// solveLarge renumbers the sensors so that neighbours are close in memory, and
// ends the search early enough to finish by ctx's deadline.
func solveLarge(ctx context.Context, p *network.Problem, opt Options) (network.Result, error) {
	if deadline, ok := ctx.Deadline(); ok {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, deadline.Add(-time.Duration(len(p.Sensors))*finishPerSensor))
		defer cancel()
	}
	discs := make([]geom.Disc, len(p.Sensors))
	for v, s := range p.Sensors {
		discs[v] = s.Disc
	}
	order, sorted := regions.ZOrder(discs), *p
	sorted.Sensors = make([]network.Sensor, len(order))
	for k, v := range order {
		sorted.Sensors[k] = p.Sensors[v]
	}
	result, err := solve(ctx, &sorted, opt)
	assign := make([]int, len(order))
	for k, v := range order {
		assign[v] = result.Layout.Assign[k]
	}
	result.Layout.Assign = assign
	return result, err
}
