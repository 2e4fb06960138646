package report

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"strings"

	"github.com/relayplan/relayplan/formats/internal/gis"
	"github.com/relayplan/relayplan/formats/internal/planmap"
	"github.com/relayplan/relayplan/model"
)

// budgetFigures stand in for the bound on relays, which a plan under a budget does not have.
func budgetFigures(p *model.Plan) []fact {
	facts := []fact{{"Relays to install", whole(p.Added), "of a budget of " + planmap.Amount(p.Scenario.Budget)}}
	if p.Scenario.Priced() {
		facts = []fact{{"Cost", planmap.Money(p.Cost), "of a budget of " + planmap.Budget(p.Scenario)}}
	}
	name, all := "Sensors served", 0.0
	if planmap.Weighted(p.Scenario) {
		name = "Weight served"
	}
	for _, sensor := range p.Scenario.Sensors {
		all += sensor.Worth()
	}
	return append(facts,
		fact{name, planmap.Amount(p.Served), "of " + planmap.Amount(all)},
		fact{"Upper bound", planmap.Amount(p.ServedBound), "no plan can serve more"},
		fact{"Sensors left out", whole(len(p.Unserved)), "of " + whole(len(p.Scenario.Sensors))},
	)
}

func budgetNotes(p *model.Plan) []string {
	what := "number of sensors"
	if planmap.Weighted(p.Scenario) {
		what = "weight"
	}
	most := fmt.Sprintf("The greatest %s that a budget of %s can serve ", what, planmap.Budget(p.Scenario))
	if planmap.Proved(p) {
		return []string{most + "is " + planmap.Amount(p.Served) + ", and this plan does so.", "It is not proved that no cheaper plan serves as much."}
	}
	return []string{most + fmt.Sprintf("lies between %s and %s. %s", planmap.Amount(p.Served), planmap.Amount(p.ServedBound), aboutTheGap)}
}

// candidateFigure is there if the bound on the planner's candidate sites says more than that on all plans.
func candidateFigure(p *model.Plan) []fact {
	if planmap.Candidates(p) == "" {
		return nil
	}
	bound := p.CandidateBound
	if p.Cost == 0 {
		bound = math.Ceil(bound - 1e-9)
	}
	return []fact{{"Candidate bound", planmap.Money(bound), "on the sites tried only"}}
}

func depthFigure(m *planmap.Map) fact {
	f := fact{"Depth", planmap.Count(m.Routes.Depth, "hop"), "longest route"}
	if limit := m.Plan.Scenario.MaxHops; limit > 0 {
		f.Remark = "of at most " + whole(limit)
	}
	return f
}

// requirementInputs restate the requirements and what decides who links.
func requirementInputs(s *model.Scenario) (out []fact) {
	add := func(present bool, name, value string) {
		if present {
			out = append(out, fact{Name: name, Value: value})
		}
	}
	add(len(s.AllBases()) > 1, "Base stations", whole(len(s.AllBases())))
	add(s.MaxHops > 0, "Hops", "At most "+whole(s.MaxHops))
	add(s.Survive > 0, "Must survive", "Any one relay’s failure")
	add(s.Budget > 0, "Budget", planmap.Budget(s))
	add(gis.OwnRanges(s) || gis.OwnCapacities(s), "Own range or capacity", "Some installed relays")
	if p := s.Propagation; p != nil {
		decibels := func(v float64) string { return planmap.Amount(v) + " dB" }
		add(true, "Frequency", planmap.Amount(p.Frequency/1e6)+" MHz")
		add(true, "Most path loss", decibels(p.MaxLoss))
		add(p.SensorMaxLoss > 0 && p.SensorMaxLoss != p.MaxLoss, "From a sensor", decibels(p.SensorMaxLoss))
		add(p.FadeMargin != 0, "Less a fade margin of", decibels(p.FadeMargin))
		add(p.RelayHeight > 0, "Default masts", fmt.Sprintf("sensor\u00a0%g\u00a0m, relay\u00a0%g\u00a0m, base\u00a0%g\u00a0m", p.SensorHeight, p.RelayHeight, p.BaseHeight))
		add(true, "Terrain", cmp.Or(rasterNames(p.Terrain), "Flat"))
	}
	add(len(s.Obstacles) > 0, "Obstacles and walls", whole(len(s.Obstacles)))
	if m := s.Measurements; m != nil {
		add(true, "Measurements of links", whole(len(m.Links)))
		add(m.MinPDR > 0, "Least delivery ratio", planmap.Percent(m.MinPDR))
		if m.MinRSSI != nil {
			add(true, "Least signal", planmap.Amount(*m.MinRSSI)+" dBm")
		}
	}
	return out
}

// rasterNames leaves out the folders, which mean nothing to the report's readers.
func rasterNames(rasters []model.Raster) string {
	const named = 3
	var names []string
	for _, r := range rasters[:min(len(rasters), named)] {
		names = append(names, planmap.Visible(filepath.Base(r.Path)))
	}
	if len(rasters) > named {
		return strings.Join(names, ", ") + " and " + whole(len(rasters)-named) + " more"
	}
	return strings.Join(names, ", ")
}

// footer says what the plan rests on.
func footer(s *model.Scenario) string {
	switch {
	case s.Propagation != nil:
		return "Path loss is that of free space plus the delta-Bullington diffraction of ITU-R P.1812. It is a median, so a real link is as likely " +
			"to be worse as better, and it leaves out foliage, reflections and interference. Margins are what is left after any fade margin."
	case s.Measurements != nil:
		return "A measured pair counts in both directions, at the worse of its figures. Any other link rests on a range alone, so test it on site."
	}
	ground := "with no terrain, walls or interference"
	if len(s.Obstacles) > 0 {
		ground = "cut by the walls shown, with no terrain or interference"
	}
	return "Ranges are discs, " + ground + ". A link may use its whole range and " +
		"coordinates are rounded, so plan with ranges that leave a margin, and test each link on site."
}
