package study

import (
	"context"
	"os"
	"strings"
	"testing"

	"github.com/relayplan/relayplan"
	"github.com/relayplan/relayplan/benchmarks/internal/journal"
	"github.com/relayplan/relayplan/model"
	"github.com/relayplan/relayplan/solvers"
	"github.com/relayplan/relayplan/solvers/installed"
)

// TestMain is also a worker, whose first solver brings a crash that cannot be recovered.
func TestMain(m *testing.M) {
	if os.Args[len(os.Args)-1] != "worker" {
		os.Exit(m.Run())
	}
	err := Serve(context.Background(), os.Stdin, os.Stdout, func(string) (solvers.Solver, error) {
		go panic("in another thread")
		select {}
	})
	if err != nil {
		os.Exit(1)
	}
}

func TestACrashCostsOneRow(t *testing.T) {
	t.Setenv("GORACE", "atexit_sleep_ms=0")
	solver, err := installed.Load("")
	if err != nil {
		t.Fatal(err)
	}
	s, dir := fields(1), t.TempDir()
	s.Methods, s.Solvers = s.Methods[:1], []solvers.Solver{solver, nil}
	s.Jobs = 1
	s.Worker = []string{os.Args[0], "worker"}
	if err := s.Run(t.Context(), dir); err != nil {
		t.Fatal(err)
	}
	rows := rowsIn(t, dir)
	if rows[0].Outcome != journal.Failed || !strings.Contains(rows[0].Error, "panic: in another thread") || rows[1].Plan == nil {
		t.Errorf("got %+v", rows)
	}
}

func TestAFunctionIsAMethod(t *testing.T) {
	s, dir := fields(1), t.TempDir()
	s.Methods = []relayplan.Method{relayplan.BER, "copy", "panics", "cheats"}
	s.Outside = map[relayplan.Method]Outside{
		"copy": {Place: func(ctx context.Context, s *model.Scenario) (*model.Plan, error) {
			return relayplan.Plan(ctx, s, relayplan.Options{Method: relayplan.BER})
		}},
		"panics": {Place: func(context.Context, *model.Scenario) (*model.Plan, error) { panic("here") }},
		"cheats": {Place: func(ctx context.Context, s *model.Scenario) (*model.Plan, error) {
			s.Relay.Range *= 100
			return relayplan.Plan(ctx, s, relayplan.Options{Method: relayplan.BER})
		}},
	}
	if err := s.Run(t.Context(), dir); err != nil {
		t.Fatal(err)
	}
	rows := rowsIn(t, dir)
	if rows[1].Plan == nil || rows[1].Relays != rows[0].Relays || rows[2].Error != "panic: here" ||
		rows[3].Outcome != journal.Failed || !strings.Contains(rows[3].Error, "cut off") {
		t.Errorf("got %+v", rows)
	}
}
