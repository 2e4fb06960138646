// Package heuristics finds plans without a solver, and proves nothing about them.
//
// It offers the greedy cover and the second-phase heuristics NTBF, MRCF and BER of Wang,
// Xu, Takahara and Hassanein (IEEE Trans. Wireless Commun., 2007). The local searches
// below it run as stages of relayplan.Plan, which also gives the lower bounds.
//
// Every plan has passed model.Check. A malformed scenario, or one with options that the
// paper does not know, gives a *model.InputError.
package heuristics

import (
	"context"
	"slices"
	"strings"

	"github.com/relayplan/relayplan/internal/cover"
	"github.com/relayplan/relayplan/internal/limits"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/stage"
	"github.com/relayplan/relayplan/model"
)

// GreedyCover is the paper's baseline for the first phase. It fills the existing relays,
// then keeps adding the relay that serves the most sensors not yet served. If ctx ends, a
// quicker rule completes the cover.
//
// A cover has no links, so the plan's scenario is s without its relay range.
func GreedyCover(ctx context.Context, s *model.Scenario) (*model.Plan, error) {
	frame, err := plainFrame("greedy", s)
	if err != nil {
		return nil, err
	}
	unrouted := *frame.Scenario
	unrouted.Relay = model.RelaySpec{Capacity: unrouted.Relay.Capacity}
	frame, err = network.NewFrame(&unrouted)
	if err != nil {
		return nil, err
	}
	return frame.Plan("greedy", cover.Greedy(ctx, frame.Problem), network.Proof{})
}

// NTBF extends the greedy cover by nearest-to-base-first. From far to near, each relay
// fills its neighbours, nearest to the base first, or else a new relay takes its workload.
func NTBF(ctx context.Context, s *model.Scenario) (*model.Plan, error) { return extend(ctx, "ntbf", s) }

// MRCF extends the greedy cover by maximum-residual-capacity-first. It is NTBF, but fills
// the neighbour with most spare capacity first.
func MRCF(ctx context.Context, s *model.Scenario) (*model.Plan, error) { return extend(ctx, "mrcf", s) }

// BER extends the greedy cover by best-effort relaying, which uses up the capacity of
// standing relays before it adds one.
func BER(ctx context.Context, s *model.Scenario) (*model.Plan, error) { return extend(ctx, "ber", s) }

func extend(ctx context.Context, method string, s *model.Scenario) (*model.Plan, error) {
	frame, err := plainFrame(method, s)
	if err != nil {
		return nil, err
	}
	p := frame.Problem
	l := cover.Greedy(ctx, p)
	if p.Routed() {
		l = construction(method).extend(p, l)
	}
	return frame.Plan(method, l, network.Proof{})
}

func plainFrame(method string, s *model.Scenario) (*network.Frame, error) {
	if s == nil {
		return nil, &model.InputError{Cause: "there is no scenario"}
	}
	frame, err := limits.NewFrame(s)
	if err != nil {
		return nil, err
	}
	if features := frame.Problem.Features(); features != 0 {
		return nil, &model.InputError{Place: "method", Cause: method + " is the paper's heuristic, which cannot honour " +
			strings.Join(features.Names(), " or ") + "; use relayplan.Plan"}
	}
	return frame, nil
}

// Stages hands the constructions and local searches to relayplan.Plan. Other programs
// have no use for it.
func Stages() []stage.Stage {
	return slices.Concat(constructionStages(), searchStages(), graphStages(), candidateStages())
}
