package infeasible

import (
	"fmt"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/links"
)

// To word the gaps, up to mostCompared pairs have their distance measured, and mostExplained their path loss.
const mostCompared, mostExplained = 200_000_000, 100_000

func (a *audit) sensorID(s int) string { return a.frame.Scenario.Sensors[a.frame.Sensors[s]].ID }

// place numbers the fixed relays, and then the sites.
func (a *audit) place(v int32) int {
	if site := a.g.Nodes[v].Site; site >= 0 {
		return len(a.g.Problem.Fixed) + int(site)
	}
	return int(v)
}

func (a *audit) placeName(place int) string {
	p := a.g.Problem
	if place < len(p.Fixed) {
		return fmt.Sprintf("relay %q", a.frame.Scenario.Relays[place].ID)
	}
	site := p.Sites[place-len(p.Fixed)]
	if site.ID != "" {
		return fmt.Sprintf("site %q", site.ID)
	}
	return "the site at " + position(a.frame, site.At)
}

func (a *audit) at(v int32) geom.Point { return a.g.Links.Relays[a.g.Nodes[v].Place].At }

// singlePoint words a node through which all paths pass.
func (a *audit) singlePoint(v int32) string {
	cause := "every path from " + subject + " to a base passes " + a.placeName(a.place(v))
	if a.g.Nodes[v].Site < 0 {
		return cause + "; add a site that offers a way round"
	}
	return cause + ", which holds one relay; raise its limit, or add a site that offers a way round"
}

// noHost words a sensor that no relay can serve.
func (a *audit) noHost(s int) string {
	g, sensor := a.g, a.g.Problem.Sensors[s]
	if len(g.Hosts.Of(int32(s))) > 0 {
		return fmt.Sprintf("no relay within reach of "+subject+" has the capacity for traffic of %.6g", sensor.Traffic)
	}
	if len(g.Nodes) == 0 && len(a.frame.Scenario.Sites) == 0 {
		return "there is no site and no existing relay to serve " + subject
	}
	if len(g.Nodes) == 0 {
		return "every site lies in a keep-out area"
	}
	a.compared += len(g.Nodes)
	if a.compared > mostCompared {
		return "no place for a relay is within reach of " + subject
	}
	if clause := a.bestLink(g.Links.Senders[s], true, g.Links.Relays); clause != "" {
		return "no place for a relay links to " + subject + "; " + clause
	}
	nearest, least := int32(0), math.Inf(1)
	for v := range int32(len(g.Nodes)) {
		if d := a.at(v).Dist2(sensor.Centre); d < least {
			nearest, least = v, d
		}
	}
	cause := fmt.Sprintf("the nearest place for a relay, %s, is %.6g%s away", a.placeName(a.place(nearest)), math.Sqrt(least), lengthUnit(a.frame))
	if g.Problem.Source != nil {
		return "nothing links to " + subject + "; " + cause
	}
	return fmt.Sprintf("%s, beyond the sensor range of %.6g%s", cause, a.frame.Scenario.Sensors[a.frame.Sensors[s]].Range, lengthUnit(a.frame))
}

// gap words nodes that have no path to a base, by the shortest hop that would give them one.
func (a *audit) gap(starts []int32) string {
	g := a.g
	if cause, known := a.gaps[starts[0]]; known {
		return cause
	}
	island, seen := []int32{starts[0]}, map[int32]bool{starts[0]: true}
	for head := 0; head < len(island); head++ {
		for _, v := range g.Out.Of(island[head]) {
			if !seen[v] {
				seen[v] = true
				island = append(island, v)
			}
		}
	}
	cause := "no chain of links leads from " + subject + " to a base"
	a.compared += len(island) * len(g.Nodes)
	if a.compared <= mostCompared {
		from, to, length := a.shortestHop(island)
		cause += fmt.Sprintf("; the shortest missing link is %.6g%s, from %s to %s", length, lengthUnit(a.frame), a.placeName(a.place(from)), to)
		if clause := a.bestLink(g.Links.Relays[g.Nodes[from].Place], false, a.linkedAntennas()); clause != "" {
			cause += "; from there, " + clause
		}
	}
	// Those that reach the first node have the same words.
	for back := []int32{starts[0]}; len(back) > 0; back = back[1:] {
		a.gaps[back[0]] = cause
		for _, v := range g.In.Of(back[0]) {
			if seen[v] {
				seen[v] = false
				back = append(back, v)
			}
		}
	}
	return cause
}

// bestLink has the link source say what a sender lacks, or is "".
func (a *audit) bestLink(from links.Antenna, sensor bool, to []links.Antenna) string {
	explainer, ok := a.g.Problem.Source.(links.Explainer)
	if !ok || a.explained > mostExplained {
		return ""
	}
	a.explained += len(to)
	_, clause := explainer.BestLink(from, sensor, to)
	return clause
}

// linkedAntennas lists the bases, and the places that have a path to one.
func (a *audit) linkedAntennas() []links.Antenna {
	linked := slices.Clone(a.g.Links.Bases)
	for v, node := range a.g.Nodes {
		if a.depth[v] > 0 {
			linked = append(linked, a.g.Links.Relays[node.Place])
		}
	}
	return linked
}

// shortestHop finds the shortest hop from one of the nodes to a base, or to a node with a path to one.
func (a *audit) shortestHop(island []int32) (from int32, to string, length float64) {
	least, end := math.Inf(1), int32(-1)
	for _, u := range island {
		for _, base := range a.g.Links.Bases {
			if d := a.at(u).Dist2(base.At); d < least {
				from, least, end = u, d, -1
				to = "the base at " + position(a.frame, base.At)
			}
		}
		for v, depth := range a.depth {
			if d := a.at(u).Dist2(a.at(int32(v))); depth > 0 && d < least && a.place(u) != a.place(int32(v)) {
				from, least, end = u, d, int32(v)
			}
		}
	}
	if end >= 0 {
		to = a.placeName(a.place(end))
	}
	return from, to, math.Sqrt(least)
}
