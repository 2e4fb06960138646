package driver

import (
	"context"
	"math"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/relayplan/relayplan/model/mip"
	"github.com/relayplan/relayplan/solvers"
)

// scripted is a Backend whose search is a function.
type scripted func(Reporter) solvers.Status

func (scripted) Info() solvers.Info       { return solvers.Info{Name: "scripted"} }
func (scripted) NewLP(*Model) (LP, error) { return nil, errClosed }
func (s scripted) Search(_ context.Context, _ *Model, _ solvers.Options, r Reporter) (solvers.Status, error) {
	return s(r), nil
}

var oneColumn = &mip.Program{Columns: []mip.Column{{Cost: 1, Upper: 9, Integer: true}}}

func TestDeafBackendIsLeftBehind(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		finished := make(chan struct{})
		deaf := scripted(func(r Reporter) solvers.Status {
			defer close(finished)
			r.Solution([]float64{7.0000001})
			r.Bound(2.5)
			time.Sleep(time.Hour)
			for range 1000 {
				r.Solution([]float64{3})
			}
			return solvers.Optimal
		})
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		began, calls := time.Now(), 0
		got, err := New(deaf).Solve(ctx, oneColumn, solvers.Options{Progress: func(solvers.Progress) { calls++ }})
		if took := time.Since(began); err != nil || took != time.Second+grace || got.Status != solvers.Stopped || got.Objective != 7 || got.Bound != 3 {
			t.Errorf("after %v: %+v, %v", took, got, err)
		}
		<-finished
		if calls != 2 {
			t.Errorf("%d progress calls, want 2", calls)
		}
	})
}

func TestFalseClaimsAreErrors(t *testing.T) {
	for want, c := range map[string]struct {
		status   solvers.Status
		solution float64
	}{
		"infeasible that has a solution": {solvers.Infeasible, 6},
		"breaks the program":             {solvers.Optimal, 2.5},
		"but a solution costs 5":         {solvers.Optimal, 6},
		"gave up":                        {solvers.Stopped, 4},
	} {
		s := New(scripted(func(r Reporter) solvers.Status {
			r.Solution([]float64{c.solution})
			return c.status
		}))
		got, err := s.Solve(t.Context(), oneColumn, solvers.Options{Start: []float64{5}})
		if err == nil || !strings.Contains(err.Error(), want) || got.Status != solvers.Unknown {
			t.Errorf("got %+v, %v; want %q", got, err, want)
		}
	}
}

func TestRoundUp(t *testing.T) {
	for bound, want := range map[float64]float64{3.000001: 3, 3.001: 4, 2.9999999: 3, -0.5: 0, math.Inf(-1): math.Inf(-1)} {
		if got := RoundUp(bound); got != want {
			t.Errorf("RoundUp(%g) = %g, want %g", bound, got, want)
		}
	}
}
