//go:build unix

package subprocess

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
)

func TestSplit(t *testing.T) {
	for line, want := range map[string][]string{
		` a  "b c" 'd "e"' f\ g "" $HOME;* "h\i\""`: {"a", "b c", `d "e"`, "f g", "", "$HOME;*", `h\i"`},
		`a "b`: nil, `a\`: nil, ` `: nil,
	} {
		if got, err := Split(line); !slices.Equal(got, want) || (err != nil) != (want == nil) {
			t.Errorf("%s: got %q, %v", line, got, err)
		}
	}
}

func TestEndlessOutputIsCutShort(t *testing.T) {
	if _, err := Output(t.Context(), []string{"yes"}, nil, nil, 1<<20); err == nil || !strings.Contains(err.Error(), "over 1 MB") {
		t.Errorf("got %v", err)
	}
}

// The child holds a named pipe open, so the end of the pipe shows that it has died.
func TestChildrenEndWithTheProgram(t *testing.T) {
	pipe := filepath.Join(t.TempDir(), "pipe")
	if err := syscall.Mkfifo(pipe, 0o600); err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	ended := make(chan error)
	go func() {
		_, err := Output(ctx, []string{"sh", "-c", `sleep 3600 >"$0" & wait`, pipe}, nil, nil, 1<<20)
		ended <- err
	}()
	held, err := os.Open(pipe)
	if err != nil {
		t.Fatal(err)
	}
	defer held.Close()
	cancel()
	_, readErr := io.ReadAll(held)
	if err := <-ended; !errors.Is(err, context.Canceled) || readErr != nil {
		t.Errorf("got %v and %v", err, readErr)
	}
}
