package main

import (
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/relayplan/relayplan"
	"github.com/relayplan/relayplan/solvers/installed"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"relayplan": main})
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:   filepath.Join("testdata", "script"),
		Setup: setUpScript,
		Cmds:  map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
	})
}

// setUpScript points scripts, which have no home folder, at the real solvers,
// and at the examples as $EXAMPLES.
func setUpScript(env *testscript.Env) error {
	for _, name := range installed.Names() {
		solver, err := installed.Load(name)
		if err != nil {
			return err
		}
		env.Setenv("RELAYPLAN_"+strings.ToUpper(name), solver.Info().Path)
	}
	// The race detector would otherwise sleep for a second at every exit.
	env.Setenv("GORACE", "atexit_sleep_ms=0")
	examples, err := filepath.Abs(filepath.Join("..", "..", "examples"))
	env.Setenv("EXAMPLES", examples)
	return err
}

// exits is the script command "exits CODE PROGRAM ARGS...".
func exits(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: exits CODE PROGRAM ARGS...")
	}
	code := 0
	if err := ts.Exec(args[1], args[2:]...); err != nil {
		var exit *exec.ExitError
		if !errors.As(err, &exit) {
			ts.Fatalf("%v", err)
		}
		code = exit.ExitCode()
	}
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code %d, want %s", code, args[0])
	}
}

func TestInterruptKeepsThePlan(t *testing.T) {
	dir := t.TempDir()
	scenario, plan := filepath.Join(dir, "field.json"), filepath.Join(dir, "plan.json")
	mustRun := func(args ...string) {
		t.Helper()
		if out, err := exec.Command("relayplan", args...).CombinedOutput(); err != nil {
			t.Fatalf("%v: %v\n%s", args, err, out)
		}
	}
	// No solver settles a field of this size within seconds.
	mustRun("generate", "small", "-n", "20", "-o", scenario)

	cmd := exec.Command("relayplan", "plan", scenario, "--decimal", "point", "--method", "exact", "--time-limit", "2m", "-o", plan)
	// The warning that JSON takes no --decimal comes once Ctrl-C is being caught.
	messages, err := cmd.StderrPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err == nil {
		_, err = messages.Read(make([]byte, 1))
	}
	if err != nil {
		t.Fatal(err)
	}
	signalErr := cmd.Process.Signal(os.Interrupt)
	rest, readErr := io.ReadAll(messages)
	if err := errors.Join(signalErr, readErr, cmd.Wait()); err != nil || !strings.Contains(string(rest), "interrupted") {
		t.Fatalf("%v\n%s", err, rest)
	}
	mustRun("verify", plan)
}

func TestProgressText(t *testing.T) {
	for want, state := range map[string]relayplan.Progress{
		"  1.5 s  no plan yet, bound 0  (cover)":    {Stage: "cover", Added: -1},
		"  1.5 s  best 12 relays, bound 9  (sites)": {Stage: "sites", Added: 12, LowerBound: 9},
	} {
		if got := progressText(state, 1500*time.Millisecond); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
