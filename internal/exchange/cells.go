package exchange

import (
	"context"
	"errors"
	"fmt"

	"github.com/relayplan/relayplan/internal/exact"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/planner"
	"github.com/relayplan/relayplan/internal/search"
	"github.com/relayplan/relayplan/model"
)

// searchMoves is the effort spent on the plan that an exported proof aims at.
const searchMoves = 20000

// sector is a cell: distances from the base, and directions in radians.
type sector struct {
	Column int        `json:"column"`
	Radii  [2]float64 `json:"radii"`
	Angles [2]float64 `json:"angles"`
}

func buildCells(ctx context.Context, e *Export, opt Options) error {
	side, p := &e.side, e.side.frame.Problem
	if err := checkRouted(p, "cells", opt); err != nil {
		return err
	}
	refusal := &model.InputError{Cause: "the model is too large to hold: " + exact.ErrTooLarge.Error()}
	if !exact.Attempts(p) {
		return refusal
	}
	first, err := fixedCover(ctx, p)
	if err != nil {
		return err
	}
	m, err := exact.NewProgram(ctx, p, searched(ctx, p, first.Layout), first.Bound, opt.Fineness)
	if errors.Is(err, exact.ErrTooLarge) {
		return refusal
	} else if err != nil {
		return err
	}
	for k, c := range m.Cells {
		side.Cells = append(side.Cells, sector{k, [2]float64{c.Inner, c.Outer}, [2]float64{c.From, c.To}})
	}
	side.Bound, e.Program = true, &m.Program
	e.Form = fmt.Sprintf("%d cells and %d cuts, which bound the relays at %d or more", len(m.Cells), len(m.Rows), m.Bound)
	return nil
}

// searched extends a cover to a good plan that is the same on every run.
func searched(ctx context.Context, p *network.Problem, first *network.Layout) *network.Layout {
	ctx, cancel := withoutDeadline(ctx)
	defer cancel()
	start := bestHeuristic(p.SecondPhase(first))
	start.Assign = first.Assign
	return search.Run(ctx, p, start, search.Options{Iterations: searchMoves})
}

func decodeCells(_ *Side, a answer) (planner.Outside, error) {
	return planner.Outside{Claim: network.Proof{Total: a.bound}}, nil
}
