package main

import (
	"fmt"
	"math"
	"strings"

	"github.com/relayplan/relayplan/model"
)

// describeRadio gives the frequency and the budget, or is empty without a propagation model.
func describeRadio(s *model.Scenario) string {
	p := s.Propagation
	if p == nil {
		return ""
	}
	text := fmt.Sprintf("%s, at most %s dB of loss", hertz(p.Frequency), amount(p.MaxLoss-p.FadeMargin))
	if p.SensorMaxLoss > 0 && p.SensorMaxLoss != p.MaxLoss {
		text += fmt.Sprintf(" (%s from a sensor)", amount(p.SensorMaxLoss-p.FadeMargin))
	}
	if p.FadeMargin > 0 {
		text += fmt.Sprintf(" after a fade margin of %s dB", amount(p.FadeMargin))
	}
	return text
}

// describeAntennas gives the heights in use.
func describeAntennas(p *model.Plan) string {
	s := p.Scenario
	if s.Propagation == nil {
		return ""
	}
	rule, err := s.LinkRule()
	if err != nil {
		return ""
	}
	var parts []string
	add := func(kind string, n int, end func(int) model.End) {
		low, high := math.Inf(1), 0.0
		for i := range n {
			height := end(i).Height
			low = min(low, height)
			high = max(high, height)
		}
		if low == high {
			parts = append(parts, fmt.Sprintf("%s %s m", kind, amount(low)))
		} else if n > 0 {
			parts = append(parts, fmt.Sprintf("%s %s to %s m", kind, amount(low), amount(high)))
		}
	}
	add("sensors", len(s.Sensors), func(i int) model.End { return rule.Sensor(s.Sensors[i]) })
	add("relays", len(p.Relays), func(i int) model.End { return rule.Relay(p.Relays[i]) })
	add("bases", len(rule.Bases()), func(i int) model.End { return rule.Bases()[i] })
	return strings.Join(parts, ", ") + " above the ground"
}

// describeSurvey counts what overrules the ranges or the model.
func describeSurvey(s *model.Scenario) string {
	var parts []string
	if m := s.Measurements; m != nil {
		text := count(len(m.Links), "measurement")
		if m.MinPDR > 0 {
			text += ", pdr at least " + amount(m.MinPDR)
		}
		if m.MinRSSI != nil {
			text += ", rssi at least " + amount(*m.MinRSSI) + " dBm"
		}
		parts = append(parts, text)
	}
	walls := 0
	for _, o := range s.Obstacles {
		if o.Height == 0 {
			walls++
		}
	}
	if walls < len(s.Obstacles) {
		parts = append(parts, count(len(s.Obstacles)-walls, "obstacle"))
	}
	if walls > 0 {
		parts = append(parts, count(walls, "wall"))
	}
	return strings.Join(parts, "; ")
}

// describeCaveat says what a propagation model leaves out.
func describeCaveat(s *model.Scenario) string {
	if s.Propagation == nil {
		return ""
	}
	ground := "bare ground"
	if len(s.Propagation.Terrain) == 0 {
		ground = "flat, bare ground (see --terrain)"
	}
	if len(s.Obstacles) > 0 {
		ground += " and the obstacles given"
	}
	return "losses are a median model of " + ground + ", not a promise; measure links before you build"
}
