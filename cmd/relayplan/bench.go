package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/relayplan/relayplan/benchmarks/study"
	"github.com/relayplan/relayplan/model"
	"github.com/relayplan/relayplan/solvers"
	"github.com/relayplan/relayplan/solvers/installed"
)

// noSolver is the name for runs without a solver.
const noSolver = "none"

type benchCommand struct {
	cases   caseFlags
	methods methodFlags
	study   study.Study
	solvers []string
	dir     string
	quiet   bool
}

func newBenchCommand() *cobra.Command {
	var b benchCommand
	cmd := &cobra.Command{
		Use:   "bench [FILE...] -o DIR",
		Short: "Measure the gaps of methods and solvers over many cases",
		Long: `Run every method with every solver on every case, and write results, summaries
and plots into a folder. Cases are files, as for plan, or come from --generate.

Each run is recorded as it ends, a failure too. After an interruption or a crash,
the same command resumes. With --shard, each process makes a part of the runs,
and 'relayplan bench merge' writes the report.

--method-command runs your own program as a method. It gets the scenario as JSON on
standard input, and prints the added relays' positions or a whole plan.`,
		Example: `  relayplan bench --generate small --method-command 'mine=python3 mine.py' --methods mine,auto -o mine
  relayplan bench cases/*.json --methods ber,exact --solvers highs,lpsolve -o study
  relayplan bench --generate field --capacity 100,200 --seeds 1-100 --methods ntbf,mrcf,ber -o fields`,
		Args: cobra.ArbitraryArgs,
		RunE: b.run,
	}
	b.register(cmd)
	cmd.AddCommand(newMergeCommand(), newWorkerCommand())
	return cmd
}

func (b *benchCommand) register(cmd *cobra.Command) {
	f, s := cmd.Flags(), &b.study
	f.SortFlags = false
	f.StringVarP(&b.dir, "output", "o", "", "the study's folder `DIR`")
	b.methods.register(cmd)
	addChoices(cmd, &b.solvers, "solvers", append(installed.Names(), noSolver), "solvers to compare, if not the best one found")
	s.TimeLimit = defaultTimeLimit
	limit := into(&s.TimeLimit, "TIME", orUnlimited(parseDuration, 0))
	limit.text = defaultTimeLimit.String()
	f.Var(limit, "time-limit", "time for one run, such as 90 or 5m")
	f.Uint64Var(&s.Seed, "seed", 0, "seed `N` of the methods' random choices")
	f.Var(into(&s.Threads, "N", parseCount), "threads", "threads of one run (default 1)")
	f.VarP(into(&s.Jobs, "N", parseCount), "jobs", "j", "runs at a time (default: as many as fill the cores)")
	f.Var(&parsedFlag{kind: "I/N", set: b.setShard}, "shard", "make only part I of N, counted from 1")
	f.BoolVarP(&b.quiet, "quiet", "q", false, "print no line for each run")
	b.cases.register(cmd)
}

func (b *benchCommand) setShard(text string) error {
	part, whole, _ := strings.Cut(text, "/")
	i, errI := parseCount(part)
	n, errN := parseCount(whole)
	if errI != nil || errN != nil || i > n {
		return errors.New("must be I/N with I from 1 to N, such as 2/8")
	}
	b.study.Shard, b.study.Shards = i, n
	return nil
}

func (b *benchCommand) run(cmd *cobra.Command, paths []string) (err error) {
	s := b.study
	s.Cases, err = b.cases.list(cmd, paths)
	if err != nil {
		return err
	}
	if err := b.methods.apply(cmd, &s); err != nil {
		return err
	}
	if b.dir == "" {
		return &model.InputError{Cause: "bench needs a folder for its results; give it with -o DIR"}
	}
	s.Solvers, err = b.loadSolvers(cmd)
	if err != nil {
		return err
	}
	s.Version = buildVersion()
	s.Worker = workerCommand(cmd)
	if !b.quiet {
		s.Log = func(line string) { notef(cmd, "%s", printable(line)) }
	}
	ctx, stop := withInterrupt(cmd.Context())
	defer stop()
	err = s.Run(ctx, b.dir)
	if errors.Is(err, context.Canceled) {
		return errors.New("interrupted; finished runs are kept, and the same command resumes")
	} else if err != nil {
		return err
	}
	stop()
	if s.Shards > 0 {
		notef(cmd, "shard %d/%d is done; when all are, run 'relayplan bench merge %s'", s.Shard, s.Shards, b.dir)
		return nil
	}
	return study.Merge(cmd.Context(), cmd.OutOrStdout(), b.dir)
}

func (b *benchCommand) loadSolvers(cmd *cobra.Command) ([]solvers.Solver, error) {
	if len(b.solvers) == 0 {
		var best solveFlags
		options, err := best.load(cmd)
		return []solvers.Solver{options.Solver}, err
	}
	loaded := make([]solvers.Solver, len(b.solvers))
	for i, name := range b.solvers {
		if name != noSolver {
			var err error
			loaded[i], err = installed.Load(name)
			if err != nil {
				return nil, err
			}
		}
	}
	return loaded, nil
}

func newMergeCommand() *cobra.Command {
	var (
		dir     string
		partial bool
	)
	cmd := &cobra.Command{
		Use:   "merge DIR...",
		Short: "Join a study's shards and write its report",
		Long: `Write the results, summaries and plots of the study in DIR. Shards that ran in
several folders are joined in the one given with -o.`,
		Example: `  relayplan bench merge study
  relayplan bench merge laptop server -o study`,
		Args: cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, dirs []string) error {
			if dir == "" && len(dirs) > 1 {
				return &model.InputError{Cause: "several folders need one to be joined in; give it with -o DIR"}
			} else if dir == "" {
				dir, dirs = dirs[0], nil
			}
			err := study.Merge(cmd.Context(), cmd.OutOrStdout(), dir, dirs...)
			if partial && errors.Is(err, study.ErrIncomplete) {
				return nil
			}
			return err
		},
	}
	cmd.Flags().StringVarP(&dir, "output", "o", "", "the folder `DIR` to join them in")
	cmd.Flags().BoolVar(&partial, "partial", false, "succeed even if runs are missing")
	return cmd
}

// addChoices adds a flag that takes some of a few words, with commas between.
func addChoices[T ~string](cmd *cobra.Command, target *[]T, name string, choices []T, usage string) {
	words := strings.Join(wordsOf(choices), ", ")
	flag := into(target, "LIST", listOf(func(text string) (T, error) {
		if choice := T(strings.ToLower(text)); slices.Contains(choices, choice) {
			return choice, nil
		}
		return "", fmt.Errorf("%q is not one of %s", text, words)
	}))
	flag.text = strings.Join(wordsOf(*target), ",")
	cmd.Flags().Var(flag, name, usage+": "+words)
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(wordsOf(choices), cobra.ShellCompDirectiveNoFileComp)))
}

// listOf extends parse to values with commas between them.
func listOf[T any](parse func(string) (T, error)) func(string) ([]T, error) {
	return func(text string) ([]T, error) {
		var list []T
		for item := range strings.SplitSeq(text, ",") {
			v, err := parse(strings.TrimSpace(item))
			if err != nil {
				return nil, err
			}
			list = append(list, v)
		}
		return list, nil
	}
}
