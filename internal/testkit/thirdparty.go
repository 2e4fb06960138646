// Package testkit holds what the tests of several packages need.
package testkit

import (
	"os"
	"path/filepath"
	"testing"
)

// ThirdParty returns the path of a file that the repository may not hold, in the
// folder given to make test-data or make bench-data. A missing file fails the test.
//
// A test that calls it has the build tag thirdparty, and a name that starts with
// TestThirdParty or BenchmarkThirdParty.
func ThirdParty(t testing.TB, name string) string {
	t.Helper()
	folder := os.Getenv("RELAYPLAN_TEST_DATA")
	if folder == "" {
		t.Fatalf("%s is a third-party file: run make test-data DATA=FOLDER, or make bench-data DATA=FOLDER", name)
	}
	path := filepath.Join(folder, name)
	_, err := os.Stat(path)
	if err != nil {
		t.Fatalf("a third-party file is missing: %v", err)
	}
	return path
}
