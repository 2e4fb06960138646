package model

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"
)

// longestWalks is Floyd and Warshall's algorithm: the hops on a longest walk
// between each pair, or 0 for none. The count is exact where no cycle is in reach.
func longestWalks(g *routeGraph) [][]int {
	hops := make([][]int, len(g.nodes))
	for i := range hops {
		hops[i] = make([]int, len(g.nodes))
		for j := range g.next.of(i) {
			hops[i][j] = 1
		}
	}
	for k := range hops {
		for i := range hops {
			for j := range hops {
				if hops[i][k] > 0 && hops[k][j] > 0 {
					hops[i][j] = min(max(hops[i][j], hops[i][k]+hops[k][j]), len(hops))
				}
			}
		}
	}
	return hops
}

func TestRouteGraphAgreesWithFloydWarshall(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for trial := range 2000 {
		n := 1 + rng.IntN(7)
		g := newRouteGraph(n, 0)
		for range rng.IntN(3 * n) {
			from, to := rng.IntN(n), rng.IntN(n+1)
			if trial%2 == 0 || from < to {
				g.add(from, to)
			}
		}
		hops := longestWalks(g)
		var wantDepth []int32
		var wantCut []int
		for i, row := range hops {
			depth := slices.Max(row)
			for j := range row {
				if row[j] > 0 && hops[j][j] > 0 {
					depth = noDepth
				}
			}
			wantDepth = append(wantDepth, int32(depth))
			if i != g.sink && row[g.sink] == 0 {
				wantCut = append(wantCut, i)
			}
		}
		depth, cut := g.depths(), g.cutOff()
		if !slices.Equal(depth, wantDepth) || !slices.Equal(cut, wantCut) {
			t.Fatalf("trial %d: depths %v and cut off %v, want %v and %v", trial, depth, cut, wantDepth, wantCut)
		}
		i, cyclic := g.onCycle(depth)
		if cyclic != slices.Contains(wantDepth, noDepth) || cyclic && hops[i][i] == 0 {
			t.Fatalf("trial %d: cycle %t through %d", trial, cyclic, i)
		}
	}
}

// chainsPlan has equally long chains of relays, each with one sensor at its far end.
func chainsPlan(chains, length int) *Plan {
	p := &Plan{
		Scenario: &Scenario{Base: &Point{}, Relay: RelaySpec{Range: 1}},
		Status:   Feasible, Added: chains * length,
		FirstPhase: FirstPhase{Count: chains}, SecondPhase: SecondPhase{Count: chains * (length - 1)},
	}
	for range chains {
		id := BaseID
		for k := range length {
			next := id
			id = "r" + strconv.Itoa(len(p.Relays))
			p.Relays = append(p.Relays, Relay{ID: id, At: Point{X: float64(k + 1)}, Role: Second, Workload: 1})
			p.Links = append(p.Links, Link{From: id, To: next, Flow: 1})
		}
		last := &p.Relays[len(p.Relays)-1]
		last.Role = First
		p.Scenario.Sensors = append(p.Scenario.Sensors, Sensor{ID: "s" + id, At: last.At, Range: 1, Traffic: 1})
		p.Assignments = append(p.Assignments, Assignment{Sensor: "s" + id, Relay: id})
	}
	return p
}

func BenchmarkCheckAMillionRelays(b *testing.B) {
	for _, chains := range []int{1, 10_000} {
		b.Run("chains="+strconv.Itoa(chains), func(b *testing.B) {
			p := chainsPlan(chains, 1_000_000/chains)
			for b.Loop() {
				err := Check(p)
				if err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
