package main

import (
	"fmt"
	"strings"

	"github.com/relayplan/relayplan/model"
)

// describeRadio gives the budget and the default heights of a resolved scenario, or is empty without a propagation model.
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

func describeAntennas(s *model.Scenario) string {
	p := s.Propagation
	if p == nil {
		return ""
	}
	relay := p.RelayHeight
	if s.Relay.Height > 0 {
		relay = s.Relay.Height
	}
	return fmt.Sprintf("sensors %s m, relays %s m, bases %s m above the ground, unless they have their own", amount(p.SensorHeight), amount(relay), amount(p.BaseHeight))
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
