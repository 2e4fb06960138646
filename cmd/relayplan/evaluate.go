package main

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/relayplan/relayplan"
	"github.com/relayplan/relayplan/formats"
	"github.com/relayplan/relayplan/model"
)

// relaysPrefix starts the names of the table flags for the file of relays.
const relaysPrefix = "relays-"

type evaluateCommand struct {
	// relays holds one path.
	relays  []string
	options formats.Options
	input   inputFlags
	solve   solveFlags
	output  planOutput
}

func newEvaluateCommand() *cobra.Command {
	var e evaluateCommand
	cmd := &cobra.Command{
		Use:   "evaluate INPUT --relays FILE",
		Short: "Judge relays that were placed elsewhere",
		Long: `Find assignments and routes for the relays in FILE, check the plan, and say how far
it is from the lower bound and which relays could go.

INPUT and its flags are as for plan. FILE has the added relays' positions in any
input format, or is a saved plan; - is standard input. It may have the columns
id, type, site, role and count.

The exit code is 3 if these relays are proved unable to do the job, and 4 if that
could not be decided in the time.`,
		Example: `  relayplan evaluate scenario.json --relays mine.csv -o map.html
  python3 heuristic.py < scenario.json | relayplan evaluate scenario.json --relays - --json`,
		Args: oneArgument("an input file, or - for standard input"),
		RunE: func(cmd *cobra.Command, args []string) error { return e.run(cmd, args[0]) },
	}
	cmd.Flags().SortFlags = false
	cmd.Flags().StringArrayVar(&e.relays, "relays", nil, "the added relays' positions in `FILE`, in any input format, or a plan")
	e.input.register(cmd)
	registerTableFlags(cmd, &e.options, relaysPrefix, "the relay table's")
	e.solve.register(cmd)
	cmd.Flags().Lookup("method").Usage = strings.Replace(cmd.Flags().Lookup("method").Usage, "how to plan", "how to find the bound", 1)
	e.output.register(cmd)
	return cmd
}

func (e *evaluateCommand) run(cmd *cobra.Command, path string) error {
	switch {
	case len(e.relays) != 1 || e.relays[0] == "":
		return &model.InputError{Cause: "evaluate needs one file of relays; give it with --relays FILE"}
	case e.relays[0] == stdinPath && path == stdinPath:
		return &model.InputError{Cause: "only one of INPUT and --relays can be standard input"}
	}
	if err := e.output.check(path, e.relays[0]); err != nil {
		return err
	}
	scenario, err := e.input.load(cmd, path)
	if err != nil {
		return err
	}
	given, err := e.readRelays(cmd, scenario)
	if err != nil {
		return err
	}
	if err := e.output.suit(scenario); err != nil {
		return err
	}
	options, err := e.solve.load(cmd)
	if err != nil {
		return err
	}
	interrupted, stop := withInterrupt(cmd.Context())
	defer stop()
	delivery := e.output.timeToDeliver(scenario) + e.output.writers[".json"].timeFor(len(given.Relays))*time.Duration(2+len(e.output.paths))
	ctx, cancel := e.solve.withDeadline(interrupted, delivery)
	defer cancel()

	progress := startProgress(cmd.ErrOrStderr())
	options.Progress = progress.update
	result, err := relayplan.Evaluate(ctx, scenario, given, options)
	progress.stop()
	for _, note := range result.Notes {
		notef(cmd, "note: %s: %s", inputName(e.relays[0]), note)
	}
	if rows, ok := e.input.leftOut.Load(inputName(e.relays[0])); ok && errors.As(err, new(*model.InfeasibleError)) {
		// The relays that the file meant may well work.
		err = &model.InputError{Cause: fmt.Sprintf("there is no position for %s; without that, %v", someIDs(rows.([]string)), err)}
	}
	if err != nil {
		return fmt.Errorf("%s with %s: %w", inputName(path), inputName(e.relays[0]), err)
	}
	if interrupted.Err() != nil {
		notef(cmd, "note: interrupted; the bound is the best so far")
	}
	return e.deliver(cmd, result)
}

func (e *evaluateCommand) readRelays(cmd *cobra.Command, field *model.Scenario) (given *model.Plan, err error) {
	path := e.relays[0]
	input, err := readFile(cmd, path, func(r io.Reader) (*formats.Input, error) {
		plan, input, err := formats.ReadRelays(path, r, e.options, field)
		given = plan
		return withFlagPrefix(relaysPrefix)(input, err)
	})
	if err != nil {
		return nil, err
	}
	input.Note = strings.TrimSuffix(count(len(given.Relays), "relay")+"; "+input.Note, "; ")
	e.input.explain(cmd, path, input)
	return given, nil
}

// deliver gives the plan as plan does, and then the spare relays: after the summary, or beside JSON as a note.
func (e *evaluateCommand) deliver(cmd *cobra.Command, result relayplan.Evaluation) error {
	if result.Stranded != nil {
		result.Plan.Warnings = append(result.Plan.Warnings, fmt.Sprintf("the plan leaves out %s with no path to a base: %s",
			count(len(result.Stranded), "given relay"), someIDs(result.Stranded)))
	}
	err := e.output.deliver(cmd, result.Plan)
	if e.output.json {
		notef(cmd, "note: could go: %s", describeSpare(result))
		return err
	}
	verdict := "the " + count(result.Plan.Added+len(result.Stranded), "given relay")
	if n := len(result.Plan.Unserved); n > 0 {
		verdict += ": within the budget, with " + count(n, "sensor") + " unserved"
	} else {
		verdict += ": every rule holds"
	}
	if result.Stranded != nil {
		verdict += fmt.Sprintf(", once the %d with no path to a base are left out, as above", len(result.Stranded))
	}
	_, printErr := fmt.Fprintf(cmd.OutOrStdout(), "%-16s%s\n%-16s%s\n", "Checked", verdict, "Could go", printable(describeSpare(result)))
	return errors.Join(err, printErr)
}

func describeSpare(result relayplan.Evaluation) string {
	text := "none was found"
	if len(result.Spare) > 0 {
		left := result.Plan.Added + len(result.Stranded) - len(result.Spare)
		text = fmt.Sprintf("%s, all at once, which leaves %d: %s", count(len(result.Spare), "relay"), left, someIDs(result.Spare))
	}
	if !result.Exhaustive {
		text += " (not every relay was tried)"
	}
	return text
}

// someIDs lists ids, up to what a terminal can show.
func someIDs(ids []string) string {
	const most = 1000
	shown := slices.Clone(ids[:min(len(ids), most)])
	if len(ids) > most {
		shown[most-1] += fmt.Sprintf(" and %d more", len(ids)-most)
	}
	return strings.Join(shown, ", ")
}
