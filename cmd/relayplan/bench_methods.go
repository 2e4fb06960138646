package main

import (
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/relayplan/relayplan"
	"github.com/relayplan/relayplan/benchmarks/study"
	"github.com/relayplan/relayplan/internal/subprocess"
	"github.com/relayplan/relayplan/model"
	"github.com/relayplan/relayplan/solvers/installed"
)

// methodFlags choose a study's methods: ours, and the user's programs.
type methodFlags struct{ names, commands []string }

func usualMethods() []relayplan.Method {
	return slices.DeleteFunc(relayplan.Methods(), func(m relayplan.Method) bool { return m == relayplan.Exact })
}

func (m *methodFlags) register(cmd *cobra.Command) {
	ours := wordsOf(relayplan.Methods())
	names := into(&m.names, "LIST", listOf(func(text string) (string, error) { return text, nil }))
	names.text = strings.Join(wordsOf(usualMethods()), ",")
	cmd.Flags().Var(names, "methods", "methods to compare: "+strings.Join(ours, ", ")+", and those of --method-command")
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc("methods", cobra.FixedCompletions(ours, cobra.ShellCompDirectiveNoFileComp)))
	cmd.Flags().StringArrayVar(&m.commands, "method-command", nil, "run a program as a method, given as `NAME=COMMAND`, without a shell; repeatable")
}

// apply gives the study its methods. Without --methods, the programs run beside the usual ones.
func (m *methodFlags) apply(cmd *cobra.Command, s *study.Study) error {
	s.Outside = map[relayplan.Method]study.Outside{}
	var theirs []relayplan.Method
	for _, text := range m.commands {
		name, words, err := parseMethodCommand(text, append(relayplan.Methods(), theirs...))
		if err != nil {
			return &model.InputError{Place: "--method-command " + text, Cause: err.Error()}
		}
		s.Outside[name] = study.Outside{Command: words}
		theirs = append(theirs, name)
	}
	if m.names == nil {
		s.Methods = append(usualMethods(), theirs...)
	}
	known := append(relayplan.Methods(), theirs...)
	for _, name := range m.names {
		k := indexOfMethod(known, name)
		if k < 0 {
			return &model.InputError{Place: "--methods", Cause: fmt.Sprintf("%q is not one of %s", name, strings.Join(wordsOf(known), ", "))}
		}
		s.Methods = append(s.Methods, known[k])
	}
	for _, name := range theirs {
		if !slices.Contains(s.Methods, name) {
			notef(cmd, "warning: %s is not in --methods, and does not run", name)
		} else if _, err := exec.LookPath(s.Outside[name].Command[0]); err != nil {
			notef(cmd, "warning: the runs of %s will fail: %v", name, err)
		}
	}
	return nil
}

func indexOfMethod(methods []relayplan.Method, name string) int {
	return slices.IndexFunc(methods, func(m relayplan.Method) bool { return strings.EqualFold(string(m), name) })
}

func parseMethodCommand(text string, taken []relayplan.Method) (relayplan.Method, []string, error) {
	name, line, found := strings.Cut(text, "=")
	name = strings.TrimSpace(name)
	if !found || name == "" {
		return "", nil, fmt.Errorf("must be NAME=COMMAND, such as %q", "mine=python3 mine.py")
	}
	if indexOfMethod(taken, name) >= 0 {
		return "", nil, fmt.Errorf("there is a method named %s already", name)
	}
	words, err := subprocess.Split(line)
	return relayplan.Method(name), words, err
}

// workerName is the hidden command in whose processes a study's runs are made.
const workerName = "serve-runs"

// workerCommand starts this program as a worker. It is nil if the program cannot find itself.
func workerCommand(cmd *cobra.Command) []string {
	self, err := os.Executable()
	if err != nil {
		notef(cmd, "warning: runs share this process, so a crash will end the study: %v", err)
		return nil
	}
	return []string{self, cmd.Name(), workerName}
}

func newWorkerCommand() *cobra.Command {
	return &cobra.Command{
		Use:    workerName,
		Hidden: true,
		Args:   cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			ctx, stop := withInterrupt(cmd.Context())
			defer stop()
			return study.Serve(ctx, cmd.InOrStdin(), cmd.OutOrStdout(), installed.Load)
		},
	}
}
