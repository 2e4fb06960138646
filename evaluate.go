package relayplan

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/relayplan/relayplan/internal/limits"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/placement"
	"github.com/relayplan/relayplan/internal/stage"
	"github.com/relayplan/relayplan/model"
)

// ErrUndecided is wrapped by the error of Evaluate when it has found neither routes nor
// a proof that there are none.
var ErrUndecided = placement.ErrUndecided

// Of the time that is left at each point, finding spare relays takes spareShare, and bounding boundShare.
const spareShare, boundShare = 0.3, 0.85

// Evaluation is the verdict on relays that were placed elsewhere.
type Evaluation struct {
	// Plan has the given relays, but for Stranded, with the scenario's bounds. It has passed model.Check.
	Plan *model.Plan
	// Stranded has the ids of the relays without a path to a base, which no plan may hold.
	// StrandedCost is their price, or without prices their number.
	Stranded     []string
	StrandedCost float64
	// Spare has the ids of relays that can all go together, those of Stranded among them. The plan
	// without them has passed model.Check. Exhaustive says that each of the others was tried too.
	Spare      []string
	Exhaustive bool
	// Notes say what was assumed about the relays.
	Notes []string
}

// Evaluate finds assignments and routes for the relays of given, and bounds the scenario as Plan
// would with opt. It changes neither s nor given.
//
// Only the positions of given.Relays are needed. Their ids, types, sites and the role Existing are
// heeded, and assignments and links are used if they hold. All else in given is ignored.
//
// The error wraps a *model.InfeasibleError if these relays cannot do the job, a *model.InputError
// for malformed input, or ErrUndecided. Even then the Evaluation has its Notes.
func Evaluate(ctx context.Context, s *model.Scenario, given *model.Plan, opt Options) (Evaluation, error) {
	if s == nil || given == nil {
		return Evaluation{}, &model.InputError{Cause: "a scenario and relays are both needed"}
	}
	opt, err := opt.withDefaults()
	if err != nil {
		return Evaluation{}, err
	}
	frame, err := network.NewFrame(s)
	if err != nil {
		return Evaluation{}, err
	}
	own, err := opt.start(frame)
	if err != nil {
		return Evaluation{}, err
	}
	set, err := placement.New(frame, given.Relays)
	if err != nil {
		return Evaluation{Notes: set.Notes}, err
	}
	ctx, cancel := opt.limit(ctx)
	defer cancel()
	judge := placement.Judge{Set: set, Solver: opt.Solver, Trials: opt.Iterations}
	routed, err := judge.Route(ctx, given)
	e := Evaluation{Notes: set.Notes}
	if err != nil {
		return e, err
	}
	stranded, cost := set.Stranded(routed)
	e.Stranded, e.StrandedCost = set.IDs(stranded), cost

	working, endWork := beforeChecks(ctx, len(given.Relays)+len(s.Sensors))
	defer endWork()
	brief, endBrief := stage.Share(working, spareShare)
	defer endBrief()
	spare, rest, exhaustive := judge.Spare(brief, routed)
	if err := set.Check(rest); err != nil {
		return e, err
	}
	e.Spare, e.Exhaustive = set.IDs(spare), exhaustive

	if err := opt.bound(working, own, set.Frame.Problem, rest.Layout); err != nil {
		return e, err
	}
	e.Plan, err = evaluatedPlan(ctx, own, set, routed)
	return e, err
}

// beforeChecks returns the part of ctx that leaves time to build and check a plan of so many devices.
func beforeChecks(ctx context.Context, devices int) (context.Context, context.CancelFunc) {
	const perDevice = 10 * time.Microsecond
	deadline, limited := ctx.Deadline()
	if !limited {
		return context.WithCancel(ctx)
	}
	return context.WithDeadline(ctx, deadline.Add(-min(time.Duration(devices)*perDevice, time.Until(deadline)/2)))
}

// bound runs the method for its bounds, until they meet a known layout of the problem p.
func (opt Options) bound(ctx context.Context, own *stage.State, p *network.Problem, known *network.Layout) error {
	if p.Budget > 0 && p.Lost(known) == 0 {
		return nil
	}
	ctx, cancel := stage.Share(ctx, boundShare)
	defer cancel()
	if _, err := limits.NewFrame(own.Frame.Scenario); err != nil { // too large to plan
		return stages.Run(ctx, own, table{{Stage: "band bound"}, {Stage: "tree bound"}, {Stage: "cost bound"}}...)
	}
	report := own.Progress
	own.Progress = func(doing string, added, bound int) {
		if !p.Priced && p.Budget == 0 && bound >= p.Added(known) {
			cancel()
		}
		if report != nil {
			report(doing, added, bound)
		}
	}
	own.Follow = schedules[opt.Method].perform
	err := schedules[opt.Method].follow(ctx, own)
	own.Progress = report
	if errors.As(err, new(*model.InfeasibleError)) {
		return fmt.Errorf("internal fault: the relays work, yet the planner says: %s", err.Error())
	}
	// A planner that gives up leaves the bounds that it had by then.
	return nil
}

// evaluatedPlan joins the routes of the given relays and the bounds of our own state.
func evaluatedPlan(ctx context.Context, own *stage.State, set *placement.Set, routed *placement.Routing) (*model.Plan, error) {
	frame := *set.Frame
	frame.AddedIDs = set.IDs(routed.Relays())
	theirs := stage.NewState(&frame, own.Settings)
	theirs.Best = routed.Layout
	if err := stages.Run(ctx, theirs, stage.Step{Stage: "lifetime routing", Share: 0.7}); err != nil {
		return nil, err
	}
	// The second phase is bounded in the scenario's own frame, where relays may stand anywhere.
	l := *theirs.Best
	if !own.Problem.OnSites {
		l.Relays = slices.Clone(l.Relays)
		for i, at := range l.Relays {
			l.Relays[i] = own.Frame.ToPlane(frame.FromPlane(at))
		}
	}
	own.Replace(&l)
	own.Proof.Shell, own.Proof.Candidates = 0, 0
	if err := stages.Run(ctx, own, stage.Step{Stage: "second-phase bound"}); err != nil {
		return nil, err
	}
	theirs.Proof, theirs.Baselines = own.Proof, own.Baselines
	plan, err := theirs.Plan("evaluate")
	if err != nil {
		return nil, err
	}
	plan.Scenario = own.Frame.Scenario
	if err := model.Check(plan); err != nil {
		return nil, fmt.Errorf("internal fault in evaluate: %w", err)
	}
	return plan, nil
}
