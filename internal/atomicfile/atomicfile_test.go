package atomicfile_test

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"github.com/relayplan/relayplan/internal/atomicfile"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func text(s string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, s)
		return err
	}
}

func wantContents(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); err != nil || string(got) != want {
		t.Errorf("%s holds %.40q (%v), want %q", path, got, err, want)
	}
}

func TestReplacingKeepsTheMode(t *testing.T) {
	path := filepath.Join(t.TempDir(), "file")
	check(t, atomicfile.Write(path, text("old")))
	check(t, os.Chmod(path, 0o660))
	check(t, atomicfile.Write(path, text("new")))
	wantContents(t, path, "new")
	info, err := os.Stat(path)
	check(t, err)
	if info.Mode().Perm() != 0o660 {
		t.Errorf("mode is %v", info.Mode())
	}
}

func TestFailureLeavesOnlyTheOldFile(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "file")
	check(t, atomicfile.Write(path, text("old")))
	err := atomicfile.Write(path, func(w io.Writer) error {
		_, err := w.Write(make([]byte, 1<<20))
		return errors.Join(err, io.ErrShortWrite)
	})
	if !errors.Is(err, io.ErrShortWrite) {
		t.Errorf("got %v", err)
	}
	wantContents(t, path, "old")
	if entries, _ := os.ReadDir(dir); len(entries) != 1 {
		t.Errorf("the folder holds %v", entries)
	}
	if err := atomicfile.Write(filepath.Join(dir, "none", "file"), text("")); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("got %v for a missing folder", err)
	}
}

func TestWritesThroughLinks(t *testing.T) {
	t.Chdir(t.TempDir())
	check(t, os.Mkdir("sub", 0o777))
	check(t, os.Symlink("../target", "sub/link"))
	for _, contents := range []string{"created", "replaced"} {
		check(t, atomicfile.Write("sub/link", text(contents)))
		wantContents(t, "target", contents)
	}
}

func TestStandardOutputIsWrittenInPlace(t *testing.T) {
	path := filepath.Join(t.TempDir(), "log")
	file, err := os.Create(path)
	check(t, err)
	defer file.Close()
	defer func(stdout *os.File) { os.Stdout = stdout }(os.Stdout)
	os.Stdout = file
	check(t, text("first ")(file))
	check(t, atomicfile.Write(path, text("second")))
	wantContents(t, path, "first second")
}
