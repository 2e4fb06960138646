package main

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/relayplan/relayplan"
	"github.com/relayplan/relayplan/benchmarks/sweep"
	"github.com/relayplan/relayplan/model"
)

var sweepWriters = writers[*sweep.Result]{
	".csv":  {write: sweep.WriteCSV},
	".json": {write: sweep.WriteJSON},
	".svg":  {write: sweep.WriteSVG, toStart: 50 * time.Millisecond},
	".png":  {write: sweep.WritePNG, toStart: 200 * time.Millisecond},
}

type sweepCommand struct {
	design sweep.Design
	values string
	input  inputFlags
	solve  solveFlags
	output outputFiles[*sweep.Result]
	json   bool
}

func newSweepCommand() *cobra.Command {
	var s sweepCommand
	cmd := &cobra.Command{
		Use:   "sweep INPUT --over NAME --values LIST",
		Short: "Tabulate and plot relays and cost against a range, capacity, lifetime or budget",
		Long: `Plan INPUT once for each value of one quantity, and print the relays, cost and
lifetime of each plan with their bounds. INPUT and the other flags are those of 'relayplan plan'.

  relay-range   a fixed radio with a battery carries less as its range grows
  sensor-range  of every sensor; its battery may still shorten it
  capacity      replaces the battery of a fixed radio
  lifetime      needs traffic in bytes an hour
  budget        gives the weight served against the money, with its upper bound
  max-hops      whole numbers
  max-loss      in dB, before the fade margin; needs a frequency
  relay-height  of relays whose site or type gives none; needs a radio

With a catalogue, --type says whose range or capacity varies.

The values share the time limit. Ctrl-C keeps the rows so far.`,
		Example: `  relayplan sweep farm.csv --base -34.312,140.605 --sensor-range 90 --over relay-range --values 100:400:50 -o range.png
  relayplan sweep lifetime.json --over lifetime --values 1y,2y,5y -o lifetime.csv
  relayplan sweep farm.csv --base -34.312,140.605 --sensor-range 90 --relay-range 220 --over budget --values 5:30:5 -o budget.png`,
		Args: oneArgument("an input file, or - for standard input"),
		RunE: func(cmd *cobra.Command, args []string) error { return s.run(cmd, args[0]) },
	}
	f := cmd.Flags()
	f.SortFlags = false
	addChoice(cmd, &s.design.Over, "over", sweep.Quantities(), "what to vary")
	f.StringVar(&s.values, "values", "", "a `LIST` of values and FROM:TO:STEP, such as 80,100:300:50,1km or 1y:5y:1y")
	f.StringVar(&s.design.Type, "type", "", "the catalogue's type, by `NAME`, whose range or capacity varies")
	cobra.CheckErr(errors.Join(cmd.MarkFlagRequired("over"), cmd.MarkFlagRequired("values")))
	s.input.register(cmd)
	s.solve.register(cmd)
	s.output.register(cmd, sweepWriters)
	f.BoolVar(&s.json, "json", false, "print JSON in place of the table")
	return cmd
}

func (s *sweepCommand) run(cmd *cobra.Command, path string) (err error) {
	d := &s.design
	if cmd.Flags().Changed(string(d.Over)) {
		return &model.InputError{Place: "--" + string(d.Over), Cause: "this is what the sweep varies; put it among --values"}
	}
	d.Values, err = parseValues(s.values, d.Over)
	if err != nil {
		return &model.InputError{Place: "--values", Cause: err.Error()}
	}
	if err := s.output.check(path); err != nil {
		return err
	}
	// A value stands in for the flag, which the input may need.
	switch d.Over {
	case sweep.SensorRange:
		s.input.options.SensorRange = &d.Values[0]
	case sweep.Lifetime:
		s.input.options.LifetimeDays = d.Values[0]
	case sweep.Budget:
		s.input.requirements.budget = &d.Values[0]
	case sweep.MaxLoss:
		s.input.radio.maxLoss = d.Values[0]
	case sweep.RelayHeight:
		s.input.radio.relayHeight = d.Values[0]
	}
	input, err := s.input.read(cmd, path)
	if err != nil {
		return err
	}
	if d.Over == sweep.RelayRange && len(input.Scenario.RelayTypes) == 0 {
		s.input.relayRange = &d.Values[0]
	}
	interrupted, stop := withInterrupt(cmd.Context())
	defer stop()
	scenario, err := s.input.completeButDutyCycle(cmd, path, input)
	if err != nil {
		return err
	}
	if s.input.currents.dutyCycle != nil && (d.Over == sweep.Lifetime || d.Over == sweep.Capacity) {
		d.Adjust = s.input.applyDutyCycle
	} else {
		s.input.applyDutyCycle(scenario)
	}
	d.Options, err = s.solve.load(cmd)
	if err != nil {
		return err
	}
	var toDeliver time.Duration
	for _, file := range s.output.paths {
		toDeliver += sweepWriters.of(file).toStart
	}
	ctx, cancel := s.solve.withDeadline(interrupted, toDeliver)
	defer cancel()

	progress := s.showProgress(cmd)
	result, err := sweep.Run(ctx, scenario, *d)
	progress.stop()
	switch {
	case err != nil:
		return inFile(path, err)
	case interrupted.Err() != nil:
		notef(cmd, "note: interrupted; these are the rows so far")
	case slices.ContainsFunc(result.Rows, func(r sweep.Row) bool { return errors.Is(r.Err, sweep.ErrSkipped) }):
		notef(cmd, "note: stopped at the time limit of %v; these are the rows so far", s.solve.timeLimit)
	}
	return s.deliver(cmd, result)
}

func (s *sweepCommand) showProgress(cmd *cobra.Command) *progressLine {
	progress, at := startProgress(cmd.ErrOrStderr()), ""
	s.design.Starting = func(value float64) { at = fmt.Sprintf("%s %s: ", s.design.Over, amount(value)) }
	s.design.Options.Progress = func(state relayplan.Progress) {
		state.Stage = at + state.Stage
		progress.update(state)
	}
	return progress
}

// warn prints the warnings of a plan that no earlier one had.
func (s *sweepCommand) warn(cmd *cobra.Command, plan *model.Plan) {
	for _, warning := range plan.Warnings {
		s.input.say(cmd, "warning: %s", printable(warning))
	}
	if caveat := describeCaveat(plan.Scenario); caveat != "" {
		s.input.say(cmd, "note: %s", caveat)
	}
}

// deliver writes the files and prints the table. It is an error that no value has a plan.
func (s *sweepCommand) deliver(cmd *cobra.Command, result *sweep.Result) error {
	for _, row := range result.Rows {
		if row.Plan != nil {
			s.warn(cmd, row.Plan)
		}
	}
	show := writeSweepTable
	if s.json {
		show = sweep.WriteJSON
	}
	if err := errors.Join(s.output.write(cmd.Context(), result), show(cmd.OutOrStdout(), result)); err != nil {
		return err
	}
	switch {
	case slices.ContainsFunc(result.Rows, func(r sweep.Row) bool { return r.Plan != nil }):
		return nil
	case slices.ContainsFunc(result.Rows, func(r sweep.Row) bool { return r.Status() != "infeasible" }):
		return errors.New("no plan was found for any value")
	}
	return &model.InfeasibleError{Reasons: []string{"for any of the values"}}
}
