package cover

import (
	"context"
	"errors"
	"fmt"
	"runtime"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/regions"
	"github.com/relayplan/relayplan/model/mip"
)

// ErrTooLarge is returned for a cover whose program would not fit in memory.
var ErrTooLarge = errors.New("the sensors are too dense for a cover program")

// Limits on a whole program.
const (
	mostDEFRs    = 100_000
	mostNonzeros = 30_000_000
)

// Model is the whole first phase as an integer program, whose optimum is the
// fewest added relays. The same problem always gives the same program.
type Model struct {
	Program *mip.Program
	// Compact says that the DEFRs were too many to list, so that the program
	// assigns sensors to the densest regions instead.
	Compact bool
	problem *network.Problem
	form    *form
}

// NewModel builds the cover program of p, with no reductions.
func NewModel(ctx context.Context, p *network.Problem) (*Model, error) {
	return newModel(ctx, p, mostDEFRs)
}

func newModel(ctx context.Context, p *network.Problem, limit int) (*Model, error) {
	s := planSystem(ctx, p, runtime.GOMAXPROCS(0))
	s.normalise()
	defrs, listed := regions.Feasible(ctx, s.sets, s.traffic, s.capacity, limit)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if listed {
		s.sets = defrs
	}
	if !s.complete || s.nonzeros() > mostNonzeros {
		return nil, ErrTooLarge
	}
	f := newForm(s)
	return &Model{Program: &f.program, Compact: !listed, problem: p, form: f}, nil
}

// Decode turns a solution of the program, one value a column, into a cover.
func (m *Model) Decode(values []float64) (*network.Layout, error) {
	if err := m.Program.Check(values, 1e-5); err != nil {
		return nil, fmt.Errorf("not a solution of the cover program: %w", err)
	}
	relays, _ := realise(m.problem, m.form.decode(values))
	return layoutOf(context.Background(), m.problem, relays), nil
}
