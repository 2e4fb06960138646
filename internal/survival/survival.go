// Package survival says who is cut off from the bases when one relay fails, and
// finds the ways round a failed relay.
package survival

import (
	"iter"
	"math"
	"slices"
)

// Network is the graph of all links that hold among n relays. Node n is the sink, which
// stands for every base. It is not safe for concurrent use.
type Network struct {
	// Dominators has the relays with a path to the sink. A relay's failure cuts off its descendants.
	Dominators *Tree

	sink   int
	links  func(relay int) iter.Seq[int]
	routes *Tree
	// known has some of each relay's links, and all that matter if complete is set.
	known          [][]int32
	complete       []bool
	scratch, block []int32
	// seen marks the relays that the search with that number has reached.
	seen     []int32
	searches int32
}

// New finds the dominators. route gives each relay's main next hop, which must be a link, or
// None. links yields the nodes to which a relay can send; after the sink it need yield no more.
//
// A relay with two disjoint paths on some of the links has them on all. So New asks only the
// others for more links, and a dense network costs little more than a sparse one.
func New(route []int32, links func(relay int) iter.Seq[int]) *Network {
	n := len(route)
	net := &Network{sink: n, links: links, known: make([][]int32, n+1), complete: make([]bool, n)}
	net.routes = newTree(append(slices.Clip(route), None))
	idom := slices.Repeat([]int32{None}, n+1)
	for _, most := range []int{8, 64, math.MaxInt} {
		grown := false
		for v := range n {
			if !net.complete[v] && int(idom[v]) != n {
				net.learn(v, most)
				grown = true
			}
		}
		if grown {
			idom = dominators(net.known)
		}
	}
	net.Dominators = newTree(idom)
	return net
}

// learn lists a relay's route, and up to most of its other links.
func (net *Network) learn(v, most int) {
	list := net.scratch[:0]
	route := net.routes.Parent(v)
	if route != None {
		list = append(list, int32(route))
	}
	net.complete[v] = true
	for to := range net.links(v) {
		if len(list) > most {
			net.complete[v] = false
			break
		}
		if to != v && to != route {
			list = append(list, int32(to))
		}
		if to == net.sink {
			break
		}
	}
	net.scratch = list
	// Lists share blocks, since most hold only a link or two.
	if len(list) > cap(net.block)-len(net.block) {
		net.block = make([]int32, 0, max(len(list), min(4*net.sink, 1<<14)))
	}
	start := len(net.block)
	net.block = append(net.block, list...)
	net.known[v] = slices.Clip(net.block[start:])
}

// Bottleneck returns the first node that every path from a sender with the given hosts must
// pass. That is the sink if no one failure cuts it off, and None if it has no path at all.
func (net *Network) Bottleneck(hosts iter.Seq[int]) int {
	first := None
	for host := range hosts {
		switch {
		case !net.Dominators.Has(host):
		case first == None:
			first = host
		default:
			first = net.Dominators.Common(first, host)
		}
		if first == net.sink {
			break
		}
	}
	return first
}

// Survives reports whether a node has a path to the sink without the failed relay.
func (net *Network) Survives(v, failed int) bool {
	return net.Dominators.Has(v) && !net.Dominators.Above(failed, v)
}

// Fallback returns the first hop of a way from a relay round its main next hop, or None.
func (net *Network) Fallback(relay int) int {
	failed := net.routes.Parent(relay)
	if failed == None || failed == net.sink || !net.Survives(relay, failed) {
		return None
	}
	return net.detour(relay, relay, failed)
}

// IsFallback reports whether a node has a path to the sink that passes neither a relay nor
// that relay's main next hop. If that hop is the sink, which does not fail, any path will do.
func (net *Network) IsFallback(relay, v int) bool {
	failed := net.routes.Parent(relay)
	if failed == None || failed == net.sink {
		return net.Survives(v, relay)
	}
	return v != relay && net.Survives(v, failed) && (net.avoids(v, failed) || net.detour(v, relay, failed) != None)
}

// avoids reports whether the main route from v reaches the sink without the failed relay.
func (net *Network) avoids(v, failed int) bool {
	return net.routes.Has(v) && !net.routes.Above(failed, v)
}

// detour searches breadth first for a node whose main route avoids the failed relay, and
// returns the first hop of the way there, or None. The way does not pass sender.
func (net *Network) detour(from, sender, failed int) int {
	if net.seen == nil {
		net.seen = make([]int32, net.sink+1)
	}
	net.searches++
	for _, v := range []int{from, sender, failed} {
		net.seen[v] = net.searches
	}
	type visit struct{ node, firstHop int }
	for queue := []visit{{from, None}}; len(queue) > 0; queue = queue[1:] {
		at := queue[0]
		for to := range net.next(at.node) {
			if net.seen[to] == net.searches {
				continue
			}
			net.seen[to] = net.searches
			step := visit{to, at.firstHop}
			if at.node == from {
				step.firstHop = to
			}
			if net.avoids(to, failed) {
				return step.firstHop
			}
			queue = append(queue, step)
		}
	}
	return None
}

// next yields all links of a relay that matter, the known ones first. Some may come twice.
func (net *Network) next(v int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for _, to := range net.known[v] {
			if !yield(int(to)) {
				return
			}
		}
		if !net.complete[v] {
			net.links(v)(yield)
		}
	}
}
