// Package highs solves programs with HiGHS, whose shared library it loads at run time.
package highs

import (
	"path/filepath"
	"runtime"

	"github.com/relayplan/relayplan/internal/highsbox"
	"github.com/relayplan/relayplan/solvers"
	"github.com/relayplan/relayplan/solvers/internal/native"
)

// Load finds HiGHS: in the file that RELAYPLAN_HIGHS names if that is set, and
// otherwise in the user's cache or on the system. Its error wraps
// solvers.ErrUnavailable and says how to get the solver. A version before 1.12
// is passed over.
func Load() (solvers.Solver, error) {
	s, _, err := find(library())
	return s, err
}

// TooOld describes each library that Load passes over for its version.
func TooOld() []error {
	_, old, _ := find(library())
	return old
}

func library() native.Library {
	var places []string
	if dir, err := highsbox.Dir(); err == nil {
		places = append(places, filepath.Join(dir, highsbox.LibraryName()))
	}
	switch runtime.GOOS {
	case "darwin":
		places = append(places, "/opt/homebrew/lib/libhighs.dylib", "/usr/local/lib/libhighs.dylib")
	case "windows":
		places = append(places, "highs.dll")
	default:
		places = append(places, "libhighs.so.1", "/usr/local/lib/libhighs.so.1")
	}
	return native.Library{
		Name: "HiGHS", Variable: "RELAYPLAN_HIGHS", Places: places,
		Advice: "run `relayplan solver install highs`",
	}
}
