//go:build !cgo

package highs

import (
	"github.com/relayplan/relayplan/solvers"
	"github.com/relayplan/relayplan/solvers/internal/native"
)

func find(l native.Library) (solvers.Solver, []error, error) {
	return nil, nil, native.NeedsCgo(l.Name)
}
