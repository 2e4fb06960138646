// Package study runs methods and solvers over many cases, and reports how far
// each plan is from optimal. A study lives in a folder, and can be stopped,
// resumed and split among machines. docs/guide/bench.md describes the files.
package study

import (
	"crypto/sha256"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/relayplan/relayplan"
	"github.com/relayplan/relayplan/benchmarks/internal/journal"
	"github.com/relayplan/relayplan/formats/relayjson"
	"github.com/relayplan/relayplan/model"
	"github.com/relayplan/relayplan/solvers"
)

// noSolver is the name of a nil solver.
const noSolver = "none"

// Case is one scenario of a Study.
type Case struct {
	// Name is unique in the study. Cases of one Group are summarised together.
	Name, Group string
	// Seed, if set, is recorded as the seed that made the case.
	Seed *uint64
	// Load gives the same scenario on every call; calls may be concurrent.
	// An error becomes the row of each run.
	Load func() (*model.Scenario, error)
}

// Study runs every method with every solver on every case.
type Study struct {
	Cases   []Case
	Methods []relayplan.Method
	// Outside has further methods, under names that may stand in Methods.
	Outside map[relayplan.Method]Outside
	// Worker, if set, is a program and its arguments that calls Serve. Runs are then made in such
	// processes, so that a crash or a lack of memory costs one row and not the study. Functions
	// of Outside still run in this process.
	Worker []string
	// Solvers may hold nil, for runs without one. Empty means only that.
	Solvers []solvers.Solver
	// TimeLimit is for one run; zero sets no deadline.
	TimeLimit time.Duration
	// Seed steers the methods' random choices.
	Seed uint64
	// Threads is for one run; zero means one. Jobs counts the runs at a time;
	// zero means as many as fill the cores.
	Threads, Jobs int
	// Shard, from 1 to Shards, picks a part of the runs. Both zero means all.
	Shard, Shards int
	// Version names the build of relayplan. Runs of two builds are not mixed.
	Version string
	// Log, if set, gets a line for each run and for other news, one call at a time.
	Log func(line string)
}

func (s *Study) setDefaults() {
	if len(s.Solvers) == 0 {
		s.Solvers = []solvers.Solver{nil}
	}
	s.Threads = max(s.Threads, 1)
	if s.Jobs <= 0 {
		s.Jobs = max(runtime.GOMAXPROCS(0)/s.Threads, 1)
	}
	if s.Shard == 0 && s.Shards == 0 {
		s.Shard, s.Shards = 1, 1
	}
	if s.Log == nil {
		s.Log = func(string) {}
	}
}

// design checks the study and loads each case once, for its digest.
func (s *Study) design() (*journal.Design, error) {
	switch {
	case len(s.Cases) == 0 || len(s.Methods) == 0:
		return nil, &model.InputError{Cause: "a study needs a case and a method"}
	case s.Shard < 1 || s.Shard > s.Shards:
		return nil, &model.InputError{Cause: fmt.Sprintf("there is no shard %d of %d; they count from 1", s.Shard, s.Shards)}
	}
	d := &journal.Design{Version: journal.Version, Relayplan: s.Version, TimeLimit: s.TimeLimit.Seconds(), Threads: s.Threads, Seed: s.Seed}
	for _, method := range s.Methods {
		if outside, ok := s.Outside[method]; ok {
			if err := outside.check(method); err != nil {
				return nil, err
			}
			if outside.Command != nil {
				d.Commands = append(d.Commands, journal.Command{Method: string(method), Words: outside.Command})
			}
		} else if !slices.Contains(relayplan.Methods(), method) {
			return nil, &model.InputError{Place: "method", Cause: fmt.Sprintf("%q is not one of %v", method, relayplan.Methods())}
		}
		d.Methods = append(d.Methods, string(method))
	}
	for _, solver := range s.Solvers {
		id := journal.Solver{Name: noSolver}
		if solver != nil {
			id = journal.Solver{Name: solver.Info().Name, Version: solver.Info().Version}
		}
		d.Solvers = append(d.Solvers, id)
	}
	for _, c := range s.Cases {
		// The runs record why a case has no digest.
		_, digest, _ := c.load()
		d.Cases = append(d.Cases, journal.Case{Name: strings.ToValidUTF8(c.Name, "\uFFFD"), Digest: digest})
	}
	seen := map[journal.Key]bool{}
	for _, key := range d.Keys() {
		if seen[key] {
			return nil, &model.InputError{Cause: fmt.Sprintf("the run of %s/%s on %q is asked for twice", key.Method, key.Solver, key.Case)}
		}
		seen[key] = true
	}
	return d, nil
}

// load returns the scenario and a digest of all that it says.
func (c Case) load() (scenario *model.Scenario, digest string, err error) {
	defer catchPanic(&err)
	scenario, err = c.Load()
	if err != nil {
		return nil, "", err
	}
	hash := sha256.New()
	if err := relayjson.WriteScenario(hash, scenario); err != nil {
		return nil, "", err
	}
	return scenario, fmt.Sprintf("%.8x", hash.Sum(nil)), nil
}

func catchPanic(err *error) {
	if v := recover(); v != nil {
		*err = fmt.Errorf("panic: %v", v)
	}
}
