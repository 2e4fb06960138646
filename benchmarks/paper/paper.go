// Package paper repeats the experiments of Wang, Xu, Takahara and Hassanein
// (IEEE Trans. Wireless Commun., 2007, doi:10.1109/TWC.2007.05357): the grid of
// its Table I and the random fields of its Fig. 7.
package paper

import (
	"cmp"
	"context"
	"encoding/csv"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"

	"golang.org/x/sync/errgroup"

	"github.com/relayplan/relayplan/internal/atomicfile"
	"github.com/relayplan/relayplan/model"
)

const (
	paperFields = 500
	// maxFields is also the stride between studies' seeds, so that two studies
	// share no field.
	maxFields = 100_000

	// shellBound stands beside the methods' names in tables and pictures.
	shellBound = "shell_bound"
)

// Options steer Run. The zero value gives the paper's full study.
type Options struct {
	// Fields is the number of random fields a capacity, up to 100,000. Zero means 500.
	Fields int
	// Seed chooses the fields. Field k, from 0, is the generate.Field of seed
	// 100,000·Seed + k, at every capacity.
	Seed uint64
	// Threads is the most threads to use; zero means one a core. It does not
	// affect the results.
	Threads int
	// Summary, if set, gets the main figures as text.
	Summary io.Writer
}

// Run writes table1.csv, fig7.csv and their pictures into dir, which it makes
// if need be. Every plan behind them has passed model.Check. Nothing is written
// until all is computed, and each file is replaced atomically.
//
// The error is a *model.InputError if opt or dir cannot be used.
func Run(ctx context.Context, dir string, opt Options) error {
	if opt.Fields < 0 || opt.Fields > maxFields {
		return &model.InputError{Place: "fields", Cause: fmt.Sprintf("must be from 1 to %d, but is %d", maxFields, opt.Fields)}
	}
	opt.Fields = cmp.Or(opt.Fields, paperFields)
	if opt.Threads <= 0 {
		opt.Threads = runtime.GOMAXPROCS(0)
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return &model.InputError{Place: "output folder", Cause: err.Error()}
	}
	grid, err := solveGrid(ctx)
	if err != nil {
		return err
	}
	study, err := studyFields(ctx, opt)
	if err != nil {
		return err
	}

	var files errgroup.Group
	files.SetLimit(opt.Threads)
	files.Go(func() error { return writeCSV(filepath.Join(dir, "table1.csv"), gridRecords(grid)) })
	files.Go(func() error { return writeCSV(filepath.Join(dir, "fig7.csv"), studyRecords(study)) })
	files.Go(func() error { return drawPanels(filepath.Join(dir, "fig7"), study) })
	files.Go(func() error { return drawPlacements(filepath.Join(dir, "table1"), grid) })
	if err := files.Wait(); err != nil || opt.Summary == nil {
		return err
	}
	return writeSummary(opt.Summary, grid, study)
}

func writeCSV(path string, records [][]string) error {
	return atomicfile.Write(path, func(w io.Writer) error { return csv.NewWriter(w).WriteAll(records) })
}
