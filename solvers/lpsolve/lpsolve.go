// Package lpsolve solves programs with lp_solve 5.5, whose shared library it
// loads at run time. It uses one thread and no seed.
package lpsolve

import (
	"os"
	"path/filepath"
	"runtime"

	"github.com/relayplan/relayplan/solvers"
	"github.com/relayplan/relayplan/solvers/internal/native"
)

// Load finds lp_solve: in the file that RELAYPLAN_LPSOLVE names if that is
// set, and otherwise in the user's cache or on the system. Its error wraps
// solvers.ErrUnavailable and says how to get the solver.
func Load() (solvers.Solver, error) {
	file, system := "liblpsolve55.so", []string{"/usr/lib/lp_solve/", "", "/usr/local/lib/"}
	switch runtime.GOOS {
	case "darwin":
		file, system = "liblpsolve55.dylib", []string{"/opt/homebrew/lib/", "/usr/local/lib/"}
	case "windows":
		file, system = "lpsolve55.dll", []string{""}
	}
	var places []string
	if cache, err := os.UserCacheDir(); err == nil {
		places = append(places, filepath.Join(cache, "relayplan", "lpsolve", file))
	}
	for _, dir := range system {
		places = append(places, dir+file)
	}
	return find(native.Library{
		Name: "lp_solve", Variable: "RELAYPLAN_LPSOLVE", Places: places,
		Advice: "install lp_solve 5.5 (on Debian, `apt-get install lp-solve`)",
	})
}
