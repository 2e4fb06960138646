// Package highsbox installs HiGHS in the user's cache from a pinned wheel of
// the Python package highsbox.
package highsbox

import (
	"archive/zip"
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"runtime"

	"github.com/rogpeppe/go-internal/lockedfile"
	"github.com/rogpeppe/go-internal/robustio"

	"github.com/relayplan/relayplan/model"
)

// Version is the release of HiGHS, and of highsbox, that is installed.
const Version = "1.15.1"

const (
	// root is the wheel's folder that holds HiGHS.
	root    = "highsbox-" + Version + ".data/purelib/highsbox/highs_dist"
	licence = "share/doc/HIGHS/LICENSE.txt"
	// maxWheel is more bytes than any pinned wheel has.
	maxWheel = 128 << 20
)

// wheel is one platform's build. Its library and program lie under root.
type wheel struct {
	platform, sha256, library, program string
}

var wheels = map[string]wheel{
	"linux/amd64":   {"manylinux2014_x86_64", "17f30d23ef37488467732b45f141146f7c287826a576b4514ae39a8cc4068b28", "lib/libhighs.so", "bin/highs"},
	"linux/arm64":   {"manylinux2014_aarch64", "d1a3c1742d6fae36a3a18e0c7500530e46de5faa1a42dee65677bf0ae80acda3", "lib/libhighs.so", "bin/highs"},
	"darwin/arm64":  {"macosx_11_0_arm64", "69dde421f36098b9aac4d2dc315350e4c21afb689ee16b51542b933eb099b318", "lib/libhighs.dylib", "bin/highs"},
	"windows/amd64": {"win_amd64", "03f230716dca09dc1cb36454887f6f24df3d4459f9a5668ca71bcb1d603106e7", "bin/highs.dll", "bin/highs.exe"},
}

const platform = runtime.GOOS + "/" + runtime.GOARCH

// Dir is the folder of the library, the highs program and the licence. It may not exist.
func Dir() (string, error) {
	cache, err := os.UserCacheDir()
	if err != nil {
		return "", fmt.Errorf("no cache folder for HiGHS: %w", err)
	}
	return filepath.Join(cache, "relayplan", "highs-"+Version), nil
}

// LibraryName is the name of the shared library in Dir.
func LibraryName() string {
	if w, ok := wheels[platform]; ok {
		return path.Base(w.library)
	}
	return "libhighs.so"
}

// Install fills dir from the wheel in file or, if file is "", from one that pip
// fetches. It does nothing, and returns false, if dir is complete. Several
// processes may call it at once, and a failure leaves dir as it was.
func Install(ctx context.Context, dir, file string) (installed bool, err error) {
	w, ok := wheels[platform]
	if !ok {
		return false, fmt.Errorf("there is no HiGHS wheel for %s: build HiGHS and set RELAYPLAN_HIGHS to its shared library", platform)
	}
	return w.install(ctx, dir, file)
}

func (w wheel) files() []string { return []string{w.library, w.program, licence} }

func (w wheel) complete(dir string) bool {
	for _, name := range w.files() {
		if info, err := os.Stat(filepath.Join(dir, path.Base(name))); err != nil || info.Size() == 0 {
			return false
		}
	}
	return true
}

func (w wheel) install(ctx context.Context, dir, file string) (bool, error) {
	if w.complete(dir) {
		return false, nil
	}
	if err := os.MkdirAll(filepath.Dir(dir), 0o755); err != nil {
		return false, err
	}
	unlock, err := lockedfile.MutexAt(dir + ".lock").Lock()
	if err != nil {
		return false, err
	}
	defer unlock()
	if w.complete(dir) {
		return false, nil
	}
	work := dir + ".partial"
	if err := os.RemoveAll(work); err != nil {
		return false, err
	}
	defer func() { _ = os.RemoveAll(work) }()
	archive, err := w.obtain(ctx, file, work)
	if err != nil {
		return false, err
	}
	staged := filepath.Join(work, "files")
	if err := w.unpack(archive, staged); err != nil {
		return false, err
	}
	if err := os.RemoveAll(dir); err != nil {
		return false, err
	}
	return true, robustio.Rename(staged, dir)
}

// obtain returns the checked wheel from file, or else by a download into work.
func (w wheel) obtain(ctx context.Context, file, work string) (fs.FS, error) {
	if file != "" {
		archive, err := w.read(file)
		if err != nil {
			return nil, &model.InputError{Place: file, Cause: err.Error()}
		}
		return archive, nil
	}
	file, err := w.download(ctx, work)
	if err != nil {
		return nil, fmt.Errorf("cannot fetch HiGHS: %w\nget %s another way and pass it with --wheel", err, w.fileName())
	}
	archive, err := w.read(file)
	if err != nil {
		return nil, fmt.Errorf("the file that pip fetched: %w", err)
	}
	return archive, nil
}

func (w wheel) fileName() string { return "highsbox-" + Version + "-py3-none-" + w.platform + ".whl" }

// read holds the wheel in memory, so that the bytes unpacked are the bytes checked.
func (w wheel) read(file string) (fs.FS, error) {
	f, err := os.Open(file)
	if err != nil {
		return nil, errors.Unwrap(err)
	}
	defer func() { _ = f.Close() }()
	data, err := io.ReadAll(io.LimitReader(f, maxWheel))
	if err != nil {
		return nil, errors.Unwrap(err)
	}
	if sum := fmt.Sprintf("%x", sha256.Sum256(data)); sum != w.sha256 {
		return nil, fmt.Errorf("not %s: its SHA-256 is %s, not %s", w.fileName(), sum, w.sha256)
	}
	return zip.NewReader(bytes.NewReader(data), int64(len(data)))
}

// unpack puts the files side by side, which is where the program looks for the library.
func (w wheel) unpack(archive fs.FS, dir string) error {
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return err
	}
	for _, name := range w.files() {
		data, err := fs.ReadFile(archive, path.Join(root, name))
		if err != nil {
			return fmt.Errorf("unpacking %s: %w", w.fileName(), err)
		}
		mode := fs.FileMode(0o755)
		if name == licence {
			mode = 0o644
		}
		if err := os.WriteFile(filepath.Join(dir, path.Base(name)), data, mode); err != nil {
			return err
		}
	}
	return nil
}
