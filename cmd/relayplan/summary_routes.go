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
	// A plan that has just been made has a resolved scenario.
	if devices, err := planstats.NewDevices(p, p.Scenario); err == nil {
		work.Go(func() { weakest = describeWeakest(p, devices) })
		work.Go(func() { failures = describeFailures(p, devices) })
	}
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
func describeWeakest(p *model.Plan, devices *planstats.Devices) string {
	margins, err := devices.Margins()
	if err != nil {
		return ""
	}
	var parts []string
	if k, spare := weakestOf(margins.Links); spare != "" {
		parts = append(parts, fmt.Sprintf("%s to %s, %s", p.Links[k].From, p.Links[k].To, spare))
	}
	if k, spare := weakestOf(margins.Assignments); spare != "" {
		parts = append(parts, fmt.Sprintf("sensor %s to %s, %s", p.Assignments[k].Sensor, p.Assignments[k].Relay, spare))
	}
	return strings.Join(parts, "; ")
}

// weakestOf finds the weakest hop and describes its margin, unless none has one.
// It rounds down, so as to promise no more than there is.
func weakestOf(margins []planstats.Margin) (weakest int, spare string) {
	for k := range margins {
		if margins[k].Weaker(margins[weakest]) {
			weakest = k
		}
	}
	if len(margins) == 0 {
		return 0, ""
	}
	tenths := func(v float64) float64 { return math.Floor(10*max(v, 0)+1e-6) / 10 }
	m := margins[weakest]
	switch {
	case m.InDecibels():
		spare = fmt.Sprintf("%.1f dB to spare", tenths(m.Spare))
	case m.Unit == planstats.ShareOfRange:
		spare = fmt.Sprintf("%.1f%% of its range to spare", tenths(100*m.Spare))
	case m.Reading.PDR != nil:
		spare = fmt.Sprintf("measured to deliver %.1f%%", tenths(100**m.Reading.PDR))
	}
	return weakest, spare
}

// describeFailures is empty for a plan that is too large to tell.
func describeFailures(p *model.Plan, devices *planstats.Devices) string {
	if len(p.Relays) == 0 {
		return ""
	}
	failures, err := devices.Failures()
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
