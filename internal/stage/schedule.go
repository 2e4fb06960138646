package stage

import (
	"context"
	"errors"
	"time"
)

// Step is one row of a method's table: a stage, its time, and when it runs.
type Step struct {
	// Stage is a Stage.Name.
	Stage string
	// Steps, in place of a stage, are a table that shares this row's condition and time.
	Steps []Step
	// Else are taken if this row fails with ErrNoPlanFound. That failure stands unless they
	// end with a plan, or with an error of their own.
	Else []Step
	// Share is its part of the time that is left. Zero means all of it.
	Share float64
	// Grace, if positive, ends the stage once it has gained nothing for that long plus
	// the time that its gains took. GracePerRelay adds to it for each relay of the incumbent.
	// Under a deadline it grows with the step's time and the gap, unless the step is Brief.
	Grace, GracePerRelay time.Duration
	Brief                bool
	// When, if set, is a condition on the state as the step is reached.
	When Condition
	// Patient asks the stage to use all its time, even once it has stopped gaining.
	Patient bool
	// Thorough lets the stage build its largest models.
	Thorough bool
	// BoundOnly asks a proof to keep the plans that it meets to itself.
	BoundOnly bool
}

// Condition is a test of the state.
type Condition func(*State) bool

// All holds when each of the conditions does.
func All(conditions ...Condition) Condition {
	return func(s *State) bool {
		for _, holds := range conditions {
			if !holds(s) {
				return false
			}
		}
		return true
	}
}

// Not holds when c does not.
func Not(c Condition) Condition { return func(s *State) bool { return !c(s) } }

// Run takes the steps in order. It passes over a stage that does not cover the problem's
// features. It has one stopping rule: once the bound meets the incumbent or ctx ends, the
// running stage is stopped and only essential stages follow.
func (set Set) Run(ctx context.Context, s *State, steps ...Step) error {
	_, s.Limited = ctx.Deadline()
	for _, step := range steps {
		err := set.step(ctx, s, step)
		if errors.Is(err, ErrNoPlanFound) && step.Else != nil {
			if other := set.Run(ctx, s, step.Else...); other != nil || s.Best != nil {
				err = other
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (set Set) step(ctx context.Context, s *State, step Step) error {
	if step.Steps != nil {
		if step.When != nil && !step.When(s) {
			return nil
		}
		ctx, cancel := Share(ctx, step.Share)
		defer cancel()
		return set.Run(ctx, s, step.Steps...)
	}
	stage := set[step.Stage]
	if stage == nil {
		panic("no stage is named " + step.Stage)
	}
	if !due(ctx, s, step, stage) {
		return nil
	}
	return take(ctx, s, step, stage)
}

func due(ctx context.Context, s *State, step Step, stage *Stage) bool {
	switch {
	case !stage.Covers(s.Features):
		return false
	case !stage.Essential && (ctx.Err() != nil || s.Settled()):
		return false
	case stage.Timed && s.Iterations > 0, stage.NeedsSolver && s.Solver == nil:
		return false
	}
	return (step.When == nil || step.When(s)) && (stage.Applies == nil || stage.Applies(s))
}

// take runs one stage within its share and its grace.
func take(ctx context.Context, s *State, step Step, stage *Stage) error {
	ctx, cancel := Share(ctx, step.Share)
	defer cancel()
	t := &Turn{State: s, Step: step, doing: stage.Doing, start: time.Now(), stop: func() {}}
	if !stage.Essential {
		t.stop = cancel
	}
	if step.Grace > 0 {
		t.Grace = patience(ctx, s, step)
		t.timer = time.AfterFunc(t.Grace, cancel)
		defer t.timer.Stop()
	}
	t.report(s.Added())
	return stage.Run(ctx, t)
}

// Share returns a context that ends after a part of ctx's remaining time. Zero means all.
func Share(ctx context.Context, part float64) (context.Context, context.CancelFunc) {
	deadline, limited := ctx.Deadline()
	if !limited || part == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, time.Duration(part*float64(time.Until(deadline))))
}

// Timeless returns a context that ends with ctx but shows no deadline. A search would
// share one out, and so depend on the clock.
func Timeless(ctx context.Context) (context.Context, context.CancelFunc) {
	timeless, cancel := context.WithCancel(context.WithoutCancel(ctx))
	stop := context.AfterFunc(ctx, cancel)
	return timeless, func() {
		stop()
		cancel()
	}
}
