package main

import (
	"fmt"
	"math"
	"strings"
	"sync"

	"github.com/relayplan/relayplan/internal/planstats"
	"github.com/relayplan/relayplan/model"
)

// routeRows describe the routes, the weakest link and the single points of failure.
func routeRows(p *model.Plan) [][2]string {
	var weakest, failures string
	var work sync.WaitGroup
	work.Go(func() { weakest = describeWeakest(p) })
	work.Go(func() { failures = describeFailures(p) })
	routes := planstats.RoutesOf(p)
	work.Wait()
	return [][2]string{
		{"Depth", describeDepth(p, routes)},
		{"Bases receive", describeArrivals(p, routes)},
		{"Weakest link", weakest},
		{"Single failure", failures},
	}
}

// someOf joins the first few of n items and counts the rest.
func someOf(n, most int, item func(int) string) string {
	var items []string
	for i := range min(n, most) {
		items = append(items, item(i))
	}
	if n > most {
		return fmt.Sprintf("%s and %d more", strings.Join(items, ", "), n-most)
	}
	return strings.Join(items, ", ")
}

func describeDepth(p *model.Plan, routes *planstats.Routes) string {
	text := count(routes.Depth, "hop") + " on the longest route"
	if limit := p.Scenario.MaxHops; limit > 0 {
		text += fmt.Sprintf(" (at most %d allowed)", limit)
	}
	return text
}

func describeArrivals(p *model.Plan, routes *planstats.Routes) string {
	if len(routes.Bases) < 2 {
		return ""
	}
	return someOf(len(routes.Bases), 10, func(i int) string {
		base := routes.Bases[i]
		return fmt.Sprintf("%s at %s", describeTraffic(p.Scenario, base.Traffic), base.ID)
	})
}

// describeTraffic gives an amount as the user gave traffic.
func describeTraffic(s *model.Scenario, traffic float64) string {
	if s.LifetimeDays > 0 && hasRates(s) {
		return amount(traffic/(8*24*s.LifetimeDays)) + " bytes an hour"
	}
	return amount(traffic)
}

// describeWeakest names the hop with the least to spare between relays, and that from a sensor.
func describeWeakest(p *model.Plan) string {
	margins, err := planstats.MarginsOf(p)
	if err != nil {
		return ""
	}
	var parts []string
	if k := margins.WeakestLink; k >= 0 {
		parts = append(parts, fmt.Sprintf("%s to %s, %s", p.Links[k].From, p.Links[k].To, describeMargin(margins.Links[k])))
	}
	if k := margins.WeakestAssignment; k >= 0 {
		parts = append(parts, fmt.Sprintf("sensor %s to %s, %s", p.Assignments[k].Sensor, p.Assignments[k].Relay, describeMargin(margins.Assignments[k])))
	}
	if parts == nil {
		return describeLeastDelivery(p)
	}
	return strings.Join(parts, "; ")
}

// describeMargin rounds down, so as to promise no more than there is.
func describeMargin(m planstats.Margin) string {
	if m.Unit == planstats.ShareOfRange {
		return fmt.Sprintf("%.1f%% of its range to spare", math.Floor(1000*m.Spare+1e-6)/10)
	}
	return fmt.Sprintf("%.1f dB to spare", math.Floor(10*max(m.Spare, 0)+1e-6)/10)
}

// describeLeastDelivery names the hop in use that was measured to deliver least.
func describeLeastDelivery(p *model.Plan) string {
	if p.Scenario.Measurements == nil {
		return ""
	}
	// Measurements name an added relay by its site.
	measuredAs := map[string]string{}
	for _, base := range p.Scenario.AllBases() {
		measuredAs[base.ID] = base.ID
	}
	for _, r := range p.Relays {
		measuredAs[r.ID] = r.Site
		if r.Role == model.Existing {
			measuredAs[r.ID] = r.ID
		}
	}
	pair := func(a, b string) [2]string { return [2]string{min(a, b), max(a, b)} }
	used := map[[2]string]string{}
	for _, a := range p.Assignments {
		used[pair(a.Sensor, measuredAs[a.Relay])] = "sensor " + a.Sensor + " to " + a.Relay
	}
	for _, l := range p.Links {
		used[pair(measuredAs[l.From], measuredAs[l.To])] = l.From + " to " + l.To
	}
	text, least := "", math.Inf(1)
	for _, link := range p.Scenario.Measurements.Links {
		hop := used[pair(link.From, link.To)]
		if hop != "" && link.PDR != nil && *link.PDR < least {
			least = *link.PDR
			text = fmt.Sprintf("%s, measured to deliver %.1f%%", hop, math.Floor(1000*least+1e-6)/10)
		}
	}
	return text
}

// describeFailures is empty for a plan that is too large to tell.
func describeFailures(p *model.Plan) string {
	if len(p.Relays) == 0 {
		return ""
	}
	failures, err := planstats.FailuresOf(p)
	if err != nil {
		return ""
	}
	points := failures.Points
	if len(points) == 0 {
		return "no relay's failure cuts anything off"
	}
	which := "1 relay is a single point of failure"
	if len(points) > 1 {
		which = fmt.Sprintf("%d relays are single points of failure", len(points))
	}
	return which + ": " + someOf(len(points), 3, func(i int) string {
		hanging := count(points[i].Sensors, "sensor")
		if n := points[i].ExistingRelays; n > 0 {
			hanging += ", " + count(n, "existing relay")
		}
		return fmt.Sprintf("%s (%s)", p.Relays[points[i].Relay].ID, hanging)
	})
}
