package survival

import (
	"iter"
	"math/rand/v2"
	"slices"
	"testing"
)

// reaches reports whether a path leads from v to the sink past the barred relays.
func reaches(links [][]int, v int, barred ...int) bool {
	seen := make([]bool, len(links)+1)
	for _, b := range barred {
		seen[b] = true
	}
	var walk func(int) bool
	walk = func(v int) bool {
		if seen[v] {
			return false
		}
		seen[v] = true
		return v == len(links) || slices.ContainsFunc(links[v], walk)
	}
	return walk(v)
}

// randomNetwork has routes to earlier relays, and other links mostly between near ones. Some
// relays list a link many times before their last, so that only a later round finds it.
func randomNetwork(rng *rand.Rand) (route []int32, links [][]int) {
	n := 2 + rng.IntN(14)
	for v := range n {
		next := v - 1 - rng.IntN(2)
		if next < 0 {
			next = n
		}
		list := []int{next}
		for range rng.IntN(3) {
			list = append(list, slices.Repeat([]int{min(n, max(0, v+rng.IntN(9)-4))}, []int{1, 1, 10, 70}[rng.IntN(4)])...)
		}
		route = append(route, int32(next))
		links = append(links, list)
	}
	return route, links
}

func TestNetworkAgreesWithFailingEachRelay(t *testing.T) {
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 1))
		route, links := randomNetwork(rng)
		n := len(route)
		net := New(route, func(v int) iter.Seq[int] { return slices.Values(links[v]) })
		hosts := []int{rng.IntN(n), rng.IntN(n)}
		bottleneck := net.Bottleneck(slices.Values(hosts))
		for relay, next := range route {
			if lost := !reaches(links, hosts[0], relay) && !reaches(links, hosts[1], relay); lost != net.Dominators.Above(relay, bottleneck) {
				t.Fatalf("seed %d: hosts %v have the bottleneck %d, which is wrong about relay %d", seed, hosts, bottleneck, relay)
			}
			barred := slices.DeleteFunc([]int{relay, int(next)}, func(v int) bool { return v == n })
			for v := range n + 1 {
				if net.Survives(v, relay) != reaches(links, v, relay) || net.IsFallback(relay, v) != reaches(links, v, barred...) {
					t.Fatalf("seed %d: wrong about node %d without relay %d", seed, v, relay)
				}
			}
			fallback := net.Fallback(relay)
			exists := int(next) != n && reaches(links, relay, int(next))
			if exists != (fallback != None) || exists && (!slices.Contains(links[relay], fallback) || !reaches(links, fallback, barred...)) {
				t.Fatalf("seed %d: relay %d has the fallback %d", seed, relay, fallback)
			}
		}
	}
}
