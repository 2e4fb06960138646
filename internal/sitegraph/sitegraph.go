// Package sitegraph is the link graph of a problem on sites as a directed graph, with a
// node for each fixed relay and for each kind of relay on each site.
//
// Its arcs are exactly the hops that the checker accepts, so it serves plans and bounds
// alike. All bases are one super-sink. An arc takes eight bytes, for both directions.
package sitegraph

import (
	"context"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/links"
	"github.com/relayplan/relayplan/internal/network"
)

// Node is a fixed relay, or any number of relays of one kind on one site.
type Node struct {
	// Site is -1 for a fixed relay.
	Site, Kind int32
	// Place is its relay in Graph.Links. Kinds of one height share a place.
	Place int32
	// Cost is the price of one relay there, the site's included. It is zero for a fixed relay.
	Cost float64
}

// Graph never changes, and may be read concurrently.
type Graph struct {
	Problem *network.Problem
	Links   *links.Graph
	// Nodes are the problem's fixed relays in order, then the sites in order, each with its kinds for sale.
	Nodes []Node
	// Out lists the nodes to which each node can send, and In is its transpose. No node lists
	// itself, though two relays of one node can always link.
	Out, In Lists
	// ToBase says which nodes can send to a base. In a problem that is not routed all can, and there are no arcs.
	ToBase []bool
	// Hosts lists the nodes that each sensor reaches, and Served is its transpose. Capacity plays no part.
	Hosts, Served Lists

	// first has the first node of each site, and then the number of nodes.
	first []int32
}

// New builds the graph of a problem on sites. It fails if the link source does, or with
// ErrTooLarge.
func New(ctx context.Context, p *network.Problem) (*Graph, error) {
	g := &Graph{Problem: p}
	var err error
	g.Links, err = links.New(ctx, p.Source, p.Nodes(g.addNodes()), p.Cell())
	if err != nil {
		return nil, err
	}
	if err := g.addArcs(); err != nil {
		return nil, err
	}
	g.In, g.Served = g.Out.Transpose(len(g.Nodes)), g.Hosts.Transpose(len(g.Nodes))
	return g, nil
}

// addNodes lists the nodes, and returns the antennas of their places.
func (g *Graph) addNodes() (places []links.Antenna) {
	p := g.Problem
	for i, f := range p.Fixed {
		g.Nodes = append(g.Nodes, Node{Site: -1, Kind: int32(f.Type), Place: int32(i)})
		places = append(places, p.FixedAntenna(i))
	}
	kinds := p.Kinds()
	for s, site := range p.Sites {
		g.first = append(g.first, int32(len(g.Nodes)))
		here := len(places)
		for k, h := range kinds {
			if math.IsInf(h.Price, 1) {
				continue
			}
			antenna := p.SiteAntenna(s, k)
			place := slices.IndexFunc(places[here:], func(a links.Antenna) bool { return p.Source == nil || a.Height == antenna.Height })
			if place < 0 {
				place = len(places) - here
				places = append(places, antenna)
			}
			places[here+place].Range = max(places[here+place].Range, h.Range)
			g.Nodes = append(g.Nodes, Node{Site: int32(s), Kind: int32(k), Place: int32(here + place), Cost: h.Price + site.Price})
		}
	}
	g.first = append(g.first, int32(len(g.Nodes)))
	return places
}

// SiteNodes gives the nodes of a site: those from first up to end.
func (g *Graph) SiteNodes(site int) (first, end int32) { return g.first[site], g.first[site+1] }

// NodeOf gives the node of a layout's relay, or -1 if it stands on no site.
func (g *Graph) NodeOf(l *network.Layout, relay int) int32 {
	p := g.Problem
	if relay < len(p.Fixed) {
		return int32(relay)
	}
	if site, ok := p.SiteAt(l.Relays[relay]); ok {
		for v, end := g.SiteNodes(site); v < end; v++ {
			if int(g.Nodes[v].Kind) == p.TypeOf(l, relay) {
				return v
			}
		}
	}
	return -1
}

// NewLayout returns a layout with the fixed relays and then one relay for each of the
// added nodes, which may repeat. It has no assignments or links yet.
func (g *Graph) NewLayout(added []int32) *network.Layout {
	p := g.Problem
	l := p.NewLayout()
	for _, f := range p.Fixed {
		l.Types = append(l.Types, f.Type)
	}
	for _, v := range added {
		l.Relays = append(l.Relays, p.Sites[g.Nodes[v].Site].At)
		l.Types = append(l.Types, int(g.Nodes[v].Kind))
	}
	if p.Uniform() {
		l.Types = nil
	}
	return l
}
