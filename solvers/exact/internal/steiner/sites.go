package steiner

import "github.com/relayplan/relayplan/internal/sitegraph"

// FromSites is the Graph of a link graph, with the same nodes. Its sources are the sensors
// and then the fixed relays. It asks for connectivity alone.
func FromSites(links *sitegraph.Graph) *Graph {
	g := &Graph{Out: links.Out, ToRoot: links.ToBase}
	for _, node := range links.Nodes {
		g.Cost = append(g.Cost, node.Cost)
		g.Place = append(g.Place, node.Place)
	}
	for s := range int32(links.Hosts.Len()) {
		g.Sources.Append(links.Hosts.Of(s))
	}
	for v := range int32(len(links.Problem.Fixed)) {
		g.Sources.Append([]int32{v})
	}
	return g
}
