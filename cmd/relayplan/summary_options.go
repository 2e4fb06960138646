package main

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/relayplan/relayplan/model"
)

func describeHardware(s *model.Scenario) string {
	if len(s.RelayTypes) > 0 {
		return count(len(s.RelayTypes), "relay type")
	}
	r, reach := s.Relay, unlimited
	if r.Range > 0 {
		reach = amount(r.Range)
		if s.Geographic {
			reach += " m"
		}
	}
	text := "relay range " + reach
	switch {
	case r.Range > 0:
	case s.Propagation != nil:
		text = "links by path loss"
	case s.Measurements != nil:
		text = "links as measured"
	}
	switch {
	case r.Capacity > 0:
		text += ", capacity " + amount(r.Capacity)
	case r.Battery == 0 && r.Charge.Volts == 0:
		text += ", capacity " + unlimited
	}
	if r.Charge.Volts > 0 {
		text += fmt.Sprintf(", battery %s mAh at %s V", amount(r.Charge.MilliampHours), amount(r.Charge.Volts))
	} else if r.Battery > 0 && (r.Radio == model.AdaptiveRadio || r.Capacity == 0) {
		text += ", battery " + amount(r.Battery)
	}
	if r.IdleMilliamps > 0 {
		text += fmt.Sprintf(", of which idling takes %.4g mAh a day", 24*r.IdleMilliamps)
	}
	if r.Radio == model.AdaptiveRadio {
		text += ", adaptive radio"
	}
	if r.MaxSensors > 0 {
		text += ", at most " + count(r.MaxSensors, "sensor") + " a relay"
	}
	return text
}

// describeGround says where relays may go, or is empty if anywhere.
func describeGround(s *model.Scenario) string {
	var parts []string
	if len(s.Sites) > 0 {
		parts = append(parts, "on "+count(len(s.Sites), "site"))
	}
	if len(s.KeepOut) > 0 {
		parts = append(parts, "outside "+count(len(s.KeepOut), "keep-out area"))
	}
	return strings.Join(parts, ", ")
}

// price writes a sum in full, without the rounding error of adding prices.
func price(v float64) string { return strconv.FormatFloat(v, 'g', 12, 64) }

// costRows take the place of the bound and gap in relays, when there are prices.
func costRows(p *model.Plan) [][2]string {
	// Rounding the bound down keeps it true, and the gap with it.
	bound, gap := p.CostBound, "0: the plan is optimal"
	if p.Status != model.Optimal {
		bound = roundedDown(bound)
		gap = "at most " + price(p.Cost-bound) + " in cost"
		if bound > 0 {
			gap += fmt.Sprintf(" (%.1f%% over the bound)", 100*(p.Cost-bound)/bound)
		}
	}
	return [][2]string{
		{"Cost", price(p.Cost)},
		{"Lower bound", fmt.Sprintf("%s (no plan can cost less, or add fewer than %s)", price(bound), count(p.LowerBound, "relay"))},
		{"Gap", gap},
	}
}

func describeTypes(p *model.Plan) string {
	added := map[string]int{}
	for _, r := range p.Relays {
		if r.Role != model.Existing {
			added[r.Type]++
		}
	}
	var parts []string
	for _, t := range p.Scenario.RelayTypes {
		if added[t.Name] > 0 {
			parts = append(parts, fmt.Sprintf("%d %s at %s", added[t.Name], t.Name, price(t.Price)))
		}
	}
	return strings.Join(parts, ", ")
}

func describeDirect(p *model.Plan) string {
	if !p.Scenario.DirectToBase {
		return ""
	}
	isBase := map[string]bool{model.BaseID: true}
	for _, base := range p.Scenario.Bases {
		isBase[base.ID] = true
	}
	direct := 0
	for _, a := range p.Assignments {
		if isBase[a.Relay] {
			direct++
		}
	}
	return fmt.Sprintf("%d of %s", direct, count(len(p.Assignments), "sensor"))
}

// describeBusiest names the relay that is nearest to a limit or, if none has one, sends the most.
func describeBusiest(p *model.Plan) string {
	s := p.Scenario
	existing := make(map[string]model.ExistingRelay, len(s.Relays))
	for _, relay := range s.Relays {
		existing[relay.ID] = relay
	}
	var busiest *model.Relay
	mostShare, limit := -1.0, ""
	for i, r := range p.Relays {
		own := existing[r.ID]
		own.Type = r.Type
		share, of := usedShare(s.SpecOf(own), r)
		if share > mostShare || share == mostShare && r.Workload > busiest.Workload {
			busiest = &p.Relays[i]
			mostShare, limit = share, of
		}
	}
	if busiest == nil {
		return ""
	}
	text := busiest.ID + " carries " + describeTraffic(s, busiest.Workload)
	if limit != "" {
		text += fmt.Sprintf(" (%.0f%% of its %s)", 100*mostShare, limit)
	}
	return text
}

// usedShare is how much a relay uses of its tighter limit, which it names.
func usedShare(t model.RelaySpec, r model.Relay) (share float64, of string) {
	if t.Capacity > 0 {
		share, of = r.Workload/t.Capacity, "capacity"
	}
	if r.Energy > 0 && t.Battery > 0 && r.Energy/t.Battery >= share*(1-1e-9) {
		share, of = r.Energy/t.Battery, "battery"
	}
	return share, of
}

func describeLifetime(p *model.Plan) string {
	required, life := p.Scenario.LifetimeDays, p.Lifetime
	switch {
	case required == 0:
		return ""
	case life == nil:
		return fmt.Sprintf("no battery or capacity limits it (%s days required)", amount(required))
	}
	text := fmt.Sprintf("%s (%s required), until ", days(life.Days), amount(required))
	if life.Sensor == "" {
		return text + "relay " + life.Relay + " runs out"
	}
	text += "sensor " + life.Sensor + " runs out"
	if life.Relay != "" {
		text += fmt.Sprintf("; the first relay, %s, lasts %s", life.Relay, days(life.RelayDays))
	}
	return text
}

// days rounds down, but for the checker's tolerance.
func days(v float64) string {
	if v >= 1 {
		v = math.Floor(v*10*(1+1e-6)) / 10
	}
	return amount(v) + " days"
}
