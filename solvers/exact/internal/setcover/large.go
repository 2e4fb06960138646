package setcover

import (
	"context"
	"time"

	"github.com/relayplan/relayplan/internal/cover"
	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/regions"
)

const (
	// finishPerSensor is about what it takes to turn a search that has ended into a layout.
	finishPerSensor = time.Microsecond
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
