package main

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/relayplan/relayplan/formats"
	"github.com/relayplan/relayplan/internal/units"
	"github.com/relayplan/relayplan/model"
)

// hardwareFlags describe radios and batteries. Each is nil or empty unless its
// flag is given. A limit of zero means none.
type hardwareFlags struct {
	maxSensors *int
	direct     *bool
	battery    *model.Charge
	radio      model.Radio
}

func (h *hardwareFlags) register(cmd *cobra.Command, opt *formats.Options) {
	f := cmd.Flags()
	f.Var(intoOptional(&h.maxSensors, "N", orUnlimited(parseCount, 0)), "max-sensors", "most sensors a relay may serve (default: the file's, or unlimited)")
	f.VarPF(intoOptional(&h.direct, "bool", strconv.ParseBool), "direct-to-base", "", "let sensors in range of the base send straight to it").NoOptDefVal = "true"
	f.Var(into(&opt.LifetimeDays, "TIME", units.Days), "lifetime", "the required lifetime, such as 2y, 400d or a number of days")
	f.Var(into(&opt.BytesPerHour, "BYTES", parsePositive), "rate", "bytes an hour from sensors that give no traffic; needs a lifetime")
	f.Var(intoOptional(&h.battery, "BATTERY", orUnlimited(parseCharge, model.Charge{})), "relay-battery", "each relay's battery, such as 19000mAh,3.6V")
	f.Var(into(&opt.SensorBattery, "BATTERY", parseCharge), "sensor-battery", "battery of sensors that give none, such as 2400mAh,3V")
	addChoice(cmd, &h.radio, "radio", []model.Radio{model.FixedRadio, model.AdaptiveRadio}, "whether a relay sets its power for each link")
	f.Var(intoOptional(&opt.Energy, "MODEL", parseEnergy), "energy", "joules a bit, for batteries: "+firstOrder+", which is "+firstOrderTerms+", or such a list")
}

// hasUntyped reports whether s has an existing relay that no catalogue describes.
func hasUntyped(s *model.Scenario) bool {
	return slices.ContainsFunc(s.Relays, func(r model.ExistingRelay) bool { return r.Type == "" })
}

func hasBattery(joules float64, charge model.Charge) bool {
	return joules > 0 || charge != model.Charge{}
}

// relayFlag names a flag that was given and describes one kind of relay, or is empty.
func (in *inputFlags) relayFlag() string {
	switch {
	case in.relayRange != nil:
		return "--relay-range"
	case in.capacity != nil:
		return "--capacity"
	case in.hardware.battery != nil:
		return "--relay-battery"
	case in.hardware.radio != "":
		return "--radio"
	}
	return ""
}

// overrideRelays applies the flags that describe relays.
func (in *inputFlags) overrideRelays(s *model.Scenario) error {
	r, h, catalogue := &s.Relay, in.hardware, len(s.RelayTypes) > 0
	if flag := in.relayFlag(); flag != "" && catalogue && !hasUntyped(s) {
		return &model.InputError{Place: flag, Cause: "the relays come from a catalogue; give this for each type there"}
	}
	r.Range, r.Radio = *cmp.Or(in.relayRange, &r.Range), cmp.Or(h.radio, r.Radio)
	// Either flag replaces the file's limit, whichever way that was given. An adaptive radio keeps its battery.
	if h.battery != nil {
		r.Capacity, r.Battery, r.Charge = 0, 0, *h.battery
	} else if in.capacity != nil && r.Radio != model.AdaptiveRadio {
		r.Battery, r.Charge = 0, model.Charge{}
	}
	if r.Charge.Volts == 0 && (h.battery != nil || in.capacity != nil) {
		r.IdleMilliamps = 0
	}
	r.Capacity = *cmp.Or(in.capacity, &r.Capacity)
	undescribed := slices.ContainsFunc(s.Relays, func(r model.ExistingRelay) bool { return r.Type == "" && r.Range == 0 })
	if catalogue && undescribed && *r == (model.RelaySpec{}) && in.files.relayTypes != nil {
		return &model.InputError{Place: "--relay-types", Cause: "the existing relays have no type; describe them with --relay-range, and --capacity or --relay-battery if they have a limit"}
	}
	if h.maxSensors != nil {
		if !catalogue || hasUntyped(s) {
			r.MaxSensors = *h.maxSensors
		}
		for i := range s.RelayTypes {
			if t := &s.RelayTypes[i]; t.MaxSensors == 0 || *h.maxSensors < t.MaxSensors {
				t.MaxSensors = *h.maxSensors
			}
		}
	}
	return nil
}

