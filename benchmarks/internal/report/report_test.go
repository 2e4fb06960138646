package report

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"github.com/relayplan/relayplan/benchmarks/internal/journal"
)

// reportOf has a case for each pair of plans, which are those of ntbf and exact.
func reportOf(group string, pairs ...[2]*journal.Plan) *Report {
	d := &journal.Design{Methods: []string{"ntbf", "exact"}, Solvers: []journal.Solver{{Name: "none"}}}
	for i := range pairs {
		d.Cases = append(d.Cases, journal.Case{Name: string(rune('a' + i))})
	}
	rows := map[journal.Key]journal.Row{}
	for i, key := range d.Keys() {
		row := journal.Row{Key: key, Group: group, Outcome: journal.Finished, Plan: pairs[i/2][i%2]}
		if row.Plan == nil {
			row.Outcome = journal.Infeasible
		}
		rows[key] = row
	}
	return New(d, rows)
}

func TestGaps(t *testing.T) {
	shell := 6
	r := reportOf("",
		[2]*journal.Plan{{Relays: 12, Bound: 7, ShellBound: &shell}, {Relays: 8, Bound: 8, Proven: true}},
		[2]*journal.Plan{{Relays: 13, Bound: 10}, {Relays: 11, Bound: 9}},
		[2]*journal.Plan{{Proven: true}, {Proven: true}})
	for i, want := range []struct {
		gap float64
		to  string
	}{{0.5, "optimum"}, {0, "optimum"}, {0.3, "bound"}, {0.1, "bound"}, {0, "optimum"}} {
		if got := r.results[i]; *got.Gap != want.gap || got.GapTo != want.to {
			t.Errorf("run %d: gap %v to %s, want %v", i, *got.Gap, got.GapTo, want)
		}
	}
	var out strings.Builder
	if err := r.WriteMarkdown(&out); err != nil {
		t.Fatal(err)
	}
	// The gaps 50, 30 and 0 have deviation 25.17, and t is 4.303.
	for _, want := range []string{"26.7 ± 62.5", "lies 25.0% below", "known optimum: 2"} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("no %q in\n%s", want, &out)
		}
	}
}

func TestAPlanRefutesInfeasibility(t *testing.T) {
	r := reportOf("", [2]*journal.Plan{{Relays: 3, Bound: 2}, nil}, [2]*journal.Plan{})
	if len(r.Conflicts) != 1 || r.results[0].Gap != nil {
		t.Errorf("conflicts %q, gap %v", r.Conflicts, r.results[0].Gap)
	}
}

func TestTextStaysText(t *testing.T) {
	r := reportOf("=<b>|\\input{x}%\x1b", [2]*journal.Plan{})
	var md, tex, csv strings.Builder
	if r.WriteMarkdown(&md) != nil || r.writeLaTeX(&tex) != nil || r.writeCSV(&csv) != nil {
		t.Fatal("cannot write")
	}
	for got, want := range map[string]string{
		md.String():  `=&lt;b&gt;\|\\input{x}% `,
		tex.String(): `=\textless{}b\textgreater{}\textbar{}\textbackslash{}input\{x\}\% `,
		csv.String(): `,'=<b>`,
	} {
		if !strings.Contains(got, want) || strings.Contains(got, "\x1b") {
			t.Errorf("no %q in\n%s", want, got)
		}
	}
}

func TestCSVHasEveryField(t *testing.T) {
	const sample = "../journal/testdata/v1"
	d, err := journal.ReadDesign(sample)
	if err != nil {
		t.Fatal(err)
	}
	rows, err := d.Read(sample)
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range rows {
		if row.Plan != nil {
			row.Cost, row.CostBound = new(2.0), new(1.0)
		}
	}
	var out strings.Builder
	if err := New(d, rows).writeJSONLines(&out); err != nil {
		t.Fatal(err)
	}
	for _, row := range rows {
		if row.Plan != nil {
			row.Served, row.ServedBound = new(1.0), new(2.0)
		}
	}
	if err := New(d, rows).writeJSONLines(&out); err != nil {
		t.Fatal(err)
	}
	fields := map[string]any{"solver_version": nil}
	for line := range strings.Lines(out.String()) {
		if err := json.Unmarshal([]byte(line), &fields); err != nil {
			t.Fatal(err)
		}
	}
	for name := range fields {
		if !slices.Contains(columns, name) {
			t.Errorf("no column for %s", name)
		}
	}
	if len(fields) != len(columns) {
		t.Errorf("%d fields, %d columns", len(fields), len(columns))
	}
}
