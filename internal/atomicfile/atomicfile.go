// Package atomicfile writes files so that a reader, or a crash, sees either the
// old contents or all of the new.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/rogpeppe/go-internal/robustio"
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
	} else if linkErr, ok := err.(*os.LinkError); ok { //nolint:errorlint // Likewise.
		err = linkErr.Err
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
	mode := fs.FileMode(0o666)
	old, statErr := os.Stat(target)
	if statErr == nil {
		mode = old.Mode().Perm()
	}
	temporary := filepath.Join(filepath.Dir(target), "."+rand.Text()+".tmp")
	file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	renamed := false
	defer func() {
		if !renamed {
			_ = file.Close()
			_ = os.Remove(temporary)
		}
	}()
	if statErr == nil {
		_ = file.Chmod(mode) // This undoes the umask. Some file systems have no permissions to set.
	}
	if err := buffered(file, write); err != nil {
		return err
	}
	if err := file.Sync(); err != nil {
		return err
	}
	if err := file.Close(); err != nil {
		return err
	}
	// On Windows this tries again while a virus scanner or an indexer holds the file.
	err = robustio.Rename(temporary, target)
	renamed = err == nil
	return err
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
