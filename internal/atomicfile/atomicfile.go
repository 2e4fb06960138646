// Package atomicfile writes files so that a reader, or a crash, sees either the
// old contents or all of the new.
package atomicfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/google/renameio/v2"
)

// maxLinks is the longest chain of symbolic links that is followed.
const maxLinks = 40

// Write replaces the file at path with what write produces; write gets a
// buffered writer. If anything fails, the old file stays whole.
//
// An existing file keeps its permissions, and a symbolic link is written
// through. What cannot be replaced, such as a pipe, a device or the process's
// own standard output, is written in place.
func Write(path string, write func(io.Writer) error) error {
	err := dispatch(path, write)
	if err == nil {
		return nil
	}
	// The name of a temporary file would only confuse.
	if pathErr, ok := err.(*fs.PathError); ok { //nolint:errorlint // A wrapped error keeps its context.
		err = pathErr.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}

func dispatch(path string, write func(io.Writer) error) error {
	info, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) {
		return replace(path, write)
	} else if err != nil {
		return err
	}
	for _, stream := range []*os.File{os.Stdout, os.Stderr} {
		if open, err := stream.Stat(); err == nil && os.SameFile(info, open) {
			return buffered(stream, write)
		}
	}
	if info.Mode().IsRegular() {
		return replace(path, write)
	}
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	if err := buffered(file, write); err != nil {
		file.Close()
		return err
	}
	return file.Close()
}

func replace(path string, write func(io.Writer) error) error {
	target, err := followLinks(path)
	if err != nil {
		return err
	}
	pending, err := renameio.NewPendingFile(target, renameio.WithTempDir(filepath.Dir(target)),
		renameio.WithPermissions(0o666), renameio.WithExistingPermissions())
	if err != nil {
		return err
	}
	defer func() { _ = pending.Cleanup() }()
	if err := buffered(pending, write); err != nil {
		return err
	}
	return pending.CloseAtomicallyReplace()
}

// followLinks returns the file that path leads to, which need not exist yet.
func followLinks(path string) (string, error) {
	for range maxLinks {
		dir, name := filepath.Split(path)
		dir, err := filepath.EvalSymlinks(dir + ".")
		if err != nil {
			return "", err
		}
		path = filepath.Join(dir, name)
		next, err := os.Readlink(path)
		if err != nil {
			return path, nil
		}
		path = next
		if !filepath.IsAbs(next) {
			path = dir + string(filepath.Separator) + next
		}
	}
	return "", errors.New("too many symbolic links")
}

func buffered(w io.Writer, write func(io.Writer) error) error {
	out := bufio.NewWriterSize(w, 1<<16)
	if err := write(out); err != nil {
		return err
	}
	return out.Flush()
}