// checkPower names the flag that batteries and rates lack. Resolve would name a key of JSON.
func (in *inputFlags) checkPower(s *model.Scenario) error {
	powered := hasBattery(s.Relay.Battery, s.Relay.Charge)
	energy := cmp.Or(s.Relay.Energy, s.Energy)
	steady := energy != nil && energy.Alpha2 == 0
	switch _, bare := batteries(s); {
	case in.hardware.radio == model.AdaptiveRadio && !powered:
		return &model.InputError{Place: "--radio", Cause: "an adaptive radio needs a battery, since all it saves is energy; give --relay-battery"}
	case in.hardware.radio == model.AdaptiveRadio && steady:
		return &model.InputError{Place: "--radio", Cause: "a transmit current is the same for every link; an adaptive radio needs --energy"}
	case in.hardware.battery != nil && powered && !steady && s.Relay.Range == 0 && s.Relay.Radio != model.AdaptiveRadio:
		return &model.InputError{Place: "--relay-battery", Cause: "give --relay-range, which sets the power at which relays send, or --radio adaptive"}
	case bare && s.Energy == nil:
		return &model.InputError{Cause: "a battery needs an energy model (alpha1, alpha2, beta, exponent); give one with --energy, such as --energy " + firstOrder}
	case s.LifetimeDays == 0 && (in.options.BytesPerHour > 0 || hasRates(s)):
		return &model.InputError{Cause: "bytes an hour need a lifetime to add up over; give it with --lifetime, such as --lifetime 2y"}
	}
	return nil
}

// batteries reports whether any relay or sensor has a battery, and whether one has no energy model of its own.
func batteries(s *model.Scenario) (some, bare bool) {
	note := func(joules float64, charge model.Charge, own *model.Energy) {
		if hasBattery(joules, charge) {
			some, bare = true, bare || own == nil
		}
	}
	note(s.Relay.Battery, s.Relay.Charge, s.Relay.Energy)
	for _, t := range s.RelayTypes {
		note(t.Battery, t.Charge, t.Energy)
	}
	for _, sensor := range s.Sensors {
		note(sensor.Battery, sensor.Charge, sensor.Energy)
	}
	return some, bare
}

func hasRates(s *model.Scenario) bool {
	return slices.ContainsFunc(s.Sensors, func(d model.Sensor) bool { return d.BytesPerHour > 0 }) ||
		slices.ContainsFunc(s.Relays, func(r model.ExistingRelay) bool { return r.BytesPerHour > 0 })
}

// doubts names the flags that do less to s than they may be meant to.
func (in *inputFlags) doubts(s *model.Scenario) (doubts []string) {
	if flag := in.relayFlag(); flag != "" && len(s.RelayTypes) > 0 {
		doubts = append(doubts, "beside a catalogue, "+flag+" describes only the existing relays that have no type")
	}
	if some, bare := batteries(s); in.options.Energy != nil && !some {
		doubts = append(doubts, "--energy does nothing, as no device has a battery; see --relay-battery and --sensor-battery")
	} else if in.options.Energy != nil && !bare {
		doubts = append(doubts, "--energy does nothing, as every battery has an energy model of its own")
	}
	if in.options.SensorBattery.Volts > 0 && !slices.ContainsFunc(s.Sensors, func(d model.Sensor) bool { return d.Charge.Volts == in.options.SensorBattery.Volts }) {
		doubts = append(doubts, "--sensor-battery does nothing, as no sensor lacks a battery")
	}
	amounts := 0
	for _, sensor := range s.Sensors {
		if sensor.BytesPerHour == 0 && sensor.Traffic > 0 {
			amounts++
		}
	}
	inBits := in.options.LifetimeDays > 0 || in.options.BytesPerHour > 0 || in.options.SensorBattery.Volts > 0 || in.hardware.battery != nil && in.hardware.battery.Volts > 0
	if amounts > 0 && inBits {
		doubts = append(doubts, fmt.Sprintf("the traffic of %s is no rate, and counts as bits over the whole lifetime; with --lifetime, "+
			"--columns rate=NAME reads a column as bytes an hour, and --columns traffic=none lets --rate serve all", count(amounts, "sensor")))
	}
	return doubts
}
