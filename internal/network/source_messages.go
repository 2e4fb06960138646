package network

import (
	"fmt"
	"math"

	"github.com/relayplan/relayplan/internal/links"
	"github.com/relayplan/relayplan/internal/propagation"
	"github.com/relayplan/relayplan/internal/terrain"
	"github.com/relayplan/relayplan/model"
)

// BestLink implements links.Explainer.
func (s *source) BestLink(from links.Antenna, sensor bool, to []links.Antenna) (best int, clause string) {
	sender := s.node(from, model.RelayEnd)
	if sensor {
		sender = s.node(from, model.SensorEnd)
	}
	var scratch propagation.Profile
	var nearest terrain.Verdict
	best, shortfall, length := -1, math.Inf(1), 0.0
	for i, a := range to {
		receiver := s.node(a, model.RelayEnd)
		if _, base := s.given[givenKey{a.At, a.ID, model.BaseEnd}]; base {
			receiver = s.node(a, model.BaseEnd)
		}
		v := s.rule.Judge(&sender.End, &receiver.End, &scratch)
		if v.Links() {
			continue
		}
		// A figure in decibels says most. Failing that, take the nearest.
		apart := s.rule.Length(&sender.Spot, &receiver.Spot)
		lacking := -v.Margin
		if lacking <= 0 {
			lacking = 1e6 + apart
		}
		if lacking < shortfall {
			best = i
			shortfall = lacking
			length = apart
			nearest = v
		}
	}
	if best < 0 {
		return -1, ""
	}
	name := "a candidate site"
	if to[best].ID != "" {
		name = fmt.Sprintf("%q", to[best].ID)
	}
	if s.rule.Model != nil {
		name += fmt.Sprintf(" at %.0f m", length)
	}
	return best, fmt.Sprintf("its best link, to %s, %s", name, lack(nearest))
}

// lack says what is wrong with a link that does not hold.
func lack(v terrain.Verdict) string {
	short := math.Ceil(-10*v.Margin) / 10
	switch {
	case v.Outcome == terrain.Weak:
		return fmt.Sprintf("loses %.1f dB, which is %.1f dB over the budget", v.Loss, short)
	case v.Outcome == terrain.Walled:
		return "crosses a wall"
	case v.Outcome == terrain.Void:
		return "crosses a void of the raster"
	case short > 0:
		return fmt.Sprintf("was measured %.1f dB under the least signal strength", short)
	}
	return "was measured under the least delivery ratio"
}

// Warnings lists the doubts about the raster and the model, and counts the paths across voids so far.
func (f *Frame) Warnings() (warnings []string) {
	for _, name := range f.drained {
		warnings = append(warnings, fmt.Sprintf("the relay type %q was left out: idling alone drains its battery within the %g days", name, f.Scenario.LifetimeDays))
	}
	if p := f.Scenario.Propagation; p != nil && (p.Frequency < 30e6 || p.Frequency > 6e9) {
		warnings = append(warnings, fmt.Sprintf("the loss model is made for 30 MHz to 6 GHz, and the frequency is %g MHz", p.Frequency/1e6))
	}
	s, ok := f.Problem.Source.(*source)
	if !ok || s.rule.Grid == nil {
		return warnings
	}
	warnings = append(warnings, s.rule.Grid.Warnings...)
	switch paths := s.linker.VoidPaths(); {
	case paths == 1:
		warnings = append(warnings, "1 path crosses a void of the raster, and counts as no link")
	case paths > 1:
		warnings = append(warnings, fmt.Sprintf("%d paths cross a void of the raster, and count as no link", paths))
	}
	return warnings
}
