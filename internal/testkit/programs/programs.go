// Package programs runs the solvers' own command-line programs on model files, for tests.
package programs

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/relayplan/relayplan/internal/highsbox"
)

// Run is one program reading one format and writing one kind of solution file.
type Run struct {
	// Program is "highs", "cbc", "glpsol" or "lp_solve".
	Program string
	// Format is "mps", "fixed-mps", "lp" or "lp-solve".
	Format string
	// Report asks glpsol for its table (-o) instead of its plain file (-w).
	Report bool
}

// All lists every program with every format that it reads.
func All() []Run {
	var runs []Run
	for _, format := range []string{"mps", "fixed-mps", "lp"} {
		runs = append(runs, Run{"highs", format, false}, Run{"cbc", format, false}, Run{"glpsol", format, false}, Run{"glpsol", format, true})
	}
	return append(runs, Run{"lp_solve", "mps", false}, Run{"lp_solve", "fixed-mps", false}, Run{"lp_solve", "lp-solve", false})
}

// String names the run, for a subtest.
func (r Run) String() string {
	if r.Report {
		return r.Program + "-report_" + r.Format
	}
	return r.Program + "_" + r.Format
}

// Extension is the ending, with its dot, that the model file must have.
func (r Run) Extension() string {
	if r.Format == "lp" || r.Format == "lp-solve" {
		return ".lp"
	}
	return ".mps"
}

// Solve runs the program on a model file, with any further options, and returns
// the path of the solution file. A program that is missing or writes none fails the test.
func (r Run) Solve(t testing.TB, model string, options ...string) string {
	t.Helper()
	dir := t.TempDir()
	out := filepath.Join(dir, "out.sol")
	model, err := filepath.Abs(model)
	if err != nil {
		t.Fatal(err)
	}
	cmd := exec.CommandContext(t.Context(), Path(t, r.Program), r.arguments(model, out, options)...)
	cmd.Dir = dir // HiGHS leaves a log there.
	log, runErr := cmd.CombinedOutput()
	// lp_solve prints its answer and exits with its status, which is 255 for a model it cannot read.
	if r.Program == "lp_solve" && cmd.ProcessState.ExitCode() >= 0 && cmd.ProcessState.ExitCode() != 255 {
		if err := os.WriteFile(out, log, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if _, err := os.Stat(out); err != nil {
		t.Fatalf("%s wrote no solution (%v):\n%s", r, runErr, bytes.TrimSpace(log))
	}
	return out
}

func (r Run) arguments(model, out string, options []string) []string {
	switch r.Program {
	case "highs":
		return append([]string{model, "--solution_file", out}, options...)
	case "cbc":
		// With its preprocessing, CBC 2.10.8 calls some worse solutions optimal.
		return append(append([]string{model, "preprocess", "off"}, options...), "solve", "solu", out)
	case "glpsol":
		format := map[string]string{"mps": "--freemps", "fixed-mps": "--mps", "lp": "--lp"}[r.Format]
		write := "-w"
		if r.Report {
			write = "-o"
		}
		return append([]string{format, model, write, out}, options...)
	}
	format := map[string]string{"mps": "-fmps", "fixed-mps": "-mps", "lp-solve": "-lp"}[r.Format]
	return append([]string{format, model, "-S3"}, options...)
}

// Path finds a program beside the installed HiGHS or else on PATH. A missing one fails the test.
func Path(t testing.TB, program string) string {
	t.Helper()
	if dir, err := highsbox.Dir(); err == nil {
		if path, err := exec.LookPath(filepath.Join(dir, program)); err == nil {
			return path
		}
	}
	path, err := exec.LookPath(program)
	if err != nil {
		t.Fatalf("the tests need the program %s: %v", program, err)
	}
	return path
}
