package planner

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/relayplan/relayplan/internal/bounds"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/priced"
	"github.com/relayplan/relayplan/internal/sites"
	"github.com/relayplan/relayplan/model"
)

const (
	// Method exact builds models of up to mostLinks, and the others of up to fewLinks.
	mostLinks, fewLinks = 500_000, 20_000
	// Cells are for plans of up to cellRelays, and in method auto of up to fewRelays.
	cellRelays, fewRelays = 60, 12
	// candidateNodes is the most candidate sites, times the kinds of relay.
	candidateNodes = 240
	// mostNamed is the longest list of sensors to leave out that is of any use.
	mostNamed = 100
)

// improveOptions is improve for a problem that is not plain.
func (r *run) improveOptions(ctx context.Context, circles []bounds.Circle) error {
	prove := func(a allowance) {
		r.prove(ctx, a, true)
		r.boundCost(circles)
	}
	r.proveBriefly(ctx)
	if r.boundCost(circles); r.Method == "search" {
		r.search(ctx, allowance{part: 1}, true)
		return nil
	}
	var errs []error
	solve := func(a allowance, stage string, work func(*priced.Task, context.Context) error) {
		if r.Solver != nil && r.Iterations == 0 && !r.over(ctx) {
			errs = append(errs, r.solve(ctx, a, stage, circles, work))
		}
	}
	// Counting proofs are the stronger where one kind of fixed radio may stand anywhere.
	counted := len(r.p.Kinds()) == 1 && !r.p.Kinds()[0].Adaptive()
	finite, brief := priced.Finite(r.p), allowance{0.5, time.Second}
	if r.Method == "exact" {
		r.search(ctx, allowance{part: 0.3}, false)
	} else {
		r.search(ctx, allowance{part: 0.85}, false)
	}
	if finite {
		solve(brief, "solving on the sites", (*priced.Task).Settle)
	} else if !r.p.Uniform() {
		solve(allowance{0.2, time.Second}, "bounding the cost on rings", (*priced.Task).BoundOnRings)
	}
	if r.Method != "exact" {
		if r.gap() <= closeGap && counted {
			prove(allowance{0.7, 600 * time.Millisecond})
		}
		if !finite && !r.p.Uniform() && r.p.Added(r.best) <= fewRelays {
			solve(brief, "bounding the cost on cells", (*priced.Task).BoundOnCells)
		}
		return errors.Join(errs...)
	}

	prove(allowance{0.1, 2 * time.Second})
	r.search(ctx, allowance{0.1, 2 * time.Second}, true)
	if !r.p.OnSites && len(r.p.Sensors) <= jointSensors && len(r.best.Relays) <= flowRelays {
		solve(allowance{0.1, 3 * time.Second}, "solving on candidate sites", func(t *priced.Task, ctx context.Context) error {
			optimal, err := t.Try(ctx, sites.Candidates(r.p, r.best, 2, candidateNodes/len(r.p.Kinds())))
			r.proof.OptimalOnSites = optimal && r.p.Routed()
			return err
		})
	}
	switch {
	case r.p.Uniform() && !finite:
		prove(allowance{part: 1})
	case counted:
		prove(allowance{part: 0.4})
	}
	switch added := r.p.Added(r.best); {
	case finite:
		solve(allowance{part: 0.85}, "solving on the sites", (*priced.Task).Settle)
	case added <= fewRelays:
		solve(allowance{part: 0.9}, "bounding the cost on cells", (*priced.Task).BoundOnCells)
	case added <= cellRelays:
		solve(allowance{part: 0.5}, "bounding the cost on cells", (*priced.Task).BoundOnCells)
	}
	if _, limited := ctx.Deadline(); limited {
		r.search(ctx, allowance{part: 1}, true)
	}
	return errors.Join(errs...)
}

// boundCost prices the bounds on the number of relays, and the traffic.
func (r *run) boundCost(circles []bounds.Circle) {
	if !r.p.Uniform() {
		r.proof.Cost = max(r.proof.Cost, bounds.Cost(r.p, r.proof.Total, circles))
	}
	r.boundCount()
}

// boundCount lets the bound on the cost raise that on the number of relays.
func (r *run) boundCount() {
	if !math.IsInf(r.proof.Cost, 1) {
		r.proof.Total = max(r.proof.Total, r.p.RelaysAt(r.proof.Cost))
	}
}

// solve gives the solver one stage, and keeps what it gains.
func (r *run) solve(ctx context.Context, a allowance, stage string, circles []bounds.Circle, work func(*priced.Task, context.Context) error) error {
	ctx, gained, end := a.begin(ctx)
	defer end()
	t := &priced.Task{
		Problem: r.p, Solver: r.Solver, Threads: r.Threads, Seed: r.Seed, MostLinks: mostLinks,
		Best: r.best, Bound: r.leastCost(), Relays: r.proof.Total, Circles: circles,
	}
	if r.Method != "exact" && r.best != nil {
		t.MostLinks = fewLinks
	}
	t.Gained = func() {
		gained()
		r.take(t.Best)
		r.proof.Cost = t.Bound
		if r.boundCount(); r.best != nil {
			r.report(stage, r.p.Added(r.best))
		} else {
			r.report(stage, -1)
		}
	}
	t.Gained()
	return work(t, ctx)
}

// firstBySolver finds a first plan where the search could not, or shows that there is none.
func (r *run) firstBySolver(ctx context.Context) error {
	if r.Solver == nil || !r.p.OnSites {
		return errNoPlanFound
	}
	err := r.solve(ctx, allowance{part: 1}, "solving for a first plan", nil, func(t *priced.Task, ctx context.Context) error {
		ctx, found := context.WithCancel(ctx)
		defer found()
		note := t.Gained
		t.Gained = func() {
			if note(); t.Best != nil {
				found()
			}
		}
		return t.Settle(ctx)
	})
	switch {
	case err != nil || r.best != nil:
		return err
	case math.IsInf(r.proof.Cost, 1):
		return r.whyNoPlan(ctx, r.solversReason())
	}
	return errNoPlanFound
}

// solversReason words the solver's proof that the sites have too little room.
func (r *run) solversReason() string {
	limits := "the relays' capacity or battery"
	if slices.ContainsFunc(r.p.Kinds(), func(h network.Hardware) bool { return h.MaxSensors < len(r.p.Sensors) }) {
		limits += ", or max_sensors"
	}
	return "the solver has proved that the relays which fit on the sites cannot serve every sensor and carry all traffic; " +
		"add sites, or raise their limits or " + limits
}

// whyNoPlan adds to a reason the sensors without which there is a plan, if a solver finds them.
func (r *run) whyNoPlan(ctx context.Context, reason string) error {
	s, reasons := r.frame.Scenario, []string{reason}
	if r.Solver == nil {
		return &model.InfeasibleError{Reasons: reasons}
	}
	ctx, _, end := allowance{1, 3 * time.Second}.begin(ctx)
	defer end()
	left := (&priced.Task{Problem: r.p, Solver: r.Solver, Threads: r.Threads, MostLinks: mostLinks}).Unserved(ctx)
	if len(left) > 0 && len(left) <= mostNamed {
		var ids []string
		for _, sensor := range left {
			ids = append(ids, s.Sensors[r.frame.Sensors[sensor]].ID)
		}
		reasons = append(reasons, fmt.Sprintf("there is a plan without %d of the %d sensors: %q", len(left), len(s.Sensors), ids))
	}
	return &model.InfeasibleError{Reasons: reasons}
}
