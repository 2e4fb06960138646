package model

import (
	"fmt"
	"strings"
)

// InputError reports input that is malformed or makes no sense.
type InputError struct {
	// Place says where the fault is, such as `line 7` or `sensors[3].range`.
	// It may be empty.
	Place string
	Cause string
}

// Error gives the place and the cause.
func (e *InputError) Error() string {
	if e.Place == "" {
		return e.Cause
	}
	return e.Place + ": " + e.Cause
}

// InfeasibleError reports a well-formed scenario for which no plan exists.
type InfeasibleError struct {
	// Reasons name every device that cannot be served. Those that one gap cuts off share a reason.
	Reasons []string
}

// Error lists every reason, one a line.
func (e *InfeasibleError) Error() string {
	return "no plan exists:\n  " + strings.Join(e.Reasons, "\n  ")
}

// CheckError lists the rules that a plan breaks.
type CheckError struct {
	Faults []string
}

// Error lists every fault, one a line.
func (e *CheckError) Error() string {
	return "the plan does not hold:\n  " + strings.Join(e.Faults, "\n  ")
}

func inputErrorf(place, format string, args ...any) error {
	return &InputError{Place: place, Cause: fmt.Sprintf(format, args...)}
}
