package model

import (
	"cmp"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/propagation"
	"github.com/relayplan/relayplan/internal/terrain"
)

// flatDiscs reports whether a range says all about each device's links. It does on bare flat
// ground with no measurements, if every relay and base has one height.
func (s *Scenario) flatDiscs() bool {
	p := s.Propagation
	if len(p.Terrain) > 0 || len(s.Obstacles) > 0 || s.Measurements != nil {
		return false
	}
	heights := s.receiverHeights()
	if len(heights) > 1 {
		return false
	}
	// A battery's range sets the power at which the relay sends, so it must stay as it was given.
	rule := terrain.Rule{Model: new(propagation.Standard(p.Frequency / 1e9))}
	reach := flatRange(&rule, heights[0], heights[0], p.MaxLoss-p.FadeMargin)
	overpowered := func(r RelaySpec) bool { return r.Battery > 0 && r.Radio != AdaptiveRadio && r.Range > reach }
	return !overpowered(s.Relay) &&
		!slices.ContainsFunc(s.RelayTypes, func(t RelayType) bool { return overpowered(t.RelaySpec) }) &&
		!slices.ContainsFunc(s.Relays, func(r ExistingRelay) bool { return overpowered(s.SpecOf(r)) })
}

// flatRange is rounded down, which keeps a hop within its budget in spite of the tolerance on ranges.
func flatRange(rule *terrain.Rule, from, to, budget float64) float64 {
	return math.Floor(1000*(1-2e-6)*rule.FlatRange(from, to, budget)) / 1000
}

// receiverHeights lists, each once, the heights that a relay or a base may have.
func (s *Scenario) receiverHeights() []float64 {
	p := s.Propagation
	var heights []float64
	if len(s.RelayTypes) == 0 {
		heights = append(heights, cmp.Or(s.Relay.Height, p.RelayHeight))
	}
	for _, t := range s.RelayTypes {
		heights = append(heights, cmp.Or(t.Height, p.RelayHeight))
	}
	for _, site := range s.Sites {
		heights = append(heights, cmp.Or(site.Height, heights[0]))
	}
	for _, relay := range s.Relays {
		kind, _ := s.Type(relay.Type)
		heights = append(heights, cmp.Or(relay.Height, kind.Height, p.RelayHeight))
	}
	for _, base := range s.AllBases() {
		heights = append(heights, cmp.Or(base.Height, p.BaseHeight))
	}
	slices.Sort(heights)
	return slices.Compact(heights)
}

// resolveFlatRanges turns the budgets into ranges, where the scenario is flatDiscs.
func (s *Scenario) resolveFlatRanges() error {
	rule, err := s.terrainRule()
	if err != nil {
		return err
	}
	height := s.receiverHeights()[0]
	ranges := map[float64]float64{}
	for i := range s.Sensors {
		sensor := &s.Sensors[i]
		from := cmp.Or(sensor.Height, s.Propagation.SensorHeight)
		if ranges[from] == 0 {
			ranges[from] = flatRange(rule, from, height, rule.SensorBudget)
		}
		if sensor.Range > 0 || !s.batterySetsRange(sensor) {
			sensor.Range = tighter(sensor.Range, ranges[from])
		}
	}
	if !s.Routed() {
		return nil
	}
	relayRange := flatRange(rule, height, height, rule.RelayBudget)
	if len(s.RelayTypes) == 0 || s.Relay != (RelaySpec{}) {
		s.Relay.Range = tighter(s.Relay.Range, relayRange)
	}
	for i := range s.RelayTypes {
		s.RelayTypes[i].Range = tighter(s.RelayTypes[i].Range, relayRange)
	}
	for i := range s.Relays {
		s.Relays[i].Range = min(s.Relays[i].Range, relayRange)
	}
	return nil
}
