// Package testkit holds what the tests of several packages need.
package testkit

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// Shared returns the path of a file in the optional folder of third-party data,
// named shared and kept beside the repository. It skips the test without it.
func Shared(t testing.TB, name string) string {
	t.Helper()
	module, err := exec.Command("go", "env", "GOMOD").Output()
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(filepath.Dir(string(module)), "..", "shared", name)
	if _, err := os.Stat(path); err != nil {
		t.Skipf("optional data is absent: %v", err)
	}
	return path
}
