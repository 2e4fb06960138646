package main

import (
	"fmt"
	"math"

	"github.com/relayplan/relayplan/model"
)

// boundRows say how far from optimal the plan can be, in what it is judged by.
func boundRows(p *model.Plan) [][2]string {
	if p.Scenario.Budget > 0 {
		return budgetRows(p)
	}
	rows := [][2]string{{"Lower bound", fmt.Sprintf("%d (no plan can add fewer)", p.LowerBound)}, {"Gap", describeGap(p)}}
	if p.Scenario.Priced() {
		rows = costRows(p)
	}
	return append(rows, [2]string{"Candidate bound", describeCandidateBound(p)})
}

// describeCandidateBound is empty unless that bound says more than the one for every plan.
func describeCandidateBound(p *model.Plan) string {
	proved := float64(p.LowerBound)
	if p.Scenario.Priced() {
		proved = p.CostBound
	}
	switch {
	case p.CandidateBound <= proved || p.Status == model.Optimal:
		return ""
	case p.Scenario.Priced():
		return price(roundedDown(p.CandidateBound)) + " (no plan costs less on the candidate sites that we chose; other places may do better)"
	}
	return price(p.CandidateBound) + " (no plan adds fewer on the candidate sites that we chose; other places may do better)"
}

// roundedDown drops the digits of a lower bound that are below a cent, which keeps it true.
func roundedDown(bound float64) float64 {
	if bound < 1 {
		return bound
	}
	return math.Floor(bound*100*(1+1e-13)) / 100
}

// budgetRows take the place of the bounds on what is spent.
func budgetRows(p *model.Plan) [][2]string {
	s := p.Scenario
	limit := fmt.Sprintf("%d of %s", p.Added, count(int(min(s.Budget, math.MaxInt32)), "relay"))
	cost := ""
	if s.Priced() {
		cost = price(p.Cost)
		limit = cost + " of " + price(s.Budget)
	}
	bound := p.ServedBound
	gap := "0: no plan within the budget serves more, so this one is optimal"
	if p.Status != model.Optimal {
		bound = math.Ceil(bound*100*(1-1e-13)) / 100
		gap = fmt.Sprintf("at most %s in weight (%.1f%% of the bound)", amount(bound-p.Served), 100*(bound-p.Served)/bound)
	}
	return [][2]string{
		{"Cost", cost},
		{"Budget used", limit},
		{"Served", describeServed(p)},
		{"Upper bound", price(bound) + " (no plan within the budget serves more weight)"},
		{"Gap", gap},
		{"Unserved", someOf(len(p.Unserved), 10, func(i int) string { return p.Unserved[i] })},
	}
}

func describeServed(p *model.Plan) string {
	total := 0.0
	for _, sensor := range p.Scenario.Sensors {
		total += sensor.Worth()
	}
	return fmt.Sprintf("%d of %s, a weight of %s of %s", len(p.Assignments), count(len(p.Scenario.Sensors), "sensor"), price(p.Served), price(total))
}
