package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/relayplan/relayplan/internal/radio"
	"github.com/relayplan/relayplan/internal/units"
	"github.com/relayplan/relayplan/model"
)

// currentFlags say what a radio draws and how long its packets take. Each is zero or nil unless its flag is given.
type currentFlags struct {
	// The currents are in mA.
	transmit, listen, sleep *float64
	listenShare, dutyCycle  *float64
	packetBytes             int
	airtime                 time.Duration
}

func (c *currentFlags) register(cmd *cobra.Command) {
	f := cmd.Flags()
	f.Var(intoOptional(&c.sleep, "CURRENT", units.Milliamps), "sleep-current", "what a sensor draws between packets, and a relay while not listening, such as 2uA")
	f.Var(intoOptional(&c.listen, "CURRENT", units.Milliamps), "listen-current", "what a relay draws while listening, such as 4.6mA")
	f.Var(intoOptional(&c.listenShare, "SHARE", parseShare), "listen-share", "how much of the time a relay listens (default 100%)")
	f.Var(intoOptional(&c.transmit, "CURRENT", units.Milliamps), "transmit-current", "what a device draws while sending, in place of --energy")
	f.Var(intoOptional(&c.dutyCycle, "SHARE", parseDutyCycle), "duty-cycle", "most of the time that a relay may send, such as 1%; it becomes a capacity")
	f.Var(into(&c.packetBytes, "BYTES", parseCount), "packet-size", "bytes in a packet, headers included (default: the preset's)")
	f.Var(into(&c.airtime, "TIME", parseDuration), "airtime", "time to send a packet, such as 62ms (default: from the preset and the size)")
}

func parseDutyCycle(text string) (float64, error) {
	if text == "1" {
		return 0, errors.New("could be meant in two ways; write 1% or 100%")
	}
	return mustBePositive(parseShare(text))
}

// packet returns the bytes and the seconds of one packet. Either is zero if nothing gives it.
func (c *currentFlags) packet(preset *radio.Preset) (bytes, seconds float64) {
	if preset == nil {
		return float64(c.packetBytes), c.airtime.Seconds()
	}
	bytes = cmp.Or(float64(c.packetBytes), preset.PacketBytes.Value)
	return bytes, cmp.Or(c.airtime.Seconds(), preset.Modulation.Airtime(int(bytes)))
}

// checkCurrents refuses flags that contradict or lack each other.
func (in *inputFlags) checkCurrents(s *model.Scenario) error {
	c := &in.currents
	preset := in.radio.preset
	bytes, seconds := c.packet(preset)
	switch {
	case preset != nil && c.packetBytes > preset.Modulation.MostBytes():
		return &model.InputError{Place: "--packet-size", Cause: fmt.Sprintf("a packet of %s holds at most %d bytes", preset.Name, preset.Modulation.MostBytes())}
	case c.dutyCycle != nil && (seconds == 0 || bytes == 0 && s.LifetimeDays > 0):
		return &model.InputError{Place: "--duty-cycle", Cause: "this needs the time that a packet takes: give --preset, or --airtime and --packet-size"}
	case c.transmit != nil && in.options.Energy != nil:
		return &model.InputError{Place: "--transmit-current", Cause: "it and --energy both say what sending costs; keep one"}
	case c.transmit != nil && (seconds == 0 || bytes == 0):
		return &model.InputError{Place: "--transmit-current", Cause: "this needs the time that a packet takes: give --preset, or --airtime and --packet-size"}
	case c.listenShare != nil && c.listen == nil && preset == nil:
		return &model.InputError{Place: "--listen-share", Cause: "this needs --listen-current or --preset"}
	case (c.sleep != nil || c.listen != nil) && s.LifetimeDays == 0:
		return &model.InputError{Cause: "--sleep-current and --listen-current need a lifetime to add up over; give it with --lifetime, such as --lifetime 2y"}
	}
	return nil
}

// currents holds the currents in mA, from the flags or else the preset.
type currents struct{ transmit, listen, sleep, listenShare float64 }

func (in *inputFlags) drawn() currents {
	c := &in.currents
	preset := cmp.Or(in.radio.preset, &radio.Preset{})
	return currents{
		transmit: *cmp.Or(c.transmit, &preset.Transmit.Value), listen: *cmp.Or(c.listen, &preset.Listen.Value),
		sleep: *cmp.Or(c.sleep, &preset.Sleep.Value), listenShare: *cmp.Or(c.listenShare, new(1.0)),
	}
}

// relaySpecs lists the hardware of s.
func relaySpecs(s *model.Scenario) []*model.RelaySpec {
	specs := []*model.RelaySpec{&s.Relay}
	for i := range s.RelayTypes {
		specs = append(specs, &s.RelayTypes[i].RelaySpec)
	}
	return specs
}

