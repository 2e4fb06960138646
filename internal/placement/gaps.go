package placement

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/routing"
	"github.com/relayplan/relayplan/model"
)

// mostCompared limits the relays among which a sensor's best link on terrain is sought.
const mostCompared = 2000

// device is one end of a hop, with its name and its place in the plane.
type device struct {
	model.End
	name string
	at   geom.Point
}

type devices []device

func (d devices) points() []geom.Point {
	points := make([]geom.Point, len(d))
	for i := range d {
		points[i] = d[i].at
	}
	return points
}

func (d devices) grid(cell float64) *geom.Grid { return geom.NewGrid(cell, d.points()) }

func (s *Set) device(noun, id string, end model.End) device {
	return device{End: end, name: fmt.Sprintf("%s %q", noun, id), at: s.Frame.ToPlane(end.At)}
}

func (s *Set) sensor(k int) device {
	sensor := s.Frame.Scenario.Sensors[s.Frame.Sensors[k]]
	return s.device("sensor", sensor.ID, s.Frame.Rule.Sensor(sensor))
}

// endsOf lists the relays as a routing check numbers them, and then the bases.
func (x *graph) endsOf(picks []pick) (ends devices) {
	for i, existing := range x.Frame.Scenario.Relays {
		ends = append(ends, x.device("relay", existing.ID, x.existingEnd(i)))
	}
	for _, p := range picks {
		ends = append(ends, x.device("relay", x.relays[p.relay].ID, x.end(p)))
	}
	if x.g.Problem.Routed() {
		for _, base := range x.Frame.Rule.Bases() {
			ends = append(ends, x.device("base", base.ID, base))
		}
	}
	return ends
}

// missingHop says by how much a hop fails.
func (s *Set) missingHop(from, to device) string {
	hop := s.Frame.Rule.Hop(from.End, to.End)
	text := fmt.Sprintf("the hop from %s to %s is %s long", from.name, to.name, s.length(hop.Length))
	switch {
	case hop.Measured:
		return text + ", and its measurement or the battery rules it out"
	case s.Frame.Rule.ListedOnly(from.End):
		return text + ", and is not among the measured links"
	case hop.Length > from.Range:
		return fmt.Sprintf("%s, which is %.4g%s over the range of %s", text, hop.Length-from.Range, s.unit(), s.length(from.Range))
	case hop.Margin < 0 && !math.IsInf(hop.Margin, 0):
		return fmt.Sprintf("%s and loses %.1f dB, which is %.3g dB over the budget", text, hop.Loss, -hop.Margin)
	}
	return text + ", and crosses a wall or a void of the raster"
}

// island is relays that are linked to each other, but have no path to a base.
type island struct {
	relays []int
	// remote is its distance to the nearest base.
	remote float64
	// from and to are its shortest missing hop to a relay with a path, a base or a less remote island.
	from, to int
	over     float64
	// gaps counts the missing hops on that way to a base, and widest is the island with the worst.
	gaps   int
	widest *island
	// sensors and fixed are the sources that it cuts off.
	sensors, fixed []int
}

