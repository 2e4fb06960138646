package relayplan

import (
	"cmp"
	"context"
	"io"

	"github.com/relayplan/relayplan/model"
	"github.com/relayplan/relayplan/model/mip"
	"github.com/relayplan/relayplan/solvers/exact"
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
	p, err := NewProgram(ctx, s, opt)
	if err != nil {
		return err
	}
	return p.Write(program, side)
}

// Program is an integer program of a scenario, which has been built but not yet written.
type Program struct {
	MIP *mip.Program
	// Form says in a few words how it is made up, and Optimum what its optimum means.
	Form, Optimum string

	write func(program, side io.Writer) error
}

// NewProgram builds the program that Export writes.
func NewProgram(ctx context.Context, s *model.Scenario, opt ExportOptions) (*Program, error) {
	if s == nil {
		return nil, &model.InputError{Cause: "there is no scenario"}
	}
	e, err := exact.Export(ctx, s, opt.Model, opt.Fineness, reference{})
	if err != nil {
		return nil, err
	}
	write := func(program, side io.Writer) error { return e.Write(program, side, cmp.Or(opt.Format, "mps")) }
	return &Program{MIP: e.Program, Form: e.Form, Optimum: e.Optimum(), write: write}, nil
}

// Write writes the program, and then its side file.
func (p *Program) Write(program, side io.Writer) error { return p.write(program, side) }
