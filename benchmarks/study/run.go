package study

import (
	"cmp"
	"context"
	"fmt"
	"strings"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/relayplan/relayplan"
	"github.com/relayplan/relayplan/benchmarks/internal/journal"
	"github.com/relayplan/relayplan/model"
	"github.com/relayplan/relayplan/solvers"
)

// task is a run to be made, with the part of its row that is known beforehand.
type task struct {
	source Case
	solver solvers.Solver
	row    journal.Row
}

// Run makes the shard's runs that dir does not hold yet, and records each as it
// ends. A run that fails is a row, not an error. Merge then writes the report.
//
// When ctx ends, runs under way are dropped and the error is ctx's. It is a
// *model.InputError if dir holds another study. Processes may share dir.
func (s Study) Run(ctx context.Context, dir string) error {
	s.setDefaults()
	design, err := s.design()
	if err != nil {
		return err
	}
	if err := design.Claim(dir); err != nil {
		return err
	}
	out, err := journal.Open(ctx, dir, fmt.Sprintf("%d-of-%d", s.Shard, s.Shards), func() {
		s.Log("waiting for another process that has this shard")
	})
	if err != nil {
		return err
	}
	defer out.Close()
	done, err := design.Read(dir)
	if err != nil {
		return err
	}
	tasks, skipped := s.tasks(design, done)
	if skipped > 0 {
		s.Log(fmt.Sprintf("resuming: %d of %d runs are done", skipped, skipped+len(tasks)))
	}
	count := skipped
	return s.runAll(ctx, tasks, func(row journal.Row) error {
		if err := out.Append(row); err != nil {
			return err
		}
		count++
		s.Log(fmt.Sprintf("[%d/%d] %s", count, skipped+len(tasks), describe(row)))
		return nil
	})
}

// tasks lists the shard's runs that are not done, and counts those that are.
func (s *Study) tasks(d *journal.Design, done map[journal.Key]journal.Row) (tasks []task, skipped int) {
	machine, perCase := thisMachine(), len(s.Methods)*len(s.Solvers)
	for i, key := range d.Keys() {
		// Dealing by case plus series gives every shard its share of the slow methods.
		c, series := i/perCase, i%perCase
		if (c+series)%s.Shards != s.Shard-1 {
			continue
		}
		if _, ok := done[key]; ok {
			skipped++
			continue
		}
		source, solver := s.Cases[c], series%len(s.Solvers)
		tasks = append(tasks, task{source, s.Solvers[solver], journal.Row{
			Version: journal.Version, Key: key, Group: source.Group, CaseSeed: source.Seed, CaseDigest: d.Cases[c].Digest,
			Seed: s.Seed, TimeLimit: d.TimeLimit, Threads: s.Threads, Jobs: s.Jobs,
			SolverVersion: d.Solvers[solver].Version, Relayplan: s.Version, Machine: machine,
		}})
	}
	return tasks, skipped
}

// runAll calls record for one row at a time, and no more once it has failed.
func (s *Study) runAll(ctx context.Context, tasks []task, record func(journal.Row) error) error {
	var (
		mu        sync.Mutex
		recordErr error
	)
	group, running := errgroup.WithContext(ctx)
	group.SetLimit(s.Jobs)
	idle := make(chan *worker, s.Jobs)
	for range s.Jobs {
		w := new(worker)
		defer w.stop()
		idle <- w
	}
	for _, t := range tasks {
		if running.Err() != nil {
			break
		}
		group.Go(func() error {
			w := <-idle
			row, err := s.runOne(running, t, w)
			idle <- w
			if err != nil {
				return err
			}
			mu.Lock()
			defer mu.Unlock()
			if recordErr == nil {
				recordErr = record(row)
			}
			return recordErr
		})
	}
	return cmp.Or(group.Wait(), ctx.Err())
}

// runOne fails only if the run must not be recorded.
func (s *Study) runOne(ctx context.Context, t task, w *worker) (journal.Row, error) {
	row := t.row
	scenario, digest, err := t.source.load()
	if digest != row.CaseDigest {
		return row, &model.InputError{Place: row.Case, Cause: "the case changed while the study ran"}
	}
	row.Started = time.Now().UTC()
	outside := s.Outside[relayplan.Method(row.Method)]
	j := &job{
		Scenario: scenario, Method: row.Method, Solver: row.Solver, Command: outside.Command,
		TimeLimit: s.TimeLimit, Seed: s.Seed, Threads: s.Threads, place: outside.Place, solver: t.solver,
	}
	var r result
	switch {
	case err != nil:
		r = failure(outcomeOf(err), err, 0)
	case len(s.Worker) == 0 || j.place != nil:
		r = j.run(ctx)
	default:
		r, err = w.run(ctx, s.Worker, j)
		if err != nil {
			return row, err
		}
	}
	row.Outcome, row.Error, row.Plan = r.Outcome, r.Error, r.Plan
	row.Seconds = float64(r.Elapsed.Microseconds()) / 1e6
	return row, ctx.Err()
}

func describe(row journal.Row) string {
	head := fmt.Sprintf("%s, %s/%s: %s", row.Case, row.Method, row.Solver, row.Outcome)
	if row.Plan == nil {
		return fmt.Sprintf("%s: %.200s", head, strings.Join(strings.Fields(row.Error), " "))
	}
	if row.Served != nil {
		return fmt.Sprintf("%s, relays %d, served %.10g, bound %.10g, %.3f s", head, row.Relays, *row.Served, *row.ServedBound, row.Seconds)
	}
	if row.Cost != nil {
		return fmt.Sprintf("%s, relays %d, cost %.10g, bound %.10g, %.3f s", head, row.Relays, *row.Cost, *row.CostBound, row.Seconds)
	}
	return fmt.Sprintf("%s, relays %d, bound %d, %.3f s", head, row.Relays, row.Bound, row.Seconds)
}
