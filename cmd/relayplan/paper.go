package main

import (
	"fmt"
	"os"
	"runtime/debug"

	"github.com/spf13/cobra"

	"github.com/relayplan/relayplan/benchmarks/paper"
)

func newPaperCommand() *cobra.Command {
	var (
		dir string
		opt paper.Options
	)
	cmd := &cobra.Command{
		Use:   "paper -o DIR",
		Short: "Recompute the paper's table and figure",
		Long: `Repeat the experiments of Wang, Xu, Takahara and Hassanein (2007), check every
plan, and write into DIR:

  table1.csv        relays added to the 4 by 4 grid, beside the published values
                    and the proved optimum
  table1.svg, .png  where each heuristic puts them
  fig7.csv          means and 95% intervals over random fields, at four capacities
  fig7.svg, .png    the four panels: relays, energy cost, utilisation, its variation

The same --fields and --seed always give the same files.`,
		Example: `  relayplan paper -o paper
  relayplan paper -o quick --fields 20 --seed 7`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if dir == "" {
				return outputError("DIR", "name the folder to write to")
			}
			if os.Getenv("GOGC") == "" {
				// The study keeps a few megabytes and discards gigabytes, so
				// by default the collector would run without pause.
				debug.SetGCPercent(1000)
			}
			opt.Summary = cmd.OutOrStdout()
			if err := paper.Run(cmd.Context(), dir, opt); err != nil {
				return err
			}
			_, err := fmt.Fprintf(cmd.OutOrStdout(), "\nWrote table1 and fig7 as .csv, .svg and .png in %q.\n", dir)
			return err
		},
	}
	f := cmd.Flags()
	f.SortFlags = false
	f.StringVarP(&dir, "output", "o", "", "write into `DIR`, which is made if need be")
	f.Var(into(&opt.Fields, "N", parseCount), "fields", "random fields a capacity (default 500, as in the paper)")
	f.Uint64Var(&opt.Seed, "seed", 0, "seed `N` of the random fields")
	f.Var(into(&opt.Threads, "N", parseCount), "threads", "most threads to use (default one a core)")
	cobra.CheckErr(cmd.MarkFlagDirname("output"))
	return cmd
}
