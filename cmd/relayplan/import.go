package main

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/relayplan/relayplan"
	"github.com/relayplan/relayplan/internal/modelfile"
	"github.com/relayplan/relayplan/model"
)

type importCommand struct {
	solve   solveFlags
	output  planOutput
	rasters []string
}

func newImportCommand() *cobra.Command {
	var c importCommand
	cmd := &cobra.Command{
		Use:   "import MODEL SOLUTION",
		Short: "Turn an outside solver's solution into a checked plan",
		Long: `Turn a solution of an exported model into a checked plan.

MODEL is the file that 'relayplan export' wrote, with its side file next to it.
SOLUTION is from HiGHS, CBC, GLPK, lp_solve, SCIP, Gurobi or CPLEX; - is standard
input. Have Gurobi write .json, which has its status and bound. Either file may be
gzipped. Only the integer values are used, and the flows are worked out again.

A cover of a scenario with a relay range still needs a second phase, which is
planned as --method, --solver and --time-limit say.`,
		Example: `  relayplan export scenario.json --model flow -o flow.mps
  cbc flow.mps preprocess off solve solu flow.sol
  relayplan import flow.mps flow.sol -o plan.json`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 2 {
				return fmt.Errorf("import needs a model file and a solution file, but got %q", args)
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) error { return c.run(cmd, args[0], args[1]) },
	}
	cmd.Flags().SortFlags = false
	c.output.register(cmd)
	c.solve.register(cmd)
	registerTerrainHint(cmd, &c.rasters)
	return cmd
}

func (c *importCommand) run(cmd *cobra.Command, modelPath, solutionPath string) error {
	if err := c.output.check(append(modelfile.SidePaths(modelPath), modelPath, solutionPath)...); err != nil {
		return err
	}
	if !hasSide(modelPath) && hasSide(solutionPath) {
		return &model.InputError{Place: modelPath, Cause: "it has no side file, but " + solutionPath + " has; give the model first, then the solution"}
	}
	side, err := findSide(cmd, modelPath, c.rasters)
	if err != nil {
		return err
	}
	if err := c.output.suit(side.Scenario); err != nil {
		return err
	}
	imported, err := parseInput(cmd, solutionPath, side.ReadSolution)
	if err != nil {
		return err
	}
	status := "not proved optimal"
	if imported.Optimal {
		status = "optimal"
	} else if imported.Bound > 0 {
		status += fmt.Sprintf(", bound %.10g", imported.Bound)
	}
	notef(cmd, "%s: %s solution of the %s model, objective %.10g, %s", inputName(solutionPath), imported.Solver, side.Model, imported.Objective, status)
	return c.complete(cmd, imported, side.Scenario)
}

// complete plans what the solution leaves open, and delivers the plan.
func (c *importCommand) complete(cmd *cobra.Command, imported *relayplan.Solution, scenario *model.Scenario) (err error) {
	options := c.solve.options
	if !imported.Whole {
		options, err = c.solve.load(cmd)
		if err != nil {
			return err
		}
	}
	interrupted, stop := withInterrupt(cmd.Context())
	defer stop()
	ctx, cancel := c.solve.withDeadline(interrupted, c.output.timeToDeliver(scenario))
	defer cancel()
	progress := startProgress(cmd.ErrOrStderr())
	options.Progress = progress.update
	plan, _, err := imported.Plan(ctx, options)
	progress.stop()
	if err != nil {
		return err
	}
	return c.output.deliver(cmd, plan)
}

func hasSide(modelPath string) bool {
	return slices.ContainsFunc(modelfile.SidePaths(modelPath), func(path string) bool {
		_, err := os.Stat(path)
		return err == nil
	})
}

// findSide reads the side file that belongs to a model.
func findSide(cmd *cobra.Command, modelPath string, rasters []string) (*relayplan.Side, error) {
	if modelPath == stdinPath {
		return nil, &model.InputError{Cause: "the model must be a file, with its side file next to it"}
	}
	if _, err := parseInput(cmd, modelPath, modelfile.Checksum); err != nil { // so that its faults bear its name
		return nil, err
	}
	var firstErr error
	paths := modelfile.SidePaths(modelPath)
	for _, path := range paths {
		if _, err := os.Stat(path); err != nil {
			continue
		}
		side, err := parseInput(cmd, path, func(r io.Reader) (*relayplan.Side, error) {
			program, err := os.Open(modelPath)
			if err != nil {
				return nil, err
			}
			defer program.Close()
			r, err = withRastersFound(r, path, rasters)
			if err != nil {
				return nil, err
			}
			return relayplan.ReadSide(program, r)
		})
		if err == nil {
			return side, nil
		}
		firstErr = cmp.Or(firstErr, err)
	}
	return nil, cmp.Or[error](firstErr, &model.InputError{Place: modelPath, Cause: "there is no side file " + paths[0] +
		"; export writes it next to the model, and the two must be moved together"})
}

// parseInput reads a file or standard input, and names it in any error.
func parseInput[T any](cmd *cobra.Command, path string, parse func(io.Reader) (T, error)) (v T, err error) {
	file, err := openInput(cmd, path)
	if err != nil {
		return v, err
	}
	defer file.Close()
	v, err = parse(file)
	if err != nil {
		err = inFile(path, err)
	}
	return v, err
}
