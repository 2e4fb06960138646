package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/relayplan/relayplan"
	"github.com/relayplan/relayplan/internal/modelfile"
	"github.com/relayplan/relayplan/model/mip"
)

type exportCommand struct {
	input   inputFlags
	options relayplan.ExportOptions
	output  string
}

func newExportCommand() *cobra.Command {
	var e exportCommand
	cmd := &cobra.Command{
		Use:   "export INPUT --model NAME -o FILE",
		Short: "Write an integer program for any solver",
		Long: `Write an integer program of the scenario, and print its size.

  cover    the fewest relays that serve every sensor
  flow     the fewest relays on candidate sites that carry the traffic to the base
  cells    a lower bound for the whole plane: the cells and cuts of a proof
  joint    the fewest or cheapest relays on candidate sites, for both phases together
  reduced  joint on the scenario's sites, after reductions and with cuts: quick to solve

Only joint honours every option, and on the scenario's own sites it is exact. It takes
bases, hop limits, survival, budgets, prices of sites, terrain and measured links. The
others refuse what they cannot honour.

FILE.map.json is written next to FILE. It says what each column stands for, and
'relayplan import' needs it to turn a solution into a plan. INPUT is as for plan.`,
		Example: `  relayplan export sensors.csv --sensor-range 30 --model cover -o cover.lp
  relayplan export scenario.json --model flow --fineness 4 -o flow.mps.gz
  relayplan export scenario.json --model flow --format lp-solve -o flow.lp`,
		Args: oneArgument("an input file, or - for standard input"),
		RunE: func(cmd *cobra.Command, args []string) error { return e.run(cmd, args[0]) },
	}
	f := cmd.Flags()
	f.SortFlags = false
	addChoice(cmd, &e.options.Model, "model", modelfile.Models, "the program")
	f.StringVarP(&e.output, "output", "o", "", "write `FILE`: .mps is free MPS, .lp is CPLEX LP, and a further .gz compresses")
	addChoice(cmd, &e.options.Format, "format", modelfile.Formats, "the format, if not the extension's")
	f.Var(into(&e.options.Fineness, "N", parsePositive), "fineness", fmt.Sprintf("sites or first cells along one hop, from 1 to 100 (default %d; for cells 1.5)", modelfile.DefaultFineness))
	e.input.register(cmd)
	cobra.CheckErr(cmd.MarkFlagRequired("model"))
	cobra.CheckErr(cmd.MarkFlagRequired("output"))
	return cmd
}

func (e *exportCommand) run(cmd *cobra.Command, path string) error {
	if err := e.checkOutputs(path); err != nil {
		return err
	}
	scenario, err := e.input.load(cmd, path)
	if err != nil {
		return err
	}
	if e.options.Model == "cover" && e.options.Fineness != 0 {
		notef(cmd, "warning: the cover model has no sites, so --fineness does nothing")
	}
	if len(scenario.Sites) > 0 && e.options.Model != "cover" && e.options.Fineness != 0 {
		notef(cmd, "warning: the scenario has its own sites, so --fineness does nothing")
	}
	export, err := relayplan.NewProgram(cmd.Context(), savedAs(scenario, stdinPath), e.options)
	if err != nil {
		return inFile(path, err)
	}
	if err := modelfile.WriteFiles(e.output, export.Write); err != nil {
		return err
	}
	_, err = fmt.Fprintf(cmd.OutOrStdout(), "Model    %s: %s\nSize     %s\nOptimum  %s\nWritten  %s (%s) and %s\n",
		e.options.Model, export.Form, describeProgram(export.MIP), export.Optimum,
		printable(e.output), e.options.Format, printable(modelfile.SidePaths(e.output)[0]))
	return err
}

// checkOutputs settles the format, and refuses files that must not be written.
func (e *exportCommand) checkOutputs(input string) error {
	if e.output == stdinPath || e.output == "" {
		return outputError(e.output, "the model needs a file, so that its side file can lie next to it")
	}
	for _, path := range []string{e.output, modelfile.SidePaths(e.output)[0]} {
		if err := checkOutput(path, []string{input}); err != nil {
			return err
		}
	}
	if e.options.Format == "" {
		e.options.Format = modelfile.FormatOf(e.output)
	}
	if e.options.Format == "" {
		return outputError(e.output, "end the name in .mps or .lp, or give --format")
	}
	return nil
}

func describeProgram(p *mip.Program) string {
	integers := 0
	for _, c := range p.Columns {
		if c.Integer {
			integers++
		}
	}
	return fmt.Sprintf("%s (%d integer), %s, %s", count(len(p.Columns), "column"), integers, count(len(p.Rows), "row"), count(p.Nonzeros(), "nonzero"))
}
