package planmap

import (
	"fmt"
	"math"
	"slices"

	"github.com/relayplan/relayplan/model"
)

// Headline says what the plan asks for.
func Headline(p *model.Plan) string {
	headline := Count(p.Added, "relay") + " to install"
	if p.Added == 0 {
		headline = "No relays to install"
	}
	if n := len(p.Scenario.Sensors); len(p.Unserved) > 0 {
		headline += " for " + Amount(float64(n-len(p.Unserved))) + " of " + Count(n, "sensor")
	} else if n > 0 {
		headline += " for " + Count(n, "sensor")
	}
	if p.Cost > 0 {
		headline += ", at a cost of " + Money(p.Cost)
	}
	return headline
}

// Proved says whether the plan is both marked optimal and meets its bound,
// which is that on its cost if it has one, and with a budget that on the weight served.
func Proved(p *model.Plan) bool {
	if budgeted(p) {
		return p.Status == model.Optimal && p.Served == p.ServedBound
	}
	if p.Cost > 0 {
		return p.Status == model.Optimal && p.Cost == p.CostBound
	}
	return p.Status == model.Optimal && p.Added == p.LowerBound
}

// Verdict says how far from the best the plan can be, and no more than is proved.
func Verdict(p *model.Plan) string {
	switch {
	case budgeted(p):
		return budgetVerdict(p)
	case p.Added == 0:
		return "The network works as it stands."
	case p.Cost > 0 && Proved(p):
		return "This plan is optimal: no plan can cost less."
	case p.Cost > 0 && p.CostBound == 0:
		return "No lower bound on the cost is known, so a cheaper plan may exist."
	case p.Cost > 0:
		return fmt.Sprintf("Every plan costs at least %s, so a cheaper one, if there is one, saves at most %s.",
			Money(p.CostBound), Money(p.Cost-p.CostBound))
	case Proved(p):
		return "This plan is optimal: no plan can add fewer than " + Count(p.LowerBound, "relay") + "."
	case p.LowerBound == 0:
		return "No lower bound is known, so a smaller plan may exist."
	}
	return fmt.Sprintf("Every plan needs at least %s, so a better one, if there is one, saves at most %s.",
		Count(p.LowerBound, "relay"), Amount(float64(p.Added-p.LowerBound)))
}

func budgeted(p *model.Plan) bool { return p.Scenario != nil && p.Scenario.Budget > 0 }

// Budget gives the scenario's budget, which is money or a number of relays.
func Budget(s *model.Scenario) string {
	if s.Priced() {
		return Money(s.Budget)
	}
	return Count(int(min(s.Budget, 1e9)), "relay")
}

// Weighted reports whether some sensor is not worth one.
func Weighted(s *model.Scenario) bool {
	return slices.ContainsFunc(s.Sensors, func(sensor model.Sensor) bool { return sensor.Worth() != 1 })
}

func budgetVerdict(p *model.Plan) string {
	within := "plan within the budget of " + Budget(p.Scenario)
	served, bound := "more sensors", "more than "+Count(int(p.ServedBound), "sensor")
	if Weighted(p.Scenario) {
		served, bound = "more than its weight of "+Amount(p.Served), "more than "+Amount(p.ServedBound)+"; this one serves a weight of "+Amount(p.Served)
	}
	switch {
	case len(p.Unserved) == 0:
		return "Every sensor is served within the budget of " + Budget(p.Scenario) + ". A cheaper plan may exist."
	case Proved(p):
		return "This plan is optimal: no " + within + " serves " + served + "."
	}
	return "No " + within + " serves " + bound + "."
}

// Candidates says what is proved of the sites that the planner chose. It is empty if that adds nothing.
func Candidates(p *model.Plan) string {
	const only = "On the candidate sites that were tried, and only there, "
	switch {
	case p.CandidateBound == 0 || Proved(p) || budgeted(p):
		return ""
	case p.Cost > 0 && p.CandidateBound >= p.Cost:
		return only + "no plan costs less than this one."
	case p.Cost > 0:
		return only + "a plan costs at least " + Money(p.CandidateBound) + "."
	case p.CandidateBound >= float64(p.Added):
		return only + "no plan adds fewer than this one."
	}
	return only + "a plan needs at least " + Count(int(math.Ceil(p.CandidateBound-1e-9)), "relay") + "."
}

// Caveat says what the links rest on, where that is more than ranges.
func Caveat(s *model.Scenario) string {
	const measured = "Measured links hold for the day, the radios and the positions of the survey."
	p := s.Propagation
	if p == nil && s.Measurements != nil {
		return measured
	} else if p == nil {
		return ""
	}
	ground := "bare ground"
	if len(p.Terrain) == 0 {
		ground = "flat, bare ground"
	}
	if len(s.Obstacles) > 0 {
		ground += " and the obstacles shown"
	}
	return "Losses are from a median model of " + ground + ", not a promise: test each link on site."
}

// Lifetime says how long the plan lasts and what limits that. It is empty if no
// lifetime is required.
func Lifetime(p *model.Plan) string {
	life, required := p.Lifetime, p.Scenario.LifetimeDays
	switch {
	case required == 0:
		return ""
	case life == nil:
		return "The plan names no battery or capacity that limits its lifetime."
	}
	text := fmt.Sprintf("It lasts %s (required: %s), until ", Days(life.Days), Days(required))
	relay := Shorten(Visible(life.Relay), 24)
	if life.Sensor == "" {
		return text + "relay " + relay + " runs out."
	}
	text += "sensor " + Shorten(Visible(life.Sensor), 24) + " runs out."
	if relay != "" {
		text += " The first relay to run out is " + relay + ", after " + Days(life.RelayDays) + "."
	}
	return text
}
