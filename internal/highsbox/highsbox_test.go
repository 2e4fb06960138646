//go:build unix

package highsbox

import (
	"archive/zip"
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/relayplan/relayplan/model"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// fakeWheel writes a small wheel and returns its description and path.
func fakeWheel(t *testing.T) (wheel, string) {
	w := wheel{platform: "any", library: "lib/libhighs.so", program: "bin/highs"}
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	for _, name := range w.files() {
		f, err := archive.Create(root + "/" + name)
		must(t, err)
		_, err = fmt.Fprintf(f, "#!/bin/sh\necho %s\n", name)
		must(t, err)
	}
	for name, text := range map[string]string{
		"METADATA": "Metadata-Version: 2.1\nName: highsbox\nVersion: " + Version + "\n",
		"WHEEL":    "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
	} {
		f, err := archive.Create("highsbox-" + Version + ".dist-info/" + name)
		must(t, err)
		_, err = fmt.Fprint(f, text)
		must(t, err)
	}
	must(t, archive.Close())
	w.sha256 = fmt.Sprintf("%x", sha256.Sum256(data.Bytes()))
	file := filepath.Join(t.TempDir(), w.fileName())
	must(t, os.WriteFile(file, data.Bytes(), 0o600))
	return w, file
}

// fakePip makes the only pip one that runs script, with $2 as the folder to download to.
func fakePip(t *testing.T, script string) {
	dir := t.TempDir()
	script = fmt.Sprintf("#!/bin/sh\nPATH='%s'\n[ $1 = --version ] && exit\nwhile [ $1 != --dest ]; do shift; done\n%s\n", os.Getenv("PATH"), script)
	must(t, os.WriteFile(filepath.Join(dir, "pip3"), []byte(script), 0o700))
	t.Setenv("PATH", dir)
}

func TestInstallsOnceThroughPip(t *testing.T) {
	w, file := fakeWheel(t)
	fakePip(t, `[ $3 = highsbox==`+Version+` ] && mkdir -p "$2" && cp '`+file+`' "$2"`)
	dir := filepath.Join(t.TempDir(), "cache", "highs")
	var installs atomic.Int32
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			if installed, err := w.install(t.Context(), dir, ""); err != nil {
				t.Error(err)
			} else if installed {
				installs.Add(1)
			}
		})
	}
	group.Wait()
	if installs.Load() != 1 {
		t.Errorf("%d installs, want 1", installs.Load())
	}
	if out, err := exec.Command(filepath.Join(dir, "highs")).Output(); string(out) != "bin/highs\n" {
		t.Errorf("the program gave %q, %v", out, err)
	}
}

// The real pip takes the wheel from a folder, as its configuration says, and asks no index.
func TestPipSettingsForEnvironmentsDoNotStopTheDownload(t *testing.T) {
	w, file := fakeWheel(t)
	config := filepath.Join(t.TempDir(), "pip.conf")
	settings := "[global]\nno-index = true\nno-cache-dir = true\nfind-links = " + filepath.Dir(file) + "\nrequire-venv = true\n" +
		"[download]\nrequire-hashes = true\nno-binary = :all:\n"
	must(t, os.WriteFile(config, []byte(settings), 0o600))
	for _, setting := range os.Environ() {
		if name, _, _ := strings.Cut(setting, "="); strings.HasPrefix(name, "PIP_") {
			t.Setenv(name, "") // Pip ignores an empty variable.
		}
	}
	t.Setenv("PIP_CONFIG_FILE", config)
	t.Setenv("PIP_REQUIRE_VIRTUALENV", "true")
	t.Setenv("PIP_USER", "true")
	t.Setenv("PIP_TARGET", t.TempDir())
	if installed, err := w.install(t.Context(), filepath.Join(t.TempDir(), "highs"), ""); err != nil || !installed {
		t.Errorf("got %v, %v", installed, err)
	}
}

func TestRepairsFromFile(t *testing.T) {
	w, file := fakeWheel(t)
	t.Setenv("PATH", "")
	dir := filepath.Join(t.TempDir(), "highs")
	for _, name := range []string{"LICENSE.txt", "libhighs.so", "highs"} {
		if installed, err := w.install(t.Context(), dir, file); err != nil || !installed {
			t.Fatalf("got %v, %v", installed, err)
		}
		must(t, os.Remove(filepath.Join(dir, name)))
	}
}

func TestFailureInstallsNothing(t *testing.T) {
	for want, script := range map[string]string{
		"no matching distribution": "echo no matching distribution >&2; exit 1",
		"fetched no wheel":         "true",
		"SHA-256":                  `mkdir -p "$2"; echo altered > "$2/highsbox.whl"`,
	} {
		t.Run(want, func(t *testing.T) {
			w, _ := fakeWheel(t)
			fakePip(t, script)
			dir := filepath.Join(t.TempDir(), "highs")
			_, err := w.install(t.Context(), dir, "")
			var input *model.InputError
			if err == nil || !strings.Contains(err.Error(), want) || errors.As(err, &input) {
				t.Errorf("got %v", err)
			}
			if left, _ := filepath.Glob(dir + "*"); len(left) != 1 || left[0] != dir+".lock" {
				t.Errorf("left %v", left)
			}
		})
	}
}
