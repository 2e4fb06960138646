package exchange

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/stage"
	"github.com/relayplan/relayplan/model"
	"github.com/relayplan/relayplan/solvers/exact/internal/bounds"
	"github.com/relayplan/relayplan/solvers/exact/internal/cells"
	"github.com/relayplan/relayplan/solvers/exact/internal/plane"
	"github.com/relayplan/relayplan/solvers/exact/internal/sitemip"
	"github.com/relayplan/relayplan/solvers/exact/internal/sites"
)

const (
	// cellFineness is the number of cells along one hop, unless another is asked for.
	cellFineness = 1.5
	// mostPricedCells limits the flow model on cells.
	mostPricedCells = 10_000
)

// sector is a cell: distances from the base, and directions in radians.
type sector struct {
	Column int        `json:"column"`
	Type   *int       `json:"type,omitempty"`
	Radii  [2]float64 `json:"radii"`
	Angles [2]float64 `json:"angles"`
}

func buildCells(ctx context.Context, e *Export, opt Options) error {
	side, p := &e.side, e.side.frame.Problem
	if err := checkRouted(p, "cells", opt); err != nil {
		return err
	}
	if !p.Uniform() {
		return buildPricedCells(ctx, e, opt)
	}
	refusal := &model.InputError{Cause: "the model is too large to hold: " + plane.ErrTooLarge.Error()}
	if !plane.Attempts(p) {
		return refusal
	}
	known, serving, err := knownPlan(ctx, side.frame, opt.Reference)
	if err != nil {
		return err
	}
	m, err := plane.NewProgram(ctx, p, known.Best, serving, opt.Fineness)
	if errors.Is(err, plane.ErrTooLarge) {
		return refusal
	} else if err != nil {
		return err
	}
	for k, c := range m.Cells {
		side.Cells = append(side.Cells, sector{k, nil, [2]float64{c.Inner, c.Outer}, [2]float64{c.From, c.To}})
	}
	side.Bound, e.Program = true, &m.Program
	e.Form = fmt.Sprintf("%d cells and %d cuts, which bound the relays at %d or more", len(m.Cells), len(m.Rows), m.Bound)
	return nil
}

// buildPricedCells states the flow model on cells, for relays that are not uniform.
func buildPricedCells(ctx context.Context, e *Export, opt Options) error {
	side, p, fineness := &e.side, e.side.frame.Problem, cmp.Or(opt.Fineness, cellFineness)
	if p.OnSites {
		hardware := (p.Features() &^ network.Sites).Names()
		return cannotHonour("cells", "sites together with "+strings.Join(hardware, " or "))
	}
	tiling, size := sitemip.NewTiling(p, 1), sites.Hops(p)[0]/fineness
	if tiling == nil {
		return tooLarge(fmt.Sprintf("the field reaches %.0f hops from the base", hopsAcross(p)))
	}
	for tiling.Halve(func(c *cells.Sector) bool { return c.Size() > size }) {
		if len(tiling.Cells) > mostPricedCells {
			return tooLarge(fmt.Sprintf("it has over %d cells", mostPricedCells))
		}
	}
	known, _, err := knownPlan(ctx, side.frame, opt.Reference)
	if err != nil {
		return err
	}
	known.MostLinks = mostLinks
	m := known.OnCells(tiling)
	if m == nil {
		return tooManyNonzeros()
	}
	for k, node := range m.Nodes() {
		c := tiling.Cells[node.Place-len(p.Fixed)]
		side.Cells = append(side.Cells, sector{k, side.typeOf(node.Kind), [2]float64{c.Inner, c.Outer}, [2]float64{c.From, c.To}})
	}
	if len(side.frame.Scenario.RelayTypes) > 0 {
		side.Optimum = "a lower bound on the cost of any plan, anywhere in the plane"
	}
	side.Bound, e.Program, e.Form = true, &m.Program, fmt.Sprintf("flows on %d cells at fineness %g", len(tiling.Cells), fineness)
	return nil
}

// knownPlan finds a good plan that is the same on every run, and the first phase's bound.
func knownPlan(ctx context.Context, frame *network.Frame, reference stage.Reference) (_ *sitemip.Task, serving int, err error) {
	p := frame.Problem
	if !p.Plain() {
		s, err := reference.Search(ctx, frame, nil)
		if err != nil {
			return nil, 0, err
		}
		task := &sitemip.Task{Problem: p, Best: s.Best, Bound: s.LeastCost(), Relays: s.Proof.Total, Circles: bounds.Circles(p, s.Cover, s.Proof.FirstPhase)}
		return task, s.Proof.FirstPhase, nil
	}
	first, err := fixedCover(ctx, p)
	if err != nil || !p.Routed() {
		return &sitemip.Task{Problem: p, Best: first.Layout}, first.Bound, err
	}
	s, err := reference.Search(ctx, frame, first.Layout)
	if err != nil {
		return nil, 0, err
	}
	return &sitemip.Task{Problem: p, Best: s.Best}, first.Bound, nil
}

func decodeCells(s *Side, a answer) (stage.Outside, error) {
	if !s.frame.Problem.Uniform() {
		return stage.Outside{Claim: network.Proof{Cost: a.price}}, nil
	}
	return stage.Outside{Claim: network.Proof{Total: a.bound}}, nil
}
