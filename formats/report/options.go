package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/relayplan/relayplan/formats/internal/gis"
	"github.com/relayplan/relayplan/formats/internal/planmap"
	"github.com/relayplan/relayplan/model"
)

// costFigures stand in for the bound and the gap when relays have prices.
func costFigures(p *model.Plan) []fact {
	return []fact{
		{"Cost", planmap.Money(p.Cost), "of those relays"},
		{"Lower bound", planmap.Money(p.CostBound), "no plan can cost less"},
		{"Gap", planmap.Money(p.Cost - p.CostBound), gapRemark(p, p.Cost, p.CostBound)},
	}
}

func costNote(p *model.Plan) string {
	note := fmt.Sprintf("The least possible cost lies between %s and %s. %s", planmap.Money(p.CostBound), planmap.Money(p.Cost), aboutTheGap)
	if planmap.Proved(p) {
		note = fmt.Sprintf("No plan costs less than %s.", planmap.Money(p.Cost))
	}
	if p.LowerBound > 0 {
		note += fmt.Sprintf(" Whatever it costs, any plan adds at least %s.", planmap.Count(p.LowerBound, "relay"))
	}
	return note
}

// highestShare is the figure for relays whose loads cannot be compared as they are.
func highestShare(m *planmap.Map) fact {
	fullest := slices.MaxFunc(m.Relays, func(a, b planmap.Relay) int { return cmp.Compare(a.Share(1), b.Share(1)) })
	return fact{"Highest load", shareOf(fullest.Duty), "of a relay's " + m.Limit}
}

// A purchase is one line of the shopping list. Rim is its symbol's CSS class.
type purchase struct{ Name, Rim, Detail, Count, Price, Total string }

// shopping lists the types to buy, and then their sum.
func shopping(m *planmap.Map) (list []purchase) {
	for _, t := range m.Types {
		if t.Added > 0 {
			list = append(list, purchase{planmap.Visible(t.Name), rimClass(t), describe(m, t.RelaySpec),
				whole(t.Added), planmap.Money(t.Price), planmap.Money(float64(t.Added) * t.Price)})
		}
	}
	if list == nil {
		return nil
	}
	if gis.SitesPriced(m.Plan.Scenario) {
		sites := m.Plan.Cost
		for _, t := range m.Types {
			sites -= float64(t.Added) * t.Price
		}
		list = append(list, purchase{Name: "Sites", Detail: "the prices of those that are used", Total: planmap.Money(math.Round(1e6*max(sites, 0)) / 1e6)})
	}
	return append(list, purchase{Name: "Total", Count: whole(m.Plan.Added), Total: planmap.Money(m.Plan.Cost)})
}

func rimClass(t planmap.Type) string { return fmt.Sprint("rim rim", t.Rim) }

// describe gives a relay's hardware in a line.
func describe(m *planmap.Map, r model.RelaySpec) string {
	parts := []string{"no range limit"}
	if r.Range > 0 {
		parts[0] = "range " + m.Length(r.Range)
	} else if r.Radio == model.AdaptiveRadio {
		parts[0] = "range set by its battery"
	} else if gis.Surveyed(m.Plan.Scenario) {
		parts = nil
	}
	if r.Height > 0 {
		parts = append(parts, "mast "+planmap.Amount(r.Height)+" m")
	}
	if r.Radio == model.AdaptiveRadio {
		parts = append(parts, "adaptive radio")
	}
	if r.Capacity > 0 {
		parts = append(parts, "capacity "+planmap.Amount(r.Capacity))
	}
	if r.Battery > 0 {
		parts = append(parts, "battery "+battery(r))
	} else if r.Capacity == 0 {
		parts = append(parts, "no limit on load")
	}
	if r.IdleMilliamps > 0 {
		parts = append(parts, planmap.Amount(r.IdleMilliamps)+" mA when idle")
	}
	if r.MaxSensors > 0 {
		parts = append(parts, "up to "+planmap.Count(r.MaxSensors, "sensor"))
	}
	return strings.Join(parts, ", ")
}

func battery(r model.RelaySpec) string {
	if r.Charge.MilliampHours > 0 {
		return planmap.Amount(r.Charge.MilliampHours) + " mAh at " + planmap.Amount(r.Charge.Volts) + " V"
	}
	return planmap.Amount(r.Battery)
}

// optionInputs restate the scenario's options. There are none for a plain one.
func optionInputs(m *planmap.Map) (out []fact) {
	s := m.Plan.Scenario
	add := func(present bool, name, value string) {
		if present {
			out = append(out, fact{Name: name, Value: value})
		}
	}
	if len(s.RelayTypes) > 0 {
		var unused []string
		for _, t := range s.RelayTypes {
			k := slices.IndexFunc(m.Types, func(used planmap.Type) bool { return used.Name == t.Name })
			if k < 0 {
				unused = append(unused, planmap.Visible(t.Name))
			}
			add(k >= 0 && m.Types[k].Added == 0, "Type "+planmap.Shorten(planmap.Visible(t.Name), 20), describe(m, t.RelaySpec))
		}
		add(true, "Relay types on offer", whole(len(s.RelayTypes)))
		add(unused != nil, "Types not used", strings.Join(unused, ", "))
		add(s.Relay != model.RelaySpec{}, "Relays without a type", describe(m, s.Relay))
	} else {
		adaptive := s.Relay.Radio == model.AdaptiveRadio
		add(adaptive, "Relay radio", "Adaptive")
		add(s.Relay.Battery > 0 && (adaptive || s.LifetimeDays > 0), "Relay battery", battery(s.Relay))
		add(s.Relay.IdleMilliamps > 0, "Relay current when idle", planmap.Amount(s.Relay.IdleMilliamps)+" mA")
		add(s.Relay.MaxSensors > 0, "Sensors on one relay", "At most "+whole(s.Relay.MaxSensors))
	}
	direct := 0
	for _, sensor := range m.Sensors {
		if _, toBase := sensor.To.Base(); toBase {
			direct++
		}
	}
	add(s.DirectToBase, "Straight to the base", planmap.Count(direct, "sensor"))
	add(len(s.Sites) > 0, "Sites for relays", whole(len(s.Sites)))
	add(len(s.KeepOut) > 0, "Keep-out areas", whole(len(s.KeepOut)))
	add(s.LifetimeDays > 0, "Required lifetime", planmap.Days(s.LifetimeDays))
	return append(out, requirementInputs(s)...)
}
