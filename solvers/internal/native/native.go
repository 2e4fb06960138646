// Package native finds and loads shared libraries at run time, and lets a
// context stop a call into one.
package native

import (
	"context"
	"errors"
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

// ErrTooOld marks a library of the right solver, in a version that cannot be trusted.
var ErrTooOld = errors.New("too old")

// Find returns the first solver that open makes of one of the library's places, and
// the errors of the libraries before it that were too old. Its error wraps
// solvers.ErrUnavailable, and ErrTooOld if a library was.
func (l Library) Find(open func(path string) (solvers.Solver, error)) (s solvers.Solver, old []error, err error) {
	if path := os.Getenv(l.Variable); path != "" {
		s, err := open(path)
		switch {
		case errors.Is(err, ErrTooOld):
			return nil, []error{err}, fmt.Errorf("%w: %w; set %s to a newer one, or unset it and %s",
				solvers.ErrUnavailable, err, l.Variable, l.Advice)
		case err != nil:
			return nil, nil, fmt.Errorf("%w: %s does not name the %s library (%w); correct it, or unset it and %s",
				solvers.ErrUnavailable, l.Variable, l.Name, err, l.Advice)
		}
		return s, nil, nil
	}
	var faults error
	for _, path := range l.Places {
		s, err := open(path)
		if err == nil {
			return s, old, nil
		}
		_, absent := os.Stat(path)
		switch {
		case faults != nil && strings.Contains(faults.Error(), err.Error()):
			continue // The system's loader may have found the same file.
		case errors.Is(err, ErrTooOld):
			old = append(old, err)
		case absent != nil || !filepath.IsAbs(path):
			continue
		}
		if faults != nil {
			err = fmt.Errorf("%w; %w", faults, err)
		}
		faults = err
	}
	problem := errors.New("was not found")
	if faults != nil {
		problem = fmt.Errorf("does not load (%w)", faults)
	}
	return nil, old, fmt.Errorf("%w: %s %w; %s, or set %s to its shared library",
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
