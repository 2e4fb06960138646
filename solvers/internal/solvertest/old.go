package solvertest

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// OldHiGHS compiles a library that does nothing but call itself HiGHS 1.11.0, and returns its path.
func OldHiGHS(t *testing.T) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "libhighs-é.so")
	compiler := exec.CommandContext(t.Context(), "cc", "-shared", "-fPIC", "-o", path, "-x", "c", "-")
	compiler.Stdin = strings.NewReader(`const char *Highs_version(void) { return "1.11.0"; }`)
	if output, err := compiler.CombinedOutput(); err != nil {
		t.Fatalf("cc: %v\n%s", err, output)
	}
	return path
}
