package main

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// releasedV1 holds files as releases wrote them, and CBC's solutions of their
// models. They must always open, so never write them again: a new version gets a new folder.
const releasedV1 = "testdata/released/v1"

// inReleased returns a copy of the released files, and a function that runs the
// command among them and returns its standard output.
func inReleased(t *testing.T) (dir string, run func(args string) string) {
	t.Helper()
	dir = t.TempDir()
	err := os.CopyFS(dir, os.DirFS(releasedV1))
	if err != nil {
		t.Fatal(err)
	}
	return dir, func(args string) string {
		t.Helper()
		var messages strings.Builder
		cmd := exec.Command("relayplan", strings.Fields(args)...)
		cmd.Dir, cmd.Stderr = dir, &messages
		cmd.Env = append(cmd.Environ(), "GORACE=atexit_sleep_ms=0")
		out, err := cmd.Output()
		if err != nil {
			t.Fatalf("%s: %v\n%s", args, err, &messages)
		}
		return string(out)
	}
}

// leavesOf lists the plain values of a JSON text by their paths.
func leavesOf(t *testing.T, text string) map[string]any {
	t.Helper()
	var root any
	err := json.Unmarshal([]byte(text), &root)
	if err != nil {
		t.Fatalf("%v in %s", err, text)
	}
	leaves := map[string]any{}
	var walk func(path string, value any)
	walk = func(path string, value any) {
		switch value := value.(type) {
		case map[string]any:
			for key, item := range value {
				walk(path+"."+key, item)
			}
		case []any:
			for k, item := range value {
				walk(fmt.Sprintf("%s[%d]", path, k), item)
			}
		default:
			leaves[path] = value
		}
	}
	walk("", root)
	return leaves
}

// requireKept fails unless each value of the old JSON text stands in the new one, which may hold more.
func requireKept(t *testing.T, name, oldText, newText string) {
	t.Helper()
	got := leavesOf(t, newText)
	for path, want := range leavesOf(t, oldText) {
		if got[path] != want {
			t.Errorf("%s: %s is %v, want %v", name, path, got[path], want)
		}
	}
}

func TestReleasedScenariosOpenWhole(t *testing.T) {
	dir, run := inReleased(t)
	for _, name := range []string{"sensors.scenario.json", "relays.scenario.json"} {
		requireKept(t, name, `{"scenario":`+textOf(t, dir, name)+"}", run("plan --method ber --json "+name))
	}
}

func TestReleasedPlansOpenWhole(t *testing.T) {
	dir, run := inReleased(t)
	for _, name := range []string{"geographic.plan.json", "options.plan.json", "terrain.plan.json"} {
		run("verify " + name)
		run("draw " + name + " -o copy-" + name)
		requireKept(t, name, textOf(t, dir, name), textOf(t, dir, "copy-"+name))
	}
}

func TestReleasedSideFilesGivePlans(t *testing.T) {
	_, run := inReleased(t)
	for name, c := range map[string]struct{ method, want string }{
		"cover.lp":   {"ber", `{"added": 4, "first_phase": {"count": 2, "lower_bound": 2}}`},
		"flow.lp":    {"ber", `{"added": 2, "second_phase": {"optimal_on_sites": true}}`},
		"cells.mps":  {"ber", `{"added": 2, "lower_bound": 2}`},
		"graph.lp":   {"auto", `{"cost": 6, "served": 3, "served_upper_bound": 3}`},
		"reduced.lp": {"auto", `{"cost": 3, "cost_lower_bound": 3}`},
		"joint.mps":  {"auto", `{"cost": 4.75, "cost_lower_bound": 4.75}`},
	} {
		requireKept(t, name, c.want, run(fmt.Sprintf("import %s %[1]s.sol --method %s --json", name, c.method)))
	}
}

func TestReleasedStudyMergesWhole(t *testing.T) {
	dir, run := inReleased(t)
	run("bench merge study -o merged")
	rows := func(path string) string {
		return "[" + strings.ReplaceAll(strings.TrimSpace(textOf(t, dir, filepath.FromSlash(path))), "\n", ",") + "]"
	}
	requireKept(t, "rows", rows("study/runs/1-of-1.jsonl"), rows("merged/results.jsonl"))
	requireKept(t, "design", textOf(t, dir, "study", "study.json"), textOf(t, dir, "merged", "study.json"))
}

// A study is refused if its cases' digests differ, so new keys of a scenario must leave those alone.
func TestReleasedStudyResumes(t *testing.T) {
	dir, run := inReleased(t)
	journal := filepath.Join(dir, "study", "runs", "1-of-1.jsonl")
	first, _, _ := strings.Cut(textOf(t, journal), "\n")
	err := os.WriteFile(journal, []byte(first+"\n"), 0o666)
	if err != nil {
		t.Fatal(err)
	}
	run("bench --generate small -n 3 --seeds 1-2 --methods ntbf,ber --solvers none --jobs 1 -o study")
	if got := textOf(t, journal); !strings.HasPrefix(got, first) || strings.Count(got, "\n") != 4 {
		t.Errorf("want the first row and three new ones, got:\n%s", got)
	}
}
