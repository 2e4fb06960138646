package sweep

import (
	"cmp"
	"math"
	"testing"

	"github.com/relayplan/relayplan/internal/limits"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
	"github.com/relayplan/relayplan/model"
)

// Every second row starts with the optimum and its proof, and the others with a plan of no bound or with none.
// Whatever then passes between them must agree with brute force.
func TestWhatPassesBetweenRowsAgreesWithBruteForce(t *testing.T) {
	carried, tightened := 0, 0
	for seed := range 60 {
		rng := scenarios.Rand(seed)
		s := scenarios.Mixed(rng, scenarios.MixAll.Draw(rng))
		for i := range s.Sites { // brute force needs limits
			s.Sites[i].Limit = cmp.Or(s.Sites[i].Limit, 2)
		}
		d := []Design{
			{Over: Budget, Values: []float64{6, 4, 3, 2, 1}},
			{Over: MaxHops, Values: []float64{6, 5, 4, 3, 2}},
			{Over: Capacity, Values: []float64{50, 9, 6, 4, 3}},
		}[seed%3]
		if d.Over == Capacity && len(s.RelayTypes) > 0 {
			d.Type = s.RelayTypes[0].Name
		}
		var rows []*Row
		var optima []*model.Plan
		for i, value := range d.Values {
			optimum := optimumOf(t, d.apply(s, value), i%2 == 0)
			optima = append(optima, optimum)
			rows = append(rows, &Row{Value: value, Plan: optimum})
			if i == 3 {
				rows[i].Plan = nil
			}
		}
		d.compare(t.Context(), s, rows)
		for i, row := range rows {
			p, best := row.Plan, optima[i]
			switch {
			case p == nil:
				continue
			case best == nil:
				t.Fatalf("seed %d, %s %g: a plan where none exists", seed, d.Over, row.Value)
			case p.ServedBound < best.Served || p.CostBound > best.Cost*(1+1e-9) || !s.Priced() && p.LowerBound > best.Added:
				t.Errorf("seed %d, %s %g: the bounds of %+v cut off the optimum", seed, d.Over, row.Value, p)
			case p.Status == model.Optimal && (p.Served != best.Served || p.Scenario.Budget == 0 && math.Abs(price(p)-price(best)) > 1e-9):
				t.Errorf("seed %d, %s %g: %+v is wrongly called optimal", seed, d.Over, row.Value, p)
			}
			if i == 3 {
				carried++
			} else if i == 1 && p.Status == model.Optimal && best.Status != model.Optimal {
				tightened++
			}
		}
	}
	if carried < 10 || tightened < 10 {
		t.Errorf("only %d plans and %d bounds were passed on", carried, tightened)
	}
}

// optimumOf is nil if no plan exists.
func optimumOf(t *testing.T, s *model.Scenario, proved bool) *model.Plan {
	t.Helper()
	frame, err := limits.NewFrame(s)
	if err != nil {
		return nil
	}
	o := scenarios.BruteForce(s)
	if !o.Feasible {
		return nil
	}
	var proof network.Proof
	if proved {
		proof = network.Proof{Lost: o.Lost, Cost: o.Cost}
	}
	if proved && !s.Priced() {
		proof.Total = int(o.Cost)
	}
	plan, err := frame.Plan("brute force", o.Layout(frame), proof)
	if err != nil {
		t.Fatal(err)
	}
	return plan
}
