package journal

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// sample returns the version-1 sample's design and rows, and an empty study of that design.
func sample(t *testing.T) (d *Design, text, dir string) {
	d, dir = must(ReadDesign("testdata/v1")), t.TempDir()
	if err := d.Claim(dir); err != nil {
		t.Fatal(err)
	}
	return d, string(must(os.ReadFile("testdata/v1/runs/1-of-1.jsonl"))), dir
}

func put(t *testing.T, dir, text string) string {
	path := filepath.Join(dir, "runs", "x.jsonl")
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

// Cuts fall at the start, within each row, and on both sides of each line break.
func TestVersionOneResumesFromAnyCut(t *testing.T) {
	d, text, dir := sample(t)
	all, first := must(d.Read("testdata/v1")), strings.IndexByte(text, '\n')
	for _, cut := range []int{0, 1, first, first + 1, first + 9, len(text) - 1, len(text)} {
		path := put(t, dir, text[:cut])
		w, done := must(Open(t.Context(), dir, "x", func() {})), must(d.Read(dir))
		for _, key := range d.Keys() {
			if _, ok := done[key]; !ok {
				must(0, w.Append(all[key]))
			}
		}
		must(0, w.Close())
		if got := string(must(os.ReadFile(path))); got != text {
			t.Errorf("cut at %d:\n%s", cut, got)
		}
	}
}

func TestBadRowsAreNamed(t *testing.T) {
	d, text, dir := sample(t)
	for want, bad := range map[string]string{
		"line 3: invalid":           text + "x\n",
		"line 1: this is version 2": strings.Replace(text, `"version":1`, `"version":2`, 1),
		"from another study":        strings.Replace(text, `"time_limit":30`, `"time_limit":5`, 1),
	} {
		put(t, dir, bad)
		if _, err := d.Read(dir); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestSecondWriterWaits(t *testing.T) {
	_, _, dir := sample(t)
	defer must(Open(t.Context(), dir, "x", func() {})).Close()
	ctx, giveUp := context.WithCancel(t.Context())
	if _, err := Open(ctx, dir, "x", giveUp); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v, want to wait until cancelled", err)
	}
}
