// Package installed loads the best MIP solver that is installed, or one by name.
package installed

import (
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/relayplan/relayplan/model"
	"github.com/relayplan/relayplan/solvers"
	"github.com/relayplan/relayplan/solvers/highs"
	"github.com/relayplan/relayplan/solvers/internal/native"
	"github.com/relayplan/relayplan/solvers/lpsolve"
)

// all lists the back ends, best first.
var all = []struct {
	name, variable string
	load           func() (solvers.Solver, error)
}{
	{"highs", "RELAYPLAN_HIGHS", highs.Load},
	{"lpsolve", "RELAYPLAN_LPSOLVE", lpsolve.Load},
}

// Names lists the back ends, best first, whether or not they can be loaded.
func Names() []string {
	names := make([]string, len(all))
	for i, b := range all {
		names[i] = b.name
	}
	return names
}

// Load returns the named back end, or for "" the best one found. It does not
// pass over one whose environment variable is set, unless that names a library
// that is too old. An unknown name gives a *model.InputError;
// any other error wraps solvers.ErrUnavailable.
func Load(name string) (solvers.Solver, error) {
	var missing []error
	for _, b := range all {
		if name != "" && name != b.name {
			continue
		}
		s, err := b.load()
		if err == nil || os.Getenv(b.variable) != "" && !errors.Is(err, native.ErrTooOld) {
			return s, err
		}
		missing = append(missing, err)
	}
	if missing == nil {
		return nil, &model.InputError{Cause: fmt.Sprintf("unknown solver %q: choose %s", name, strings.Join(Names(), " or "))}
	}
	return nil, errors.Join(missing...)
}
