package setcover

import (
	"context"

	"github.com/relayplan/relayplan/internal/cover"
)

// transport is a maximum flow of the sensors' traffic into the open bins of a
// separator. A bin with a fraction of a relay takes at most that fraction of
// each sensor's traffic.
type transport struct {
	*separator
	arcs     []arc
	from, to [][]int32 // the arcs of each sensor, and of each bin
	left     []float64 // each sensor's traffic that has no bin
	spare    []float64 // each bin's room
	// The last search that reached each sensor and bin, and the arc it came by.
	sensorSeen, binSeen, sensorVia, binVia []int32
	search                                 int32
	tolerance                              float64
}

type arc struct {
	sensor, bin int32
	flow, most  float64
}

func newTransport(x *separator) *transport {
	n, m := len(x.Traffic), len(x.bins)
	t := &transport{
		separator: x, from: make([][]int32, n), to: make([][]int32, m), left: make([]float64, n), spare: make([]float64, m),
		sensorSeen: make([]int32, n), binSeen: make([]int32, m), sensorVia: make([]int32, n), binVia: make([]int32, m),
		tolerance: 1e-7 * x.Capacity,
	}
	for j, count := range x.counts {
		t.spare[j] = count * x.room(j)
	}
	for v, bins := range x.open {
		t.left[v] = x.Traffic[v]
		for _, j := range bins {
			a := arc{sensor: int32(v), bin: j, most: x.counts[j] * x.Traffic[v]}
			if x.counts[j] >= 1 {
				a.most = 2 * x.Capacity // never full, so that a bottleneck is all full bins
			}
			t.from[v], t.to[j] = append(t.from[v], int32(len(t.arcs))), append(t.to[j], int32(len(t.arcs)))
			t.arcs = append(t.arcs, a)
		}
	}
	return t
}

// fill sends all the traffic it can, and returns bottlenecks: sets of sensors
// whose bins cannot carry them.
func (t *transport) fill(ctx context.Context) (bottlenecks [][]int32) {
	stuck := make([]bool, len(t.left))
	var queue []int32
	for v := range t.left {
		for sent := true; sent && t.left[v] > t.tolerance && ctx.Err() == nil; {
			queue, sent = t.augment(append(queue[:0], int32(v)))
			if !sent && !stuck[v] {
				cover.Claim(queue, stuck)
				bottlenecks = append(bottlenecks, queue)
				queue = nil
			}
		}
	}
	return bottlenecks
}

// augment searches from the one sensor in queue for a bin with room, and sends
// traffic there. It returns the sensors that it reached.
func (t *transport) augment(queue []int32) (reached []int32, sent bool) {
	t.search++
	t.sensorSeen[queue[0]] = t.search
	for at := 0; at < len(queue); at++ {
		for _, k := range t.from[queue[at]] {
			a := t.arcs[k]
			if t.binSeen[a.bin] == t.search || a.most-a.flow <= t.tolerance {
				continue
			}
			t.binSeen[a.bin], t.binVia[a.bin] = t.search, k
			if t.spare[a.bin] > t.tolerance {
				t.send(queue[0], a.bin)
				return queue, true
			}
			for _, back := range t.to[a.bin] {
				if b := t.arcs[back]; b.flow > t.tolerance && t.sensorSeen[b.sensor] != t.search {
					t.sensorSeen[b.sensor] = t.search
					t.sensorVia[b.sensor] = back
					queue = append(queue, b.sensor)
				}
			}
		}
	}
	return queue, false
}

// send pushes as much as fits along the path that the search found from v to a bin.
func (t *transport) send(v, bin int32) {
	walk := func(forward, backward func(*arc)) {
		for a := &t.arcs[t.binVia[bin]]; ; {
			forward(a)
			if a.sensor == v {
				return
			}
			b := &t.arcs[t.sensorVia[a.sensor]]
			backward(b)
			a = &t.arcs[t.binVia[b.bin]]
		}
	}
	amount := min(t.left[v], t.spare[bin])
	walk(func(a *arc) { amount = min(amount, a.most-a.flow) }, func(a *arc) { amount = min(amount, a.flow) })
	walk(func(a *arc) { a.flow += amount }, func(a *arc) { a.flow -= amount })
	t.left[v] -= amount
	t.spare[bin] -= amount
}

// groups gives each sensor to the bin that takes most of it, and packs each bin
// into its whole count of relays. Sensors that do not fit are left out.
func (t *transport) groups() []group {
	members := make([][]int32, len(t.bins))
	for v, arcs := range t.from {
		best := arc{flow: -1}
		for _, k := range arcs {
			if t.arcs[k].flow > best.flow {
				best = t.arcs[k]
			}
		}
		if best.flow > 0 || best.flow == 0 && t.left[v] <= t.tolerance {
			members[best.bin] = append(members[best.bin], int32(v))
		}
	}
	var groups []group
	for j, set := range members[:len(t.Sets)] {
		packed := t.pack(set)
		for _, bin := range packed[:min(len(packed), int(t.counts[j]))] {
			groups = append(groups, group{Relay: cover.NewRelay, Members: bin})
		}
	}
	none := make([]bool, len(t.Traffic))
	for k, h := range t.Hosts {
		taken, _ := (*cover.System)(t.system).Fitting(members[len(t.Sets)+k], none, h.Spare)
		groups = append(groups, group{Relay: h.Relay, Members: taken})
	}
	return groups
}
