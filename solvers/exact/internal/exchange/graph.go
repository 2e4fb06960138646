package exchange

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/links"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/routing"
	"github.com/relayplan/relayplan/internal/sitegraph"
	"github.com/relayplan/relayplan/internal/stage"
	"github.com/relayplan/relayplan/model"
	"github.com/relayplan/relayplan/solvers/exact/internal/infeasible"
	"github.com/relayplan/relayplan/solvers/exact/internal/linkmip"
	"github.com/relayplan/relayplan/solvers/exact/internal/sites"
)

// terrainSites, times the square of the fineness, is the number of candidates that a terrain offers.
const terrainSites = 100

// graphOnly are the features of p that only the joint model on the link graph expresses.
func graphOnly(p *network.Problem) network.Features { return p.Features() &^ network.Restrictions }

// buildOnGraph states the joint model on the scenario's sites, or else on candidates.
func buildOnGraph(ctx context.Context, e *Export, fineness float64, reference stage.Reference) error {
	side, frame := &e.side, e.side.frame
	p := frame.Problem
	side.Bound = p.OnSites
	e.Form = fmt.Sprintf("the scenario's %d usable sites", len(p.Sites))
	if !side.Bound {
		points, err := graphCandidates(ctx, frame, fineness, reference)
		if err != nil {
			return err
		}
		p = onPoints(p, points)
		e.Form = fmt.Sprintf("%d sites at fineness %g", len(points), fineness)
	}
	g, err := sitegraph.New(ctx, p)
	if errors.Is(err, sitegraph.ErrTooLarge) {
		return tooManyNonzeros()
	} else if err != nil {
		return err
	}
	if side.Bound {
		if _, err := infeasible.OnGraph(frame, g); err != nil {
			return err
		}
	}
	m := linkmip.New(g, mostNonzeros)
	if m == nil {
		return tooManyNonzeros()
	}
	for v, node := range g.Nodes {
		if m.Counts[v] < 0 {
			continue
		}
		site, at := int(node.Site), side.placeAt(p.Sites[node.Site].At)
		at.Column, at.Type = &m.Counts[v], side.typeOf(int(node.Kind))
		if side.Bound {
			at.Site = &site
		}
		side.Sites = append(side.Sites, at)
	}
	e.Program, side.WeightPrice, side.Optimum = &m.Program, m.WeightPrice, graphOptimum(frame.Scenario, m, side.Bound)
	return nil
}

func graphOptimum(s *model.Scenario, m *linkmip.Program, bound bool) string {
	goal, spent := "the fewest relays", "its relays"
	if s.Priced() {
		goal, spent = "the least cost", "its cost"
	}
	switch {
	case s.Budget > 0 && m.Priced:
		goal = fmt.Sprintf("the least of %.10g times the weight left out, plus %s,", m.WeightPrice, spent)
	case s.Budget > 0:
		goal = "the least weight left out"
	}
	if bound {
		return goal + " of any plan on the scenario's sites: a plan, and a bound"
	}
	return goal + " of any plan on these sites: a plan, but no bound for other places"
}

// graphCandidates lists the relays of a plan, so that the model has a solution, and more places.
func graphCandidates(ctx context.Context, frame *network.Frame, fineness float64, reference stage.Reference) ([]geom.Point, error) {
	p := frame.Problem
	surveyor, surveyed := p.Source.(links.Surveyor)
	surveyed = surveyed && frame.Scenario.Propagation != nil
	if err := checkCandidates(p, fineness, !surveyed); err != nil {
		return nil, err
	}
	known, err := reference.Search(ctx, frame, nil)
	if err != nil {
		return nil, err
	}
	if surveyed {
		return append(surveyor.Candidates(ctx, int(terrainSites*fineness*fineness)), known.Best.Relays[len(p.Fixed):]...), nil
	}
	points := sites.Candidates(p, known.Best, fineness, mostTypedSites)
	if len(points) >= mostTypedSites {
		return nil, tooManyNonzeros()
	}
	return append(points, known.Best.Relays[len(p.Fixed):]...), nil
}

