package study

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/relayplan/relayplan/benchmarks/internal/journal"
	"github.com/relayplan/relayplan/benchmarks/internal/report"
)

// ErrIncomplete marks a report that lacks some of its study's runs.
var ErrIncomplete = errors.New("the study is incomplete")

// Merge copies into dir the runs of the same study in the other folders, if
// any. It then writes results, summaries and plots into dir, and the Markdown
// summary to summary.
//
// It writes them and still fails if one run's plan refutes another's bound, or
// else, with ErrIncomplete, if runs are missing.
func Merge(ctx context.Context, summary io.Writer, dir string, others ...string) error {
	design, err := commonDesign(dir, others)
	if err != nil {
		return err
	}
	out, err := journal.Open(ctx, dir, "merged", func() {})
	if err != nil {
		return err
	}
	defer out.Close()
	rows, err := gather(design, out, dir, others)
	if err != nil {
		return err
	}
	r := report.New(design, rows)
	if err := errors.Join(r.Save(dir), r.WriteMarkdown(summary)); err != nil {
		return err
	}
	switch {
	case len(r.Conflicts) > 0:
		return fmt.Errorf("runs contradict each other, which is a fault in relayplan or a solver:\n  %s", strings.Join(r.Conflicts, "\n  "))
	case r.Missing > 0:
		return fmt.Errorf("%w: %d of %d runs are missing", ErrIncomplete, r.Missing, r.Missing+len(rows))
	}
	return nil
}

// commonDesign returns the one study that the folders hold, and claims dir for it.
func commonDesign(dir string, others []string) (*journal.Design, error) {
	first := dir
	if len(others) > 0 {
		first = others[0]
	}
	design, err := journal.ReadDesign(first)
	if err != nil {
		return nil, err
	}
	for _, other := range others {
		if err := design.Match(other); err != nil {
			return nil, err
		}
	}
	return design, design.Claim(dir)
}

// gather appends to out the rows that only the others have, and returns all.
func gather(design *journal.Design, out *journal.Writer, dir string, others []string) (map[journal.Key]journal.Row, error) {
	rows, err := design.Read(dir)
	if err != nil {
		return nil, err
	}
	offered, err := design.Read(others...)
	if err != nil {
		return nil, err
	}
	var added []journal.Row
	for _, key := range design.Keys() {
		_, held := rows[key]
		if row, ok := offered[key]; ok && !held {
			rows[key], added = row, append(added, row)
		}
	}
	return rows, out.Append(added...)
}
