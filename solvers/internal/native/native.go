// Package native finds and loads shared libraries at run time, and lets a
// context stop a call into one.
package native

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"

	"github.com/relayplan/relayplan/solvers"
)

// Library says where a solver's shared library may be.
type Library struct {
	// Name is the solver's name in messages.
	Name string
	// Variable is the environment variable that, when set, names the only file to try.
	Variable string
	// Places are tried in order. A bare name is left to the system's loader.
	Places []string
	// Advice says how to get the library.
	Advice string
}

// Find returns the first solver that open makes of one of the library's
// places. Its error wraps solvers.ErrUnavailable.
func (l Library) Find(open func(path string) (solvers.Solver, error)) (solvers.Solver, error) {
	if path := os.Getenv(l.Variable); path != "" {
		s, err := open(path)
		if err != nil {
			return nil, fmt.Errorf("%w: %s does not name the %s library (%w); correct it, or unset it and %s",
				solvers.ErrUnavailable, l.Variable, l.Name, err, l.Advice)
		}
		return s, nil
	}
	var faults []string
	for _, path := range l.Places {
		s, err := open(path)
		if err == nil {
			return s, nil
		}
		if _, absent := os.Stat(path); absent == nil && filepath.IsAbs(path) {
			faults = append(faults, err.Error())
		}
	}
	problem := "was not found"
	if len(faults) > 0 {
		problem = "does not load (" + strings.Join(faults, "; ") + ")"
	}
	return nil, fmt.Errorf("%w: %s %s; %s, or set %s to its shared library",
		solvers.ErrUnavailable, l.Name, problem, l.Advice, l.Variable)
}

// NeedsCgo is the error of the named solver in a build without cgo.
func NeedsCgo(name string) error {
	return fmt.Errorf("%w: this build cannot load %s; build with a C compiler and CGO_ENABLED=1",
		solvers.ErrUnavailable, name)
}

// StopFlag returns a flag, for C to poll, that becomes 1 when ctx ends. Call
// release when C has returned.
func StopFlag(ctx context.Context) (flag *int32, release func() bool) {
	flag = new(int32)
	return flag, context.AfterFunc(ctx, func() { atomic.StoreInt32(flag, 1) })
}

// First returns the address of the first element of s, or nil if s is empty.
func First[T any](s []T) *T {
	if len(s) == 0 {
		return nil
	}
	return &s[0]
}