// applyCurrents gives each battery in mAh its idle current and its energy model. A preset
// fills in only what a device lacks, whereas a flag overrides the file.
func (in *inputFlags) applyCurrents(s *model.Scenario) error {
	if err := in.checkCurrents(s); err != nil {
		return err
	}
	c := &in.currents
	d := in.drawn()
	energyAt := in.energyModels(s)
	relayIdle := d.sleep
	if c.listen != nil || in.radio.preset != nil {
		relayIdle = d.listenShare*d.listen + (1-d.listenShare)*d.sleep
	}
	for _, r := range relaySpecs(s) {
		if r.Charge.Volts == 0 {
			continue
		}
		r.Energy = energyAt(r.Energy, r.Charge.Volts)
		if s.LifetimeDays > 0 && (r.IdleMilliamps == 0 || c.listen != nil || c.listenShare != nil) {
			r.IdleMilliamps = relayIdle
		}
	}
	for i := range s.Sensors {
		sensor := &s.Sensors[i]
		if sensor.Charge.Volts == 0 {
			continue
		}
		sensor.Energy = energyAt(sensor.Energy, sensor.Charge.Volts)
		if s.LifetimeDays > 0 && (sensor.IdleMilliamps == 0 || c.sleep != nil) {
			sensor.IdleMilliamps = d.sleep
		}
	}
	return nil
}

// energyModels returns a function that gives a device's own energy model, from the one that it has and its voltage.
func (in *inputFlags) energyModels(s *model.Scenario) func(own *model.Energy, volts float64) *model.Energy {
	d := in.drawn()
	bytes, seconds := in.currents.packet(in.radio.preset)
	byVolts := map[float64]*model.Energy{}
	return func(own *model.Energy, volts float64) *model.Energy {
		if in.currents.transmit == nil && (in.radio.preset == nil || own != nil || s.Energy != nil) {
			return own
		}
		if byVolts[volts] == nil {
			joulesPerMilliamp := volts / 1000 * seconds / (8 * bytes)
			// While a relay listens anyway, receiving costs no more.
			byVolts[volts] = &model.Energy{Alpha1: d.transmit * joulesPerMilliamp, Beta: (1 - d.listenShare) * d.listen * joulesPerMilliamp}
		}
		return byVolts[volts]
	}
}

// currentNotes says how a duty cycle was counted, and names the flags that do nothing to s.
func (in *inputFlags) currentNotes(s *model.Scenario) (notes []string) {
	c := &in.currents
	if c.dutyCycle != nil {
		_, seconds := c.packet(in.radio.preset)
		note := fmt.Sprintf("note: a duty cycle of %s%% lets a relay send %s packets of %.1f ms an hour", amount(100**c.dutyCycle), amount(math.Floor(10*in.packetsAnHour())/10), 1000*seconds)
		if s.LifetimeDays == 0 {
			note += "; without --lifetime, traffic counts as packets an hour"
		}
		notes = append(notes, note)
	}
	relays := slices.ContainsFunc(relaySpecs(s), func(r *model.RelaySpec) bool { return r.Charge.Volts > 0 })
	some := relays || slices.ContainsFunc(s.Sensors, func(d model.Sensor) bool { return d.Charge.Volts > 0 })
	if !relays && (c.listen != nil || c.listenShare != nil) {
		notes = append(notes, "warning: --listen-current and --listen-share do nothing, as no relay has a battery in mAh; see --relay-battery")
	}
	if !some && (c.sleep != nil || c.transmit != nil) {
		notes = append(notes, "warning: --sleep-current and --transmit-current do nothing, as no device has a battery in mAh; see --relay-battery and --sensor-battery")
	}
	if some && in.radio.preset != nil && s.LifetimeDays == 0 {
		notes = append(notes, "warning: without --lifetime, the preset's sleep and listening currents are not counted")
	}
	inJoules := slices.ContainsFunc(relaySpecs(s), func(r *model.RelaySpec) bool { return r.Battery > 0 && r.Charge.Volts == 0 }) ||
		slices.ContainsFunc(s.Sensors, func(d model.Sensor) bool { return d.Battery > 0 && d.Charge.Volts == 0 })
	if inJoules && (in.radio.preset != nil || c.listen != nil || c.sleep != nil) {
		notes = append(notes, "warning: currents are not counted against a battery that is given in joules; give it as battery_mah and volts")
	}
	sends := some && (c.transmit != nil || in.radio.preset != nil && s.Energy == nil)
	if (c.packetBytes > 0 || c.airtime > 0) && c.dutyCycle == nil && !sends {
		notes = append(notes, "warning: --packet-size and --airtime do nothing without --duty-cycle, or a battery and a transmit current")
	}
	return notes
}
