package main

import (
	"math"

	"github.com/spf13/cobra"

	"github.com/relayplan/relayplan/benchmarks/generate"
	"github.com/relayplan/relayplan/formats/relayjson"
	"github.com/relayplan/relayplan/model"
)

func newGenerateCommand() *cobra.Command {
	var (
		spec   = generate.Spec{Kind: generate.Field}
		output outputFiles[*model.Scenario]
	)
	cmd := &cobra.Command{
		Use:   "generate [KIND]",
		Short: "Make a seeded scenario",
		Long: `Make a scenario and print it, or write it with -o. The same flags always give
the same file. The kinds, with their default size, relay range and capacity:

  field      100  15   100  the paper's random field of loaded relays (the default)
  small      10   15   100  a denser field, for exact methods
  grid       16   1.2  8    the paper's grid; loads are mixed unless --traffic is given
  uniform    200  40   100  sensors of range 15, spread evenly
  clustered  200  40   100  sensors of range 15, in clusters of about 25`,
		Example: `  relayplan generate field --seed 7 --capacity 125 -o field.json
  relayplan generate grid --relay-range 1.5 --traffic 4 | relayplan plan -
  relayplan generate clustered -n 10000 -o town.json`,
		Args:      cobra.MaximumNArgs(1),
		ValidArgs: wordsOf(generate.Kinds()),
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) > 0 {
				spec.Kind = generate.Kind(args[0])
			}
			if err := output.check(); err != nil {
				return err
			}
			scenario, err := spec.Scenario()
			if err != nil {
				return err
			}
			if len(output.paths) == 0 {
				return relayjson.WriteScenario(cmd.OutOrStdout(), scenario)
			}
			return output.write(cmd.Context(), scenario)
		},
	}
	f := cmd.Flags()
	f.SortFlags = false
	f.VarP(into(&spec.Size, "N", parseCount), "size", "n", "number of sensors or existing relays")
	f.Uint64Var(&spec.Seed, "seed", 0, "seed `N` of the positions and loads")
	f.Var(into(&spec.RelayRange, "LENGTH", orUnlimited(parseLength, math.Inf(1))), "relay-range", "longest hop from a relay, or unlimited")
	f.Var(into(&spec.Capacity, "AMOUNT", orUnlimited(parsePositive, math.Inf(1))), "capacity", "most traffic a relay may send, or unlimited")
	f.Var(into(&spec.SensorRange, "LENGTH", parseLength), "sensor-range", "range of every sensor")
	f.Var(into(&spec.Traffic, "AMOUNT", parsePositive), "traffic", "traffic of every sensor, or load of every relay")
	output.register(cmd, scenarioWriters)
	return cmd
}
