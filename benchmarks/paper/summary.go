package paper

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"text/tabwriter"
)

// label is how a method or the shell bound is named for readers.
func label(series string) string {
	if series == shellBound {
		return "shell bound"
	}
	return strings.ToUpper(series)
}

func writeSummary(out io.Writer, grid []gridRow, study []studyRow) error {
	w := tabwriter.NewWriter(out, 0, 0, 3, ' ', 0)
	summariseGrid(w, grid)
	fmt.Fprintln(w)
	summariseStudy(w, study)
	return w.Flush()
}

func summariseGrid(w io.Writer, rows []gridRow) {
	fmt.Fprint(w, "Table I: relays added to the grid (published)\nrange\tload")
	for _, column := range gridColumns {
		fmt.Fprintf(w, "\t%s", label(column))
	}
	fmt.Fprint(w, "\tproved optimum")
	matches := 0
	for _, r := range rows {
		fmt.Fprintf(w, "\n%g\t%s", r.relayRange, r.loadName())
		for i, count := range r.computed {
			fmt.Fprintf(w, "\t%d (%d)", count, r.published[i])
			if count == r.published[i] {
				matches++
			}
		}
		fmt.Fprintf(w, "\t%s", cmp.Or(r.optimum(), "not proved"))
	}
	fmt.Fprintf(w, "\n%d of %d values match.\n", matches, len(rows)*len(gridColumns))
}

func summariseStudy(w io.Writer, rows []studyRow) {
	fmt.Fprintf(w, "Fig. 7: relays added to a random field, mean of %d with 95%% interval (ratio to the bound)\ncapacity", rows[0].runs)
	names := seriesNames()
	for _, name := range names {
		fmt.Fprintf(w, "\t%s", label(name))
	}
	for line := range slices.Chunk(rows, len(names)) {
		fmt.Fprintf(w, "\n%g", line[0].capacity)
		for _, r := range line {
			count, ratio := r.estimates[sprns], r.estimates[ratioToBound].mean
			fmt.Fprintf(w, "\t%.1f", count.mean)
			if !math.IsNaN(count.halfWidth) {
				fmt.Fprintf(w, " ± %.1f", count.halfWidth)
			}
			if !math.IsNaN(ratio) {
				fmt.Fprintf(w, " (%.2f)", ratio)
			}
		}
	}
	fmt.Fprintln(w)
}
