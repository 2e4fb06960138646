package main

import (
	"errors"
	"fmt"
	"io"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/relayplan/relayplan/internal/radio"
	"github.com/relayplan/relayplan/model"
)

const presetCaveat = "These are figures of the radio chip alone, with antennas of no gain. Whole boards draw more: measure yours."

func newPresetsCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "presets [NAME...]",
		Short: "List the radios of --preset, with the source of each figure",
		Long: `List the radios that --preset knows. Each figure is given with the flag that
overrides it and with its source. Some are second-hand, and some are our choice.`,
		Example: `  relayplan presets
  relayplan presets lora-sf9 meshtastic-long-fast`,
		ValidArgs: presetNames(),
		Args:      cobra.ArbitraryArgs,
		RunE:      func(cmd *cobra.Command, names []string) error { return listPresets(cmd.OutOrStdout(), names) },
	}
}

func presetNames() (names []string) {
	for _, p := range radio.Presets() {
		names = append(names, p.Name)
	}
	return names
}

func parsePreset(name string) (radio.Preset, error) {
	p, ok := radio.Find(name)
	if !ok {
		return p, errors.New("must be a radio that 'relayplan presets' lists: lora-sf7 to lora-sf12, Meshtastic's such as meshtastic-long-fast, or 802.15.4")
	}
	return p, nil
}

func listPresets(out io.Writer, names []string) error {
	if len(names) == 0 {
		names = presetNames()
	}
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	for _, name := range names {
		p, err := parsePreset(name)
		if err != nil {
			return &model.InputError{Place: name, Cause: err.Error()}
		}
		fmt.Fprintf(w, "%s: %s\n", p.Name, p.Summary)
		for _, row := range [][3]string{
			{"--frequency", hertz(p.Frequency.Value), p.Frequency.Source},
			{"  power", amount(p.Power.Value) + " dBm", p.Power.Source},
			{"  sensitivity", amount(p.Sensitivity.Value) + " dBm", p.Sensitivity.Source},
			{"--max-loss", amount(p.MaxLoss()) + " dB", "the power less the sensitivity"},
			{"--fade-margin", amount(p.FadeMargin.Value) + " dB", p.FadeMargin.Source},
			{"--transmit-current", amount(p.Transmit.Value) + " mA", p.Transmit.Source},
			{"--listen-current", amount(p.Listen.Value) + " mA", p.Listen.Source},
			{"--sleep-current", amount(1000*p.Sleep.Value) + " µA", p.Sleep.Source},
			{"--packet-size", amount(p.PacketBytes.Value) + " bytes", p.PacketBytes.Source},
			{"--airtime", fmt.Sprintf("%.1f ms", 1000*p.Modulation.Airtime(int(p.PacketBytes.Value))), p.AirtimeSource},
		} {
			fmt.Fprintf(w, "  %s\t%s\t%s\n", row[0], row[1], row[2])
		}
		fmt.Fprintln(w)
	}
	fmt.Fprintln(w, presetCaveat)
	return w.Flush()
}

// hertz writes a frequency with its unit.
func hertz(v float64) string {
	if v >= 1e9 {
		return amount(v/1e9) + " GHz"
	}
	return amount(v/1e6) + " MHz"
}
