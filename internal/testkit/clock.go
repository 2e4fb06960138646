package testkit

import (
	"testing"
	"time"
)

// UntilProved runs a soundness test whose cases each have a time limit. A bound that
// the clock cut short is weak, and tests nothing. So run counts the cases that it proved,
// and is repeated with four times the limit until they reach want.
//
// want must exceed what run proves with a limit of zero.
func UntilProved(t *testing.T, want int, limit time.Duration, run func(t *testing.T, limit time.Duration) (proved int)) {
	t.Helper()
	const longest = 10 * time.Second
	for ; limit < longest && !t.Failed(); limit *= 4 {
		proved := run(t, limit)
		t.Logf("%d cases proved within %v each; %d are needed", proved, limit, want)
		if proved >= want {
			return
		}
	}
	if !t.Failed() {
		t.Error("too few cases were proved for the test to mean anything")
	}
}
