package exchange

import (
	"github.com/relayplan/relayplan/internal/modelfile"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/solvers/exact/internal/sites"
)

// HeuristicStart is a plan of p as a solution of the flow model that is built round it.
func HeuristicStart(p *network.Problem, plan *network.Layout) ([]float64, error) {
	candidates, err := sitesFor(p, modelfile.DefaultFineness, func() *network.Layout { return plan })
	return sites.NewModel(p, candidates).Start(plan), err
}
