package scenarios

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/relayplan/relayplan/internal/maxflow"
)

const (
	mostRelays = 32
	// A sensor without a relay is left out, or sends straight to a base.
	leftOut, toBase = -1, -2
	// far is the depth of a relay without a route.
	far = math.MaxInt32
)

// choice is one set of relays, and the best use of it so far. Sets have a bit for each relay.
type choice struct {
	*world
	chosen []uint8
	next   [mostRelays]uint32
	// least has the fewest hops from each relay to a base.
	least [mostRelays]int
	// usable has the hosts that each sensor may take, and trial those taken so far.
	usable []uint32
	trial  []int
	loads  [mostRelays]float64
	guests [mostRelays]int

	lost   float64
	assign []int
	depth  [mostRelays]int
}

func (c *choice) relay(i int) *device { return &c.relays[c.chosen[i]] }

// try returns the best use of the relays if that loses less weight than mayLose, or else nil.
// It refuses relays that are cut off, since the set without them is tried too.
func (w *world) try(chosen []uint8, mayLose float64) *choice {
	c := choice{world: w, chosen: chosen, lost: mayLose}
	for i, r := range chosen {
		c.next[i] = c.among(w.sends[r]) &^ (1 << i)
		c.loads[i] = c.relay(i).load
	}
	all := uint32(1)<<len(chosen) - 1
	if c.connected(all, &c.least) != all {
		return nil
	}
	existing, shallow := uint32(1)<<len(w.Relays)-1, uint32(0)
	for i := range chosen {
		if c.least[i] < cmp.Or(w.MaxHops, far) {
			shallow |= 1 << i
		} else if i < len(w.Relays) && c.least[i] > w.MaxHops {
			return nil
		}
	}
	hosts := make([]uint32, len(w.Sensors))
	for s := range hosts {
		hosts[s] = c.among(w.hosts[s])
	}
	for failed := range len(chosen) * w.Survive {
		rest := all &^ (1 << failed)
		alive := c.connected(rest, new([mostRelays]int))
		if existing&rest&^alive != 0 {
			return nil
		}
		for s := range hosts {
			if hosts[s]&alive == 0 {
				hosts[s] = 0
			}
		}
	}
	certain := 0.0
	for s := range hosts {
		hosts[s] &= shallow
		if hosts[s] != 0 || w.direct[s] {
			continue
		}
		certain += w.Sensors[s].Worth()
		if w.Budget == 0 || certain >= mayLose {
			return nil
		}
	}
	c.usable = hosts
	if w.Budget == 0 && !c.roomAtTheBases() {
		return nil
	}
	c.assignNext(0)
	if c.assign == nil {
		return nil
	}
	return new(c)
}

// roomAtTheBases reports whether the relays that reach a base can carry all traffic between them.
func (c *choice) roomAtTheBases() bool {
	room := 0.0
	for i, r := range c.chosen {
		room -= c.relay(i).load
		if c.home[r] {
			room += cmp.Or(c.relay(i).Capacity, math.Inf(1))
		}
	}
	for s, sensor := range c.Sensors {
		if !c.direct[s] {
			room -= sensor.Traffic
		}
	}
	return room > -1e-9
}

// among turns a set of the world's relays into one of the chosen.
func (c *choice) among(set uint64) (chosen uint32) {
	for i, r := range c.chosen {
		chosen |= uint32(set>>r&1) << i
	}
	return chosen
}

// connected returns the relays of a set that have a path to a base within it, and fills in their fewest hops.
func (c *choice) connected(set uint32, hops *[mostRelays]int) (reached uint32) {
	for depth := 1; ; depth++ {
		before := reached
		for rest := set &^ before; rest != 0; rest &= rest - 1 {
			if i := bits.TrailingZeros32(rest); c.home[c.chosen[i]] || c.next[i]&before != 0 {
				reached |= 1 << i
				hops[i] = depth
			}
		}
		if reached == before {
			return reached
		}
	}
}

