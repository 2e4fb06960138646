package main

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/relayplan/relayplan/internal/radio"
	"github.com/relayplan/relayplan/internal/units"
	"github.com/relayplan/relayplan/model"
)

// radioFlags describe the propagation model. Each is zero or nil unless its flag is given.
type radioFlags struct {
	preset                                *radio.Preset
	terrain                               []string
	frequency, maxLoss, sensorMaxLoss     float64
	fadeMargin                            *float64
	sensorHeight, relayHeight, baseHeight float64
}

// needsRadio ends a message about a flag that only a propagation model has a use for.
const needsRadio = "needs a radio: give --preset, or --frequency and --max-loss"

func (r *radioFlags) register(cmd *cobra.Command) {
	f := cmd.Flags()
	f.StringArrayVar(&r.terrain, "terrain", nil, "ground heights in metres from `FILE` (GeoTIFF, .hgt or ESRI ASCII); repeatable for tiles")
	f.Var(intoOptional(&r.preset, "NAME", parsePreset), "preset", "a known radio's frequency, budget, fade margin and currents; see 'relayplan presets'")
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc("preset", cobra.FixedCompletions(presetNames(), cobra.ShellCompDirectiveNoFileComp)))
	f.Var(into(&r.frequency, "HERTZ", units.Hertz), "frequency", "the radios' frequency, such as 868MHz or 2.44GHz")
	f.Var(into(&r.maxLoss, "DB", parseLoss), "max-loss", "greatest path loss of a link; no range is then needed")
	f.Var(into(&r.sensorMaxLoss, "DB", parseLoss), "sensor-max-loss", "the same for a sensor's hop (default: --max-loss)")
	f.Var(intoOptional(&r.fadeMargin, "DB", parseMargin), "fade-margin", "taken off both (default: the preset's, or 0)")
	f.Var(into(&r.sensorHeight, "LENGTH", parseLength), "sensor-height", "antenna above the ground, for sensors that give none (default 2 m)")
	f.Var(into(&r.relayHeight, "LENGTH", parseLength), "relay-height", "the same for relays (default 3 m)")
	f.Var(into(&r.baseHeight, "LENGTH", parseLength), "base-height", "the same for bases (default: the relays')")
}

// withoutUnit takes a unit, in any letter case, off the end of text.
func withoutUnit(text, unit string) string {
	return strings.TrimSuffix(strings.ToLower(text), strings.ToLower(unit))
}

func parseMargin(text string) (float64, error) { return parseNotNegative(withoutUnit(text, "dB")) }

func parseLoss(text string) (float64, error) {
	v, err := parsePositive(withoutUnit(text, "dB"))
	if err != nil || v > 300 {
		return 0, errors.New("must be a loss in dB, such as 130: the power sent plus the antennas' gains, less the receiver's sensitivity")
	}
	return v, nil
}

// given names a flag that was given, or is empty.
func (r *radioFlags) given() string {
	for _, flag := range []struct {
		name  string
		given bool
	}{
		{"--preset", r.preset != nil}, {"--terrain", r.terrain != nil}, {"--frequency", r.frequency > 0}, {"--max-loss", r.maxLoss > 0},
		{"--sensor-max-loss", r.sensorMaxLoss > 0}, {"--fade-margin", r.fadeMargin != nil},
		{"--sensor-height", r.sensorHeight > 0}, {"--relay-height", r.relayHeight > 0}, {"--base-height", r.baseHeight > 0},
	} {
		if flag.given {
			return flag.name
		}
	}
	return ""
}

// apply gives s the propagation model of the flags, over any that it has.
func (r *radioFlags) apply(s *model.Scenario) error {
	flag := r.given()
	if flag == "" {
		return nil
	}
	p := cmp.Or(s.Propagation, &model.Propagation{})
	if r.preset != nil {
		p.Frequency = r.preset.Frequency.Value
		p.MaxLoss = r.preset.MaxLoss()
		p.SensorMaxLoss = 0
		p.FadeMargin = r.preset.FadeMargin.Value
	}
	p.Frequency = cmp.Or(r.frequency, p.Frequency)
	p.MaxLoss = cmp.Or(r.maxLoss, p.MaxLoss)
	p.SensorMaxLoss = cmp.Or(r.sensorMaxLoss, p.SensorMaxLoss)
	p.FadeMargin = *cmp.Or(r.fadeMargin, &p.FadeMargin)
	p.SensorHeight = cmp.Or(r.sensorHeight, p.SensorHeight)
	p.RelayHeight = cmp.Or(r.relayHeight, p.RelayHeight)
	p.BaseHeight = cmp.Or(r.baseHeight, p.BaseHeight)
	if r.relayHeight > 0 {
		s.Relay.Height = 0
	}
	switch {
	case p.Frequency == 0 && p.MaxLoss == 0:
		return &model.InputError{Place: flag, Cause: "this " + needsRadio}
	case p.Frequency == 0:
		return &model.InputError{Place: "--max-loss", Cause: "the loss depends on the frequency; give it, such as --frequency 868MHz"}
	case p.MaxLoss == 0:
		return &model.InputError{Place: "--frequency", Cause: "give the greatest path loss of a link too, such as --max-loss 130"}
	}
	s.Propagation = p
	if r.terrain == nil {
		return nil
	}
	var err error
	p.Terrain, err = rastersOf(r.terrain)
	return err
}

// doubts names the flags that do nothing to s.
func (r *radioFlags) doubts(s *model.Scenario) (doubts []string) {
	if r.sensorHeight > 0 && !slices.ContainsFunc(s.Sensors, func(d model.Sensor) bool { return d.Height == 0 }) {
		doubts = append(doubts, "--sensor-height does nothing, as no sensor lacks a height")
	}
	if r.baseHeight > 0 && !slices.ContainsFunc(s.AllBases(), func(b model.Base) bool { return b.Height == 0 }) {
		doubts = append(doubts, "--base-height does nothing, as no base lacks a height")
	}
	onMasts := len(s.Sites) > 0 && !slices.ContainsFunc(s.Sites, func(site model.Site) bool { return site.Height == 0 }) ||
		len(s.RelayTypes) > 0 && !slices.ContainsFunc(s.RelayTypes, func(t model.RelayType) bool { return t.Height == 0 })
	if r.relayHeight > 0 && onMasts {
		doubts = append(doubts, "--relay-height does nothing for added relays, as every site or every type has a height")
	}
	if s.Propagation == nil && hasHeights(s) {
		doubts = append(doubts, "the antennas' heights do nothing: a height "+needsRadio)
	}
	if s.Propagation != nil && len(s.AllBases()) == 0 {
		doubts = append(doubts, "there is no base, so relays only have to hear the sensors; --base gives one")
	}
	return doubts
}

func hasHeights(s *model.Scenario) bool {
	return slices.ContainsFunc(relaySpecs(s), func(r *model.RelaySpec) bool { return r.Height > 0 }) ||
		slices.ContainsFunc(s.Sensors, func(d model.Sensor) bool { return d.Height > 0 }) ||
		slices.ContainsFunc(s.Relays, func(r model.ExistingRelay) bool { return r.Height > 0 }) ||
		slices.ContainsFunc(s.Sites, func(site model.Site) bool { return site.Height > 0 }) ||
		slices.ContainsFunc(s.Bases, func(b model.Base) bool { return b.Height > 0 })
}
