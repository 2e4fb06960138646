package testkit

import (
	"testing"

	"github.com/relayplan/relayplan/solvers"
	"github.com/relayplan/relayplan/solvers/installed"
)

// Solvers returns every back end, HiGHS first. A missing one fails the test.
func Solvers(t testing.TB) []solvers.Solver {
	t.Helper()
	var all []solvers.Solver
	for _, name := range installed.Names() {
		s, err := installed.Load(name)
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, s)
	}
	return all
}
