package relayplan

import (
	"cmp"
	"context"
	"io"

	"github.com/relayplan/relayplan/internal/exchange"
	"github.com/relayplan/relayplan/internal/planner"
	"github.com/relayplan/relayplan/model"
	"github.com/relayplan/relayplan/solvers"
)

// ExportOptions choose what Export writes.
type ExportOptions struct {
	// Model names the integer program, such as "cover" or "flow".
	Model string
	// Format is "mps" (the default), "fixed-mps", "lp" or "lp-solve".
	Format string
	// Fineness is how many candidate sites or first cells lie along one hop; zero means the default.
	Fineness float64
}

// Export writes an integer program of s, and the side file that Import needs.
// Both are the same bytes on every call. A model that does not suit s or is too
// large is a *model.InputError; other errors are as for Plan.
func Export(ctx context.Context, s *model.Scenario, program, side io.Writer, opt ExportOptions) error {
	if s == nil {
		return &model.InputError{Cause: "there is no scenario"}
	}
	e, err := exchange.Build(ctx, s, exchange.Options{Model: opt.Model, Fineness: opt.Fineness})
	if err != nil {
		return err
	}
	return e.Write(program, side, cmp.Or(opt.Format, "mps"))
}

// Import turns an outside solver's solution of an exported program into a plan
// that has passed model.Check. A phase that the solution leaves open is planned
// as Auto would, with solver, which may be nil. Files that do not belong
// together, or hold no solution, give a *model.InputError.
func Import(ctx context.Context, program, side, solution io.Reader, solver solvers.Solver) (*model.Plan, error) {
	checksum, err := exchange.Checksum(program)
	if err != nil {
		return nil, err
	}
	s, err := exchange.ReadSide(side, checksum)
	if err != nil {
		return nil, err
	}
	imported, err := s.Read(solution)
	if err != nil {
		return nil, err
	}
	plan, _, err := imported.Plan(ctx, planner.Settings{Method: string(Auto), Solver: solver})
	return plan, err
}