// onPoints is the problem with sites, of no limit, at points that may repeat.
func onPoints(p *network.Problem, points []geom.Point) *network.Problem {
	var all []network.Site
	seen := map[geom.Point]bool{}
	for _, at := range points {
		if !seen[at] {
			seen[at] = true
			all = append(all, network.Site{At: at, Limit: math.MaxInt})
		}
	}
	return p.WithSites(all)
}

// decodeOnGraph routes the answer's relays. If that cannot be settled either way, it gives only the claim.
func decodeOnGraph(s *Side, a answer) (stage.Outside, error) {
	p := s.frame.Problem
	var used []place
	var points []geom.Point
	for _, at := range s.Sites {
		if a.values[*at.Column] == 0 {
			continue
		}
		point := s.pointOf(at)
		if p.OnSites {
			if at.Site == nil {
				return stage.Outside{}, errors.New("the side file is damaged: a site lacks its number")
			}
			point = p.Sites[*at.Site].At
		}
		used = append(used, at)
		points = append(points, point)
	}
	q := onPoints(p, points)
	if p.OnSites {
		own := make([]network.Site, len(q.Sites))
		for k, site := range q.Sites {
			i, _ := p.SiteAt(site.At)
			own[k] = p.Sites[i]
		}
		q = p.WithSites(own)
	}
	g, err := sitegraph.New(context.Background(), q)
	if err != nil {
		return stage.Outside{}, err
	}
	var added []int32
	for k, at := range used {
		site, _ := q.SiteAt(points[k])
		v, _ := g.SiteNodes(site)
		if at.Type != nil {
			v += int32(*at.Type)
		}
		if float64(len(added))+a.values[*at.Column] > mostImported {
			return stage.Outside{}, fmt.Errorf("it places over %d relays", mostImported)
		}
		for range int(a.values[*at.Column]) {
			added = append(added, v)
		}
	}
	router := routing.New(g)
	router.Effort = 30 * routing.DefaultEffort
	result := router.Route(context.Background(), added)
	claim, lost := s.claimOnGraph(a)
	switch {
	case result.Verdict == routing.Overfull:
		return stage.Outside{}, errors.New("it overfills a site")
	case result.Verdict == routing.OverBudget:
		return stage.Outside{}, errors.New("it exceeds the budget")
	case result.Impossible() || result.LeastLost > lost*(1+1e-9):
		return stage.Outside{}, errors.New("its relays cannot serve the sensors as the scenario requires")
	}
	return stage.Outside{Placed: result.Layout, Claim: claim}, nil
}

// mostImported is more relays than any plan that is attempted.
const mostImported = 10_000_000

// claimOnGraph is what the solver's status proves, and lost the weight that its solution leaves out.
// On candidates it only bounds their own plans.
func (s *Side) claimOnGraph(a answer) (claim network.Proof, lost float64) {
	p := s.frame.Problem
	spent, prices := 0.0, make([]float64, len(s.Sites))
	for k, at := range s.Sites {
		prices[k] = s.Columns[*at.Column].Cost
		spent += prices[k] * a.values[*at.Column]
	}
	if s.WeightPrice > 0 {
		lost = max(0, a.cost-spent)/s.WeightPrice + 1e-12*a.cost/s.WeightPrice
	}
	if a.least == 0 {
		return claim, lost
	}
	claim.Cost = roundUp(a.least-s.WeightPrice*lost, linkmip.Step(prices))
	switch {
	case !s.Bound && p.Budget > 0:
		return network.Proof{}, lost
	case !s.Bound:
		return network.Proof{Candidates: claim.Cost}, lost
	case p.Budget > 0 && s.WeightPrice > 0:
		most := 0.0
		if slices.ContainsFunc(prices, func(price float64) bool { return price > 0 }) {
			most = p.Budget
		}
		claim.Lost = roundUp((a.least-most)/s.WeightPrice, linkmip.Step(p.Weights))
	}
	return claim, lost
}

// roundUp raises a bound to a multiple of step, if that is positive.
func roundUp(bound, step float64) float64 {
	if step > 0 {
		bound = step * math.Ceil(bound/step-1e-7)
	}
	return max(0, bound)
}
