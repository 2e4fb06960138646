// Relayplan places the fewest relays that carry every sensor's data to a base
// station, and says how far from optimal the answer can be.
package main

import (
	"errors"
	"fmt"
	"os"
	"runtime/debug"

	"github.com/spf13/cobra"

	"github.com/relayplan/relayplan"
	"github.com/relayplan/relayplan/model"
)

const (
	exitFailure    = 1
	exitBadInput   = 2
	exitInfeasible = 3
	exitUndecided  = 4
)

// version may be set by the linker; otherwise it comes from the build's own record.
var version string

func main() { os.Exit(run(newRootCommand())) }

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "relayplan",
		Short: "Place the fewest relays in a sensor network",
		Long: `relayplan places the fewest relays that carry every sensor's data to a base
station, and proves how far from optimal the answer can be.

Exit codes: 0 success, 1 a failure or a plan that does not hold, 2 bad input or
usage, 3 no plan exists, 4 evaluate could not decide.`,
		Example: `  relayplan plan sensors.csv --base 0,0 --sensor-range 30 --relay-range 100 -o map.html -o plan.json
  relayplan draw plan.json -o map.png -o install.csv
  relayplan verify plan.json
  relayplan generate field | relayplan plan -`,
		Version:       buildVersion(),
		SilenceErrors: true,
		SilenceUsage:  true,
		PersistentPreRun: func(cmd *cobra.Command, _ []string) {
			for _, warning := range repeatedFlags(cmd.Flags(), os.Args[1:]) {
				notef(cmd, "warning: %s", warning)
			}
		},
	}
	root.AddCommand(newPlanCommand(), newEvaluateCommand(), newSweepCommand(), newDrawCommand(), newVerifyCommand(), newExportCommand(), newImportCommand(), newBenchCommand(), newPaperCommand(), newGenerateCommand(), newPresetsCommand(), newSolverCommand())
	root.InitDefaultCompletionCmd()
	return root
}

func buildVersion() string {
	if info, ok := debug.ReadBuildInfo(); ok && version == "" {
		return info.Main.Version
	}
	return version
}

// run executes the command line, prints any error and returns the exit code.
func run(root *cobra.Command) int {
	markFailures(root)
	cmd, err := root.ExecuteC()
	if err == nil {
		return 0
	}
	notef(root, "relayplan: %v", err)
	var (
		failed     failure
		badInput   *model.InputError
		infeasible *model.InfeasibleError
	)
	switch {
	case !errors.As(err, &failed):
		notef(root, "Run '%s --help' for usage.", cmd.CommandPath())
		return exitBadInput
	case errors.As(err, &infeasible):
		return exitInfeasible
	case errors.Is(err, relayplan.ErrUndecided):
		return exitUndecided
	case errors.As(err, &badInput):
		return exitBadInput
	}
	return exitFailure
}

// failure is an error from a command's work. Any other error is cobra's own,
// and so a fault of usage.
type failure struct{ error }

func (f failure) Unwrap() error { return f.error }

// markFailures wraps the errors of cmd and all below it in failure, and makes
// every group of commands refuse an unknown member.
func markFailures(cmd *cobra.Command) {
	if work := cmd.RunE; work != nil {
		cmd.RunE = func(cmd *cobra.Command, args []string) error {
			if err := work(cmd, args); err != nil {
				return failure{err}
			}
			return nil
		}
	} else if cmd.HasParent() && !cmd.Runnable() {
		cmd.Args = cobra.NoArgs
		cmd.RunE = func(cmd *cobra.Command, _ []string) error { return cmd.Help() }
	}
	for _, sub := range cmd.Commands() {
		markFailures(sub)
	}
}

// oneArgument demands exactly one argument, and says what it should be.
func oneArgument(what string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) == 0 {
			return fmt.Errorf("%s needs %s", cmd.Name(), what)
		} else if len(args) > 1 {
			return fmt.Errorf("%s takes one argument, but got %q", cmd.Name(), args)
		}
		return nil
	}
}
