package highsbox

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

// pipOverrides switch off the settings that guard a Python environment, as nothing is installed in one
// and the wheel's checksum is pinned here. Pip's variables take precedence over its configuration files.
var pipOverrides = []string{"PIP_REQUIRE_VIRTUALENV=false", "PIP_REQUIRE_VENV=false", "PIP_REQUIRE_HASHES=false"}

// download has pip put the wheel in dir, and returns its path. Pip's own settings choose the index.
func (w wheel) download(ctx context.Context, dir string) (string, error) {
	pip, err := findPip(ctx)
	if err != nil {
		return "", err
	}
	args := append(pip[1:], "download", "--quiet", "--disable-pip-version-check", "--no-input", "--no-deps",
		"--only-binary", ":all:", "--platform", w.platform, "--dest", dir, "highsbox=="+Version)
	cmd := exec.CommandContext(ctx, pip[0], args...)
	cmd.Env = append(os.Environ(), pipOverrides...)
	cmd.WaitDelay = time.Second
	if output, err := cmd.CombinedOutput(); err != nil {
		return "", fmt.Errorf("pip failed (%w):\n%s", err, bytes.TrimSpace(output))
	}
	entries, _ := os.ReadDir(dir) // A missing folder holds no wheel either.
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), "highsbox") && strings.HasSuffix(entry.Name(), ".whl") {
			return filepath.Join(dir, entry.Name()), nil
		}
	}
	return "", errors.New("pip fetched no wheel")
}

// findPip returns the first way of running pip that works.
func findPip(ctx context.Context) ([]string, error) {
	for _, pip := range [][]string{{"pip3"}, {"pip"}, {"python3", "-m", "pip"}, {"python", "-m", "pip"}, {"py", "-m", "pip"}} {
		if exec.CommandContext(ctx, pip[0], append(pip[1:], "--version")...).Run() == nil {
			return pip, nil
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return nil, errors.New("pip was not found (on Debian, `apt-get install python3-pip`)")
}
