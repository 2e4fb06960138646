package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/relayplan/relayplan/model"
)

func newVerifyCommand() *cobra.Command {
	var rasters []string
	cmd := &cobra.Command{
		Use:   "verify PLAN",
		Short: "Check a plan and name each broken rule",
		Long: `Check a plan against the scenario inside it: ranges, capacities, batteries,
sites, keep-out areas, flows, routes, hops, survival, counts, cost and lifetime.
On terrain, every link is measured again from the raster. Each broken rule is
printed on a line, and the exit code is then 1.
The lower bounds are compared with the counts, but are not proved again.

PLAN is a plan in JSON; - is standard input.`,
		Example: `  relayplan verify plan.json
  relayplan plan scenario.json --json | relayplan verify -`,
		Args: oneArgument("a plan file, or - for standard input"),
		RunE: func(cmd *cobra.Command, args []string) error { return verify(cmd, args[0], rasters) },
	}
	registerTerrainHint(cmd, &rasters)
	return cmd
}

func verify(cmd *cobra.Command, path string, rasters []string) error {
	plan, err := readPlan(cmd, path, rasters)
	if err != nil {
		return err
	}
	err = model.Check(plan)
	if broken := (*model.CheckError)(nil); errors.As(err, &broken) {
		for _, fault := range broken.Faults {
			fmt.Fprintln(cmd.OutOrStdout(), printable(fault))
		}
		err = errors.New("the plan does not hold")
	}
	if err != nil {
		return inFile(path, err)
	}
	added := count(plan.Added, "relay")
	if plan.Scenario.Priced() {
		added += " at a cost of " + price(plan.Cost)
	}
	text := added + " for " + describeScenario(plan.Scenario)
	if ground := describeGround(plan.Scenario); ground != "" {
		text += "; relays stand " + ground
	}
	if plan.Scenario.Budget > 0 {
		text += "; it serves " + describeServed(plan)
	}
	if plan.Scenario.Survive > 0 {
		text += "; it survives any one relay's failure"
	}
	if plan.Lifetime != nil {
		text += "; it lasts " + describeLifetime(plan)
	}
	_, err = fmt.Fprintln(cmd.OutOrStdout(), "the plan holds: it adds", printable(text))
	return err
}
