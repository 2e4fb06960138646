package main

import (
	"fmt"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/relayplan/relayplan/internal/highsbox"
	"github.com/relayplan/relayplan/model"
	"github.com/relayplan/relayplan/solvers"
	"github.com/relayplan/relayplan/solvers/highs"
	"github.com/relayplan/relayplan/solvers/installed"
)

func newSolverCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "solver",
		Short: "List the integer-programming solvers, or install one",
		Example: `  relayplan solver list
  relayplan solver install highs`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	cmd.AddCommand(newSolverListCommand(), newSolverInstallCommand())
	return cmd
}

func newSolverListCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "list",
		Short: "Show which solvers are found, and where",
		Long: `Show which solvers are found, and where. Each is taken from the file that
RELAYPLAN_HIGHS or RELAYPLAN_LPSOLVE names, or else from your cache or the system.
HiGHS before 1.12 is refused, as it can return false optima.`,
		Example:           "  relayplan solver list",
		Args:              cobra.NoArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, _ []string) error {
			table := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
			for _, name := range installed.Names() {
				if _, err := fmt.Fprintf(table, "%s\t%s\n", name, describeSolver(name)); err != nil {
					return err
				}
			}
			if err := table.Flush(); err != nil {
				return err
			}
			if _, err := highs.Load(); err == nil { // Otherwise its row gives the reason.
				warnOfOldHiGHS(cmd, "")
			}
			return nil
		},
	}
}

// warnOfOldHiGHS names the libraries that are passed over in the search for the best solver, which is "".
func warnOfOldHiGHS(cmd *cobra.Command, solver string) {
	if solver != "" {
		return
	}
	for _, reason := range highs.TooOld() {
		notef(cmd, "warning: %v; it is not used, and 'relayplan solver install highs' gets a newer one", reason)
	}
}

// describeSolver gives the version and place of a back end, or why it is missing, as two cells.
func describeSolver(name string) string {
	s, err := installed.Load(name)
	if err != nil {
		state := "missing"
		if name == "highs" && len(highs.TooOld()) > 0 {
			state = "refused"
		}
		return state + "\t" + strings.TrimPrefix(err.Error(), solvers.ErrUnavailable.Error()+": ")
	}
	cells := s.Info().Version + "\t" + s.Info().Path
	if best, err := installed.Load(""); err == nil && best.Info().Name == name {
		cells += " (default)"
	}
	return cells
}

func newSolverInstallCommand() *cobra.Command {
	var wheel string
	cmd := &cobra.Command{
		Use:   "install highs",
		Short: "Put HiGHS in your cache folder",
		Long: `Put HiGHS ` + highsbox.Version + ` in your cache folder: its library, the highs program and its licence.

They come from the highsbox wheel, which pip fetches with your own index settings
and which must match a pinned checksum. This needs no root, and does nothing if
HiGHS is already in the cache.`,
		Example: `  relayplan solver install highs
  relayplan solver install highs --wheel highsbox-` + highsbox.Version + `-py3-none-manylinux2014_x86_64.whl`,
		ValidArgs: []string{"highs"},
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) != 1 || args[0] != "highs" {
				return &model.InputError{Cause: "name the solver to install, which can only be highs; " +
					"lp_solve comes from your system (on Debian, `apt-get install lp-solve`)"}
			}
			return installHighs(cmd, wheel)
		},
	}
	cmd.Flags().StringVar(&wheel, "wheel", "", "install from this wheel `FILE`, without pip or a network")
	cobra.CheckErr(cmd.MarkFlagFilename("wheel", "whl"))
	return cmd
}

func installHighs(cmd *cobra.Command, wheel string) error {
	dir, err := highsbox.Dir()
	if err != nil {
		return err
	}
	fresh, err := highsbox.Install(cmd.Context(), dir, wheel)
	if err != nil {
		return err
	}
	state := "is already"
	if fresh {
		state = "is now installed"
	}
	if _, err := installed.Load("highs"); err != nil {
		cmd.PrintErrln("warning:", err)
	}
	_, err = fmt.Fprintf(cmd.OutOrStdout(), "HiGHS %s %s in %s\n", highsbox.Version, state, dir)
	return err
}
