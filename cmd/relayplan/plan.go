package main

import (
	"github.com/spf13/cobra"

	"github.com/relayplan/relayplan"
	"github.com/relayplan/relayplan/internal/stage"
)

type planCommand struct {
	input  inputFlags
	solve  solveFlags
	output planOutput
}

func newPlanCommand() *cobra.Command {
	var p planCommand
	cmd := &cobra.Command{
		Use:   "plan INPUT",
		Short: "Place relays and bound how many are needed",
		Long: `Place relays so that every sensor's data reaches the base station, check the
plan, and print a summary with a lower bound on the relays that any plan needs.

INPUT is a scenario in JSON, or a file of sensor positions (CSV or other text,
xlsx, GeoJSON, KML, KMZ, GPX or TSPLIB) with flags for the rest; - is standard
input. Base and relay flags override the file. With no relay range, relays only
have to cover the sensors and no base is needed. With a radio (--preset, or
--frequency and --max-loss) or with --links, no range is needed.

-o map.html writes a report with a map; 'relayplan draw --help' lists the formats.

Ctrl-C or the time limit returns the best plan so far.`,
		Example: `  # A table of latitudes and longitudes; ranges are then in metres
  relayplan plan farm.csv --base -34.28,140.6 --sensor-range 90 --relay-range 250 --capacity 30 -o map.html

  # The cheapest mix from a catalogue, with no relay in the dam
  relayplan plan farm.csv --base -34.28,140.6 --sensor-range 90 --relay-types types.csv --keep-out dam.kml

  # Over real terrain, with a known radio, surviving any one relay's failure
  relayplan plan gauges.csv --base 43.43,-113.07 --terrain dem.tif --preset lora-sf9 --survive 1

  # On measured links, with a second base and at most ten relays
  relayplan plan nodes.csv --sites sites.csv --links survey.csv --min-pdr 0.9 --add-base roof=40,12 --budget 10

  # Two years on batteries
  relayplan plan meters.csv --base 0,0 --sensor-range 60 --lifetime 2y --rate 5000 \
      --relay-battery 2400mAh,3.6V --radio adaptive --energy first-order

  # A scenario file, with the plan saved
  relayplan plan scenario.json -o plan.json

  # Work toward a proof for up to five minutes
  relayplan plan scenario.json --method exact --time-limit 5m`,
		Args: oneArgument("an input file, or - for standard input"),
		RunE: func(cmd *cobra.Command, args []string) error { return p.run(cmd, args[0]) },
	}
	cmd.Flags().SortFlags = false
	p.input.register(cmd)
	p.solve.register(cmd)
	p.output.register(cmd)
	return cmd
}

func (p *planCommand) run(cmd *cobra.Command, path string) error {
	if err := p.output.check(path); err != nil {
		return err
	}
	input, err := p.input.read(cmd, path)
	if err != nil {
		return err
	}
	// Until here Ctrl-C ends the process, which may be waiting on standard input.
	interrupted, stop := withInterrupt(cmd.Context())
	defer stop()
	scenario, err := p.input.complete(cmd, path, input)
	if err != nil {
		return err
	}
	if err := p.output.suit(scenario); err != nil {
		return err
	}
	options, err := p.solve.load(cmd)
	if err != nil {
		return err
	}
	ctx, cancel := p.solve.withDeadline(interrupted, p.output.timeToDeliver(scenario))
	defer cancel()
	placing, endPlacing := stage.Placing(ctx, scenario)
	defer endPlacing()

	progress := startProgress(cmd.ErrOrStderr())
	options.Progress = progress.update
	plan, err := relayplan.Plan(ctx, scenario, options)
	progress.stop()
	switch {
	case err != nil:
		return inFile(path, err)
	case interrupted.Err() != nil:
		notef(cmd, "note: interrupted; this is the best plan so far")
	case placing.Err() != nil:
		notef(cmd, "note: stopped at the time limit of %v; this is the best plan so far", p.solve.timeLimit)
	}
	return p.output.deliver(cmd, plan)
}
