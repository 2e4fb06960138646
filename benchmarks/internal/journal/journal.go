package journal

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/rogpeppe/go-internal/lockedfile"

	"github.com/relayplan/relayplan/model"
)

const (
	runsDir   = "runs"
	extension = ".jsonl"
)

// Writer appends to one file of rows, which no other Writer has open.
type Writer struct {
	file   *os.File
	unlock func()
}

// Open opens the named file of rows in a claimed folder, and cuts off a last
// line that was not written to its end. While another Writer has the file, Open
// calls waiting once and waits.
func Open(ctx context.Context, dir, name string, waiting func()) (*Writer, error) {
	stem := filepath.Join(dir, runsDir, name)
	unlock, err := lock(ctx, stem+".lock", waiting)
	if err != nil {
		return nil, err
	}
	path := stem + extension
	data, err := os.ReadFile(path)
	if whole := wholeLines(data); err == nil && len(whole) < len(data) {
		err = os.Truncate(path, int64(len(whole)))
	}
	var file *os.File
	if err == nil || errors.Is(err, fs.ErrNotExist) {
		file, err = os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
	}
	if err != nil {
		unlock()
		return nil, err
	}
	return &Writer{file, unlock}, nil
}

// lock takes a lock that the system releases when the process dies.
func lock(ctx context.Context, path string, waiting func()) (func(), error) {
	var (
		unlock func()
		err    error
	)
	taken := make(chan struct{})
	go func() {
		unlock, err = lockedfile.MutexAt(path).Lock()
		select {
		case taken <- struct{}{}:
		case <-ctx.Done():
			if err == nil {
				unlock()
			}
		}
	}()
	for slow := time.After(time.Second); ; {
		select {
		case <-taken:
			return unlock, err
		case <-slow:
			waiting()
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}

func wholeLines(data []byte) []byte { return data[:bytes.LastIndexByte(data, '\n')+1] }

// Append returns once the rows are on disk. After an error, it must not be
// called again.
func (w *Writer) Append(rows ...Row) error {
	var lines bytes.Buffer
	encoder := json.NewEncoder(&lines)
	for _, row := range rows {
		if err := encoder.Encode(row); err != nil {
			return err
		}
	}
	if _, err := w.file.Write(lines.Bytes()); err != nil {
		return err
	}
	return w.file.Sync()
}

// Close lets the next Writer in.
func (w *Writer) Close() error {
	defer w.unlock()
	return w.file.Close()
}

func rowFiles(dir string) ([]string, error) {
	entries, err := os.ReadDir(filepath.Join(dir, runsDir))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	var paths []string
	for _, entry := range entries {
		if filepath.Ext(entry.Name()) == extension {
			paths = append(paths, filepath.Join(dir, runsDir, entry.Name()))
		}
	}
	return paths, err
}

// Read returns the finished runs of this study in the folders, which may be in
// use. Of two rows for one run it keeps the earlier.
func (d *Design) Read(dirs ...string) (map[Key]Row, error) {
	rows := map[Key]Row{}
	for _, dir := range dirs {
		paths, err := rowFiles(dir)
		if err != nil {
			return nil, err
		}
		for _, path := range paths {
			if err := d.readFile(path, rows); err != nil {
				return nil, err
			}
		}
	}
	return rows, nil
}

func (d *Design) readFile(path string, rows map[Key]Row) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	number, belongs := 0, d.membership()
	for line := range bytes.Lines(wholeLines(data)) {
		number++
		var row Row
		err := decode(line, &row, &row.Version)
		if err == nil && !belongs(row) {
			err = errors.New("this run is from another study")
		}
		if err != nil {
			return &model.InputError{Place: fmt.Sprintf("%s: line %d", path, number), Cause: err.Error()}
		}
		if held, ok := rows[row.Key]; !ok || row.Started.Before(held.Started) {
			rows[row.Key] = row
		}
	}
	return nil
}

// membership returns a test that tells this study's rows from those of a file
// copied in from another.
func (d *Design) membership() func(Row) bool {
	digests := map[string]string{}
	for _, c := range d.Cases {
		digests[c.Name] = c.Digest
	}
	return func(r Row) bool {
		digest, known := digests[r.Case]
		return known && agrees(r.CaseDigest, digest) && agrees(r.TimeLimit, d.TimeLimit) &&
			agrees(r.Threads, d.Threads) && agrees(r.Seed, d.Seed) && agrees(r.Relayplan, d.Relayplan)
	}
}

// agrees says that a row's field is as wanted, or absent.
func agrees[T comparable](field, want T) bool {
	var absent T
	return field == want || field == absent
}