// explainGaps says who is cut off, and which hop is missing.
func (x *graph) explainGaps(picks []pick, r routing.Result) (reasons []string) {
	ends := x.endsOf(picks)
	relays := ends[:len(x.g.Problem.Fixed)+len(picks)]
	nodes := make([]int32, len(x.g.Problem.Fixed))
	for i := range nodes {
		nodes[i] = int32(i)
	}
	nodes = append(nodes, x.nodes(picks)...)
	islands, ofNode := x.findIslands(nodes, slices.Concat(r.Fixed, r.Stranded))
	bridge(islands, ends, len(relays), func(i int) *island { return ofNode[nodes[i]] })
	for _, i := range r.Fixed {
		ofNode[nodes[i]].fixed = append(ofNode[nodes[i]].fixed, i)
	}
	var alone []int
	for _, k := range r.Sensors {
		hosts := x.g.Hosts.Of(int32(k))
		if h := slices.IndexFunc(hosts, func(v int32) bool { return ofNode[v] != nil }); h >= 0 {
			ofNode[hosts[h]].sensors = append(ofNode[hosts[h]].sensors, k)
		} else {
			alone = append(alone, k)
		}
	}
	least := math.Inf(1)
	for _, c := range islands {
		if c.sensors == nil && c.fixed == nil {
			continue
		}
		least = min(least, c.widest.over)
		reason := fmt.Sprintf("cut off: %s; %s", x.sources(c.sensors, c.fixed), x.missingHop(ends[c.widest.from], ends[c.widest.to]))
		if c.gaps > 1 {
			reason += fmt.Sprintf(", the widest of %d gaps on the way to a base", c.gaps)
		}
		reasons = append(reasons, reason)
	}
	reasons = shortened(reasons)
	points := relays.points()
	tree := treeOf(points)
	for n, k := range alone {
		if n == mostReasons || len(relays) == 0 {
			reasons = append(reasons, "cut off, with no relay in reach: "+x.sources(alone[n:], nil))
			break
		}
		from := x.sensor(k)
		i, distance := nearest(tree, points, from.at)
		least = min(least, distance-from.Range)
		reasons = append(reasons, fmt.Sprintf("cut off: %s reaches no relay; %s", from.name, x.missingHop(from, x.bestHost(from, relays, max(i, 0)))))
	}
	if least > 0 && least <= x.mayBeRounding() {
		reasons = append(reasons, x.roundingAdvice())
	}
	return reasons
}

// bestHost is the nearest relay or, on terrain, the one with the least loss.
func (s *Set) bestHost(from device, relays devices, nearest int) device {
	best := relays[nearest]
	if s.Frame.Scenario.Propagation == nil || len(relays) > mostCompared {
		return best
	}
	most := math.Inf(-1)
	for _, to := range relays {
		if hop := s.Frame.Rule.Hop(from.End, to.End); hop.Margin < 0 && hop.Margin > most && hop.Length <= from.Range {
			best, most = to, hop.Margin
		}
	}
	return best
}

// findIslands groups the relays without a path by their links, in either direction.
func (x *graph) findIslands(nodes []int32, dead []int) (islands []*island, ofNode map[int32]*island) {
	on := map[int32][]int{}
	for _, i := range dead {
		on[nodes[i]] = append(on[nodes[i]], i)
	}
	ofNode = map[int32]*island{}
	for _, start := range slices.Sorted(maps.Keys(on)) {
		if ofNode[start] != nil {
			continue
		}
		c := &island{remote: math.Inf(1), over: math.Inf(1)}
		islands = append(islands, c)
		ofNode[start] = c
		for queue := []int32{start}; len(queue) > 0; queue = queue[1:] {
			c.relays = append(c.relays, on[queue[0]]...)
			for _, v := range slices.Concat(x.g.Out.Of(queue[0]), x.g.In.Of(queue[0])) {
				if on[v] != nil && ofNode[v] == nil {
					ofNode[v] = c
					queue = append(queue, v)
				}
			}
		}
	}
	return islands, ofNode
}

// bridge finds each island's missing hop, and sorts them from the bases outward. The bases follow the relays in ends.
func bridge(islands []*island, ends devices, relays int, islandOf func(relay int) *island) {
	for _, c := range islands {
		for _, i := range c.relays {
			for _, base := range ends[relays:] {
				c.remote = min(c.remote, base.at.Dist(ends[i].at))
			}
		}
	}
	slices.SortStableFunc(islands, func(a, b *island) int { return cmp.Compare(a.remote, b.remote) })
	points := ends.points()
	tree := treeOf(points)
	for _, c := range slices.Backward(islands) {
		for _, i := range c.relays {
			tree.Remove(i)
		}
		for n, i := range c.relays {
			to, over := nearest(tree, points, points[i])
			if !math.IsInf(ends[i].Range, 1) {
				over -= ends[i].Range
			}
			if to < 0 { // too far for a squared distance
				to = relays
			}
			if n == 0 || over < c.over {
				c.from, c.to, c.over = i, to, over
			}
		}
	}
	for _, c := range islands {
		c.gaps = 1
		c.widest = c
		if c.to < relays && islandOf(c.to) != nil {
			next := islandOf(c.to)
			c.gaps += next.gaps
			if next.widest.over > c.over {
				c.widest = next.widest
			}
		}
	}
}