// assignNext tries every host for the next sensor, and leaving it out.
func (c *choice) assignNext(lost float64) {
	s := len(c.trial)
	if lost >= c.lost || !c.flows(nil, nil) {
		return
	}
	if s == len(c.Sensors) {
		if depth := c.least; c.MaxHops == 0 || c.deepen(&depth, 0) {
			c.lost = lost
			c.assign = slices.Clone(c.trial)
			c.depth = depth
		}
		return
	}
	take := func(host int, lost float64) {
		c.trial = append(c.trial, host)
		c.assignNext(lost)
		c.trial = c.trial[:s]
	}
	if c.direct[s] {
		take(toBase, lost)
		return
	}
	for rest := c.usable[s]; rest != 0; rest &= rest - 1 {
		i := bits.TrailingZeros32(rest)
		if c.guests[i] == cmp.Or(c.relay(i).MaxSensors, far) {
			continue
		}
		before := c.loads[i]
		c.loads[i] += c.Sensors[s].Traffic
		c.guests[i]++
		take(i, lost)
		c.guests[i]--
		c.loads[i] = before
	}
	if c.Budget > 0 {
		take(leftOut, lost+c.Sensors[s].Worth())
	}
}

// deepen tries every depth for the relays from i on. A link must lead to a smaller depth, so
// no route from a relay, however the flow splits, is longer than its depth.
func (c *choice) deepen(depth *[mostRelays]int, i int) bool {
	if i == len(c.chosen) {
		for v := range c.chosen {
			if (v < len(c.Relays) || c.guests[v] > 0) && !c.descends(depth, v) {
				return false
			}
		}
		return c.flows(depth, nil)
	}
	deepest := c.MaxHops - 1
	if i < len(c.Relays) && c.guests[i] == 0 {
		deepest++
	}
	if c.home[c.chosen[i]] {
		deepest = 1
	}
	for d := c.least[i]; d <= max(deepest, c.least[i]); d++ {
		depth[i] = d
		if c.deepen(depth, i+1) {
			return true
		}
	}
	return false
}

// descends reports whether a relay has a route along falling depths.
func (c *choice) descends(depth *[mostRelays]int, v int) bool {
	for rest := c.next[v]; rest != 0; rest &= rest - 1 {
		if to := bits.TrailingZeros32(rest); depth[to] < depth[v] && c.descends(depth, to) {
			return true
		}
	}
	return c.home[c.chosen[v]]
}

// flows reports whether the loads fit the capacities, on links to smaller depths if depth is set.
// If sent is set it receives the flow of each link, with the base after the last relay.
func (c *choice) flows(depth *[mostRelays]int, sent func(from, to int, flow float64)) bool {
	n := len(c.chosen)
	total, tightest := 0.0, math.Inf(1)
	for i := range n {
		capacity := cmp.Or(c.relay(i).Capacity, math.Inf(1))
		if c.loads[i] > capacity {
			return false
		}
		total += c.loads[i]
		tightest = min(tightest, capacity)
	}
	if total <= tightest && sent == nil {
		return true
	}
	// Relay i receives at node i and sends from node n+1+i.
	sink, source := n, 2*n+1
	net := maxflow.New(2*n+2, 1e-12)
	var links [][3]int
	for i := range n {
		net.Add(source, i, c.loads[i])
		net.Add(i, n+1+i, cmp.Or(c.relay(i).Capacity, total))
		if c.home[c.chosen[i]] {
			links = append(links, [3]int{i, sink, net.Add(n+1+i, sink, total)})
			continue
		}
		for rest := c.next[i]; rest != 0; rest &= rest - 1 {
			if to := bits.TrailingZeros32(rest); depth == nil || depth[to] < depth[i] {
				links = append(links, [3]int{i, to, net.Add(n+1+i, to, total)})
			}
		}
	}
	fits := net.Run(source, sink, math.Inf(1)) >= total*(1-1e-9)
	for k := 0; sent != nil && k < len(links); k++ {
		sent(links[k][0], links[k][1], net.Flow(links[k][2]))
	}
	return fits
}
