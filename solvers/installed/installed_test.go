package installed

import (
	"errors"
	"strings"
	"testing"

	"github.com/relayplan/relayplan/model"
	"github.com/relayplan/relayplan/solvers"
	"github.com/relayplan/relayplan/solvers/internal/solvertest"
)

func TestLoad(t *testing.T) {
	for name, want := range map[string]string{"": "highs", "highs": "highs", "lpsolve": "lpsolve"} {
		if s, err := Load(name); err != nil || s.Info().Name != want {
			t.Errorf("Load(%q) = %v, %v; want %s", name, s, err, want)
		}
	}
	var input *model.InputError
	if _, err := Load("cplex"); !errors.As(err, &input) {
		t.Errorf("an unknown name gave %v", err)
	}
}

func TestWrongVariableIsNotPassedOver(t *testing.T) {
	other, err := Load("lpsolve")
	if err != nil {
		t.Fatal(err)
	}
	t.Setenv("RELAYPLAN_HIGHS", other.Info().Path)
	if s, err := Load(""); !errors.Is(err, solvers.ErrUnavailable) {
		t.Errorf("got %v, %v", s, err)
	}
}

func TestOldHiGHSGivesWayToTheNextSolver(t *testing.T) {
	t.Setenv("RELAYPLAN_HIGHS", solvertest.OldHiGHS(t))
	if s, err := Load(""); err != nil || s.Info().Name != "lpsolve" {
		t.Errorf("got %v, %v", s, err)
	}
	if _, err := Load("highs"); !errors.Is(err, solvers.ErrUnavailable) || !strings.Contains(err.Error(), "before 1.12") {
		t.Errorf("got %v", err)
	}
}
