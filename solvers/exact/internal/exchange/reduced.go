package exchange

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/sitegraph"
	"github.com/relayplan/relayplan/model"
	"github.com/relayplan/relayplan/model/mip"
	"github.com/relayplan/relayplan/solvers/exact/internal/infeasible"
	"github.com/relayplan/relayplan/solvers/exact/internal/linkmip"
	"github.com/relayplan/relayplan/solvers/exact/internal/steiner"
)

const reducedModel = "reduced"

// buildReduced states the joint model on the sites that the Steiner solver's reductions
// leave, with the cuts of its root.
func buildReduced(ctx context.Context, e *Export, _ Options) error {
	side, p := &e.side, e.side.frame.Problem
	if !p.OnSites {
		return &model.InputError{Place: "model", Cause: "the reduced model needs sites; use the joint model"}
	}
	all, err := sitegraph.New(ctx, p)
	if errors.Is(err, sitegraph.ErrTooLarge) {
		return tooManyNonzeros()
	} else if err != nil {
		return err
	}
	if _, err := infeasible.OnGraph(side.frame, all); err != nil {
		return err
	}
	g := steiner.FromSites(all)
	g.Limits = steiner.LimitsOf(all, func(*network.Layout) {})
	reduction, err := steiner.Reduce(ctx, g)
	if err != nil {
		return err
	}
	sites, nodes := keptSites(all, reduction.Kept)
	left, err := sitegraph.New(ctx, p.WithSites(sites))
	if err != nil {
		return err
	}
	m := linkmip.New(left, mostNonzeros)
	if m == nil {
		return tooManyNonzeros()
	}
	count := make(map[int32]int, len(nodes))
	for v, node := range nodes {
		count[node] = m.Counts[v]
		if m.Counts[v] < 0 {
			continue
		}
		if !reduction.Kept[node] {
			m.AddRow(mip.AtMost("dropped_"+strconv.Itoa(int(node)), []mip.Term{{Column: m.Counts[v], Value: 1}}, 0))
		}
		site := int(all.Nodes[node].Site)
		at := side.placeAt(p.Sites[site].At)
		at.Column, at.Type, at.Site = &m.Counts[v], side.typeOf(int(all.Nodes[node].Kind)), &site
		side.Sites = append(side.Sites, at)
	}
	reduction.Strengthen(&m.Program, func(node int32) int { return count[node] })
	if m.Nonzeros() > mostNonzeros {
		return tooManyNonzeros()
	}
	side.Bound, side.Optimum = true, graphOptimum(side.frame.Scenario, m, true)
	e.Program, e.Form = &m.Program, fmt.Sprintf("%d of the scenario's %d usable sites", len(sites), len(p.Sites))
	return nil
}

// keptSites lists the sites that have a kept node, and the nodes of the link graph on those sites.
func keptSites(g *sitegraph.Graph, kept []bool) (sites []network.Site, nodes []int32) {
	for v := range int32(len(g.Problem.Fixed)) {
		nodes = append(nodes, v)
	}
	for s, site := range g.Problem.Sites {
		if first, end := g.SiteNodes(s); slices.Contains(kept[first:end], true) {
			sites = append(sites, site)
			for v := first; v < end; v++ {
				nodes = append(nodes, v)
			}
		}
	}
	return sites, nodes
}

// onGraph reports whether the model was stated on the link graph.
func (s *Side) onGraph() bool { return s.Model == reducedModel || graphOnly(s.frame.Problem) != 0 }
