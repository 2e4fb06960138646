//go:build cgo && unix

package highs

import (
	"errors"
	"path/filepath"
	"strings"
	"testing"

	"github.com/relayplan/relayplan/solvers"
	"github.com/relayplan/relayplan/solvers/internal/native"
	"github.com/relayplan/relayplan/solvers/internal/solvertest"
)

func TestVersions(t *testing.T) {
	for version, old := range map[string]bool{
		"0.13.0": true, "1.2.2": true, "v1.7.2": true, "1.9.0": true, "1.11.9": true,
		"1.12.0": false, "1.15.1": false, "1.100.0": false, "2.0.0": false,
	} {
		if err := checkVersion("lib", version); errors.Is(err, native.ErrTooOld) != old || (err != nil) != old {
			t.Errorf("%s gave %v", version, err)
		}
	}
	if checkVersion("lib", "unknown") == nil {
		t.Error("a library without a version was taken")
	}
}

func TestOldLibraryIsPassedOver(t *testing.T) {
	good, err := Load()
	if err != nil {
		t.Fatal(err)
	}
	stub := solvertest.OldHiGHS(t)
	t.Setenv("RELAYPLAN_HIGHS", "")
	l := library()
	l.Places = []string{filepath.Join(t.TempDir(), "absent.so"), stub, stub, good.Info().Path}
	s, old, err := find(l)
	if err != nil || s.Info() != good.Info() || len(old) != 1 {
		t.Errorf("got %v, %v, %v", s, old, err)
	}
	l.Places = l.Places[:3]
	_, _, err = find(l)
	if !errors.Is(err, solvers.ErrUnavailable) || !strings.Contains(err.Error(), "HiGHS 1.11.0 in "+stub+" is too old") {
		t.Errorf("got %v", err)
	}
}
