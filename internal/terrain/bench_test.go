package terrain_test

import (
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/links"
	"github.com/relayplan/relayplan/internal/propagation"
	"github.com/relayplan/relayplan/internal/terrain"
)

// everyPair is the plain evaluation of each pair of a relay and a later node, once, on all cores.
// It visits the rows of every so many nodes, and returns their links to earlier relays.
func everyPair(r *terrain.Rule, nodes []terrain.Node, relays, every int) (rows [][]links.Edge, pairs int) {
	rows = make([][]links.Edge, len(nodes))
	var next atomic.Int64
	var group sync.WaitGroup
	for range runtime.GOMAXPROCS(0) {
		group.Go(func() {
			var scratch propagation.Profile
			for i := every * int(next.Add(1)-1); i < len(nodes); i = every * int(next.Add(1)-1) {
				for j := range min(i, relays) {
					if v := r.Judge(&nodes[i].End, &nodes[j].End, &scratch); v.Links() {
						rows[i] = append(rows[i], links.Edge{To: int32(j), Margin: int16(100 * v.Margin)})
					}
				}
			}
		})
	}
	group.Wait()
	for i := 0; i < len(nodes); i += every {
		pairs += min(i, relays)
	}
	return rows, pairs
}

// compareLinks times a Linker beside everyPair, on relays and then sensors, and fails unless they agree.
func compareLinks(t testing.TB, r *terrain.Rule, nodes []terrain.Node, relays, every int) (quick, plain time.Duration, arcs int) {
	start := time.Now()
	table, err := terrain.NewLinker(r).Links(t.Context(), nodes, relays, 0)
	if err != nil {
		t.Fatal(err)
	}
	quick = time.Since(start)
	want, pairs := everyPair(r, nodes, relays, every)
	all := relays*(relays-1)/2 + relays*(len(nodes)-relays)
	plain = time.Duration(float64(time.Since(start)-quick) * float64(all) / float64(pairs))
	same := func(a, b links.Edge) bool { return a.To == b.To && max(a.Margin-b.Margin, b.Margin-a.Margin) <= 1 }
	for i, row := range slices.Concat(table.Relays, table.Senders) {
		arcs += len(row)
		earlier := slices.DeleteFunc(slices.Clone(row), func(e links.Edge) bool { return int(e.To) > i })
		if i%every == 0 && !slices.EqualFunc(earlier, want[i], same) {
			t.Fatalf("node %d links to %v, want %v", i, earlier, want[i])
		}
	}
	return quick, plain, arcs
}

func benchmarkLinks(b *testing.B, r *terrain.Rule, nodes []terrain.Node, relays, every int) {
	for b.Loop() {
		quick, plain, arcs := compareLinks(b, r, nodes, relays, every)
		b.ReportMetric(quick.Seconds(), "s/linker")
		b.ReportMetric(plain.Seconds(), "s/every-pair")
		b.ReportMetric(plain.Seconds()/quick.Seconds(), "speed-up")
		b.ReportMetric(float64(arcs), "links")
	}
}

func newRule(land terrain.Land, ghz, budget float64) *terrain.Rule {
	return &terrain.Rule{Land: land, Model: new(propagation.Standard(ghz)), RelayBudget: budget, SensorBudget: budget}
}

// nodesAt puts relays of 3 m and then sensors of 2 m, with no limit on range.
func nodesAt(t testing.TB, land *terrain.Land, relays, sensors []geom.Point) (nodes []terrain.Node) {
	for i, at := range slices.Concat(relays, sensors) {
		spot, err := land.Locate(at)
		if err != nil {
			t.Fatal(at, err)
		}
		node := terrain.Node{End: terrain.End{Spot: spot, Height: 3}, Plane: land.Grid.ToCell(at), Reach: math.Inf(1)}
		if i >= len(relays) {
			node.Height = 2
			node.Sensor = true
		}
		nodes = append(nodes, node)
	}
	return nodes
}

// scatter spreads sensors over a whole grid, and lets the scout choose the relays' places.
func scatter(t testing.TB, land *terrain.Land, relays, sensors int) []terrain.Node {
	g, r := land.Grid, rand.New(rand.NewPCG(1, 1))
	scout := terrain.Scout{Grid: g, Place: func(cell geom.Point) (geom.Point, bool) { return g.FromCell(cell), !math.IsNaN(g.At(cell.X, cell.Y)) }}
	var spots []geom.Point
	for len(spots) < sensors {
		cell := geom.Point{X: r.Float64() * float64(g.Cols-1), Y: r.Float64() * float64(g.Rows-1)}
		if at, known := scout.Place(cell); known {
			scout.Devices = append(scout.Devices, cell)
			spots = append(spots, at)
		}
	}
	return nodesAt(t, land, scout.Candidates(t.Context(), relays), spots)
}
