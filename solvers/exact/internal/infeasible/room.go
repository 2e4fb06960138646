package infeasible

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/relayplan/relayplan/internal/maxflow"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/sitegraph"
)

const (
	// mostFlowArcs keeps the flow network within about 200 MB.
	mostFlowArcs = 4_000_000
	// mostListed is the most sites or sources that one sentence names.
	mostListed = 8
)

// TooLittleRoom fills every site to its limit, and words a minimum cut if the traffic, or the
// number of sensors, still does not fit. Otherwise it returns "".
func TooLittleRoom(ctx context.Context, frame *network.Frame, g *sitegraph.Graph) string {
	a, p := &audit{frame: frame, g: g}, g.Problem
	if g.Out.Size()+g.Hosts.Size() > mostFlowArcs {
		return ""
	}
	traffic := make([]float64, len(p.Fixed)+len(p.Sensors))
	count := make([]float64, len(traffic))
	for i, f := range p.Fixed {
		traffic[i] = f.Load
	}
	for s := 0; s < len(p.Sensors) && p.Budget == 0; s++ {
		traffic[len(p.Fixed)+s] = p.Sensors[s].Traffic
		count[len(p.Fixed)+s] = 1
	}
	if c := a.minimumCut(ctx, traffic, true, func(h *network.Hardware) float64 { return h.Capacity * (1 + tolerance) }); c != nil {
		return fmt.Sprintf("traffic of %.6g, from %s, must pass %s, where relays can carry at most %.5g; "+
			"add sites there, or raise their limits or the relays' capacity or battery", c.amount, list(c.sources), list(c.places), c.room)
	}
	if c := a.minimumCut(ctx, count, false, func(h *network.Hardware) float64 { return float64(h.MaxSensors) }); c != nil {
		return fmt.Sprintf("%.0f sensors (%s) reach only %s, where relays can serve at most %.0f; "+
			"add sites there, or raise their limits or max_sensors", c.amount, list(c.sources), list(c.places), c.room)
	}
	return ""
}

// cut is a set of places with less room than the amount that must pass them.
type cut struct {
	amount, room    float64
	sources, places []string
}

// minimumCut sends an amount from each fixed relay and then each sensor: to a base if it is
// forwarded, and else to any relay. It returns nil if all fits, or if ctx ends.
func (a *audit) minimumCut(ctx context.Context, amounts []float64, forwarded bool, takes func(*network.Hardware) float64) *cut {
	g, p := a.g, a.g.Problem
	total := 0.0
	for _, amount := range amounts {
		total += amount
	}
	// A place is a fixed relay or a site, with the best of its kinds.
	kinds, rooms := p.Kinds(), make([]float64, len(p.Fixed)+len(p.Sites))
	for v, node := range g.Nodes {
		room := takes(&kinds[node.Kind])
		if node.Site >= 0 {
			room *= float64(p.Sites[node.Site].Limit)
		}
		rooms[a.place(int32(v))] = max(rooms[a.place(int32(v))], min(room, 2*total))
	}
	if !slices.ContainsFunc(rooms, func(room float64) bool { return room < total }) {
		return nil
	}
	// Place k is entered at k and left at exit+k. The sensors and the sink follow.
	exit, sink := len(rooms), 2*len(rooms)+len(p.Sensors)
	net, excess := maxflow.New(sink+1, 1e-12*total), make([]float64, sink+1)
	for k, room := range rooms {
		net.Add(k, exit+k, room)
	}
	for v := range int32(len(g.Nodes)) {
		if g.ToBase[v] || !forwarded {
			net.Add(exit+a.place(v), sink, math.Inf(1))
			continue
		}
		for _, to := range g.Out.Of(v) {
			net.Add(exit+a.place(v), a.place(to), math.Inf(1))
		}
	}
	copy(excess, amounts[:len(p.Fixed)])
	copy(excess[2*exit:], amounts[len(p.Fixed):])
	for s := range p.Sensors {
		for _, v := range g.Hosts.Of(int32(s)) {
			net.Add(2*exit+s, a.place(v), math.Inf(1))
		}
	}
	if !net.Drain(ctx, excess, sink) {
		return nil
	}
	behind, c := net.SourceSide(excess), &cut{}
	for k, room := range rooms {
		if behind[k] && !behind[exit+k] {
			c.room += room
			c.places = append(c.places, a.placeName(k))
		}
	}
	for i, amount := range amounts {
		switch s := i - len(p.Fixed); {
		case amount == 0:
		case s < 0 && behind[i]:
			c.amount += amount
			c.sources = append(c.sources, a.placeName(i))
		case s >= 0 && behind[2*exit+s]:
			c.amount += amount
			c.sources = append(c.sources, fmt.Sprintf("sensor %q", a.sensorID(s)))
		}
	}
	if c.amount <= c.room*(1+1e-9) {
		return nil
	}
	return c
}

// list joins names, and counts those that would make it too long.
func list(names []string) string {
	if len(names) > mostListed {
		names = append(names[:mostListed-1:mostListed-1], fmt.Sprintf("%d more", len(names)-mostListed+1))
	}
	if last := len(names) - 1; last > 0 {
		return strings.Join(names[:last], ", ") + " and " + names[last]
	}
	return strings.Join(names, "")
}
