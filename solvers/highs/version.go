//go:build cgo

package highs

import (
	"fmt"
	"strings"

	"github.com/relayplan/relayplan/solvers/internal/native"
)

// oldestMinor makes 1.12 the oldest version in use. In the conformance tests 1.7.2, 1.9.0 and 1.10.0
// call worse solutions optimal, and 1.11.0 fails on a relaxation after a threaded search.
const oldestMinor = 12

// checkVersion refuses the library at path unless its version is known to be recent enough.
func checkVersion(path, version string) error {
	var major, minor int
	if _, err := fmt.Sscanf(strings.TrimPrefix(version, "v"), "%d.%d", &major, &minor); err != nil {
		return fmt.Errorf("%s gives %.40q as its version", path, version)
	}
	if major < 1 || major == 1 && minor < oldestMinor {
		return fmt.Errorf("HiGHS %s in %s is %w: versions before 1.%d return false optima or break down",
			version, path, native.ErrTooOld, oldestMinor)
	}
	return nil
}
