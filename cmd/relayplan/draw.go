package main

import (
	"github.com/spf13/cobra"

	"github.com/relayplan/relayplan/model"
)

func newDrawCommand() *cobra.Command {
	var output planOutput
	var rasters []string
	cmd := &cobra.Command{
		Use:   "draw PLAN -o FILE...",
		Short: "Write a saved plan as a report, picture, map or list",
		Long: `Check a saved plan and write it in other formats, without solving again.

  .html       a report with a map, which works offline
  .svg, .png  a picture
  .geojson    devices and links, for a GIS
  .kml        the same for Google Earth; needs latitude and longitude
  .gpx        waypoints of the base and the relays; needs latitude and longitude
  .csv        the list of relays to install
  .dot        the routing graph, for Graphviz

PLAN is a plan in JSON; - is standard input.`,
		Example: `  relayplan draw plan.json -o report.html
  relayplan draw plan.json -o map.png -o relays.gpx -o install.csv`,
		Args: oneArgument("a plan file, or - for standard input"),
		RunE: func(cmd *cobra.Command, args []string) error { return draw(cmd, args[0], rasters, &output) },
	}
	output.outputFiles.register(cmd, planWriters)
	registerTerrainHint(cmd, &rasters)
	cobra.CheckErr(cmd.MarkFlagRequired("output"))
	return cmd
}

func draw(cmd *cobra.Command, path string, rasters []string, output *planOutput) error {
	if err := output.check(path); err != nil {
		return err
	}
	plan, err := readPlan(cmd, path, rasters)
	if err != nil {
		return err
	}
	if err := model.Check(plan); err != nil {
		return inFile(path, err)
	}
	// A plan from elsewhere may give batteries without the limits that follow.
	plan.Scenario, err = plan.Scenario.Resolve()
	if err != nil {
		return inFile(path, err)
	}
	if err := output.suit(plan.Scenario); err != nil {
		return err
	}
	ctx, stop := withInterrupt(cmd.Context())
	defer stop()
	return output.write(ctx, plan)
}
