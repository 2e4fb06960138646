package main

import (
	"bufio"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var benchArguments = strings.Fields("--generate field --size 30 --seeds 1-50 --methods ntbf,ber --solvers none --jobs 1")

func benchIn(dir string) *exec.Cmd {
	return exec.Command("relayplan", append([]string{"bench", "-o", dir}, benchArguments...)...)
}

func runToEnd(t *testing.T, cmd *exec.Cmd) {
	t.Helper()
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%v: %v\n%s", cmd.Args, err, out)
	}
}

func textOf(t *testing.T, path ...string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// killAfter kills cmd once it has printed so many lines.
func killAfter(t *testing.T, cmd *exec.Cmd, lines int) {
	t.Helper()
	messages, err := cmd.StderrPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	for scanner := bufio.NewScanner(messages); lines > 0 && scanner.Scan(); {
		lines--
	}
	// On a loaded machine the process may have ended first, which is no fault.
	_, _ = cmd.Process.Kill(), cmd.Wait()
}

func TestBenchGivesTheSameRowsHoweverItRuns(t *testing.T) {
	t.Setenv("GORACE", "atexit_sleep_ms=0")
	times := regexp.MustCompile(`"(seconds|started)":[^,]*,`)
	rows := func(dir string) string { return times.ReplaceAllString(textOf(t, dir, "results.jsonl"), "") }
	whole := t.TempDir()
	runToEnd(t, benchIn(whole))
	compare := func(t *testing.T, dir string) {
		if got := rows(dir); got != rows(whole) || strings.Count(got, "\n") != 100 {
			t.Errorf("rows differ from those of one run:\n%s", got)
		}
	}

	t.Run("killed and resumed", func(t *testing.T) {
		dir, kept := t.TempDir(), ""
		journal := filepath.Join(dir, "runs", "1-of-1.jsonl")
		for _, lines := range []int{1, 9, 20} {
			killAfter(t, benchIn(dir), lines)
			text := textOf(t, journal)
			if !strings.HasPrefix(text, kept) {
				t.Fatal("a finished run was lost")
			}
			kept = text[:strings.LastIndex(text, "\n")+1]
			if err := os.WriteFile(journal, []byte(kept+`{"version":1,"ca`), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		runToEnd(t, benchIn(dir))
		if text := textOf(t, journal); kept == "" || !strings.HasPrefix(text, kept) || strings.Count(text, "\n") != 100 {
			t.Errorf("runs were lost or repeated:\n%s", text)
		}
		compare(t, dir)
	})

	t.Run("GNU parallel", func(t *testing.T) {
		dir, recipe := filepath.Join(t.TempDir(), "a study"), filepath.Join("..", "..", "examples", "study", "parallel.sh")
		t.Setenv("PARALLEL_HOME", t.TempDir())
		runToEnd(t, exec.Command("sh", append([]string{recipe, dir, "3"}, benchArguments...)...))
		compare(t, dir)
	})
}
