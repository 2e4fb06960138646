// Package archive opens ZIP files, refusing those that would fill the memory.
package archive

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/relayplan/relayplan/model"
)

const (
	maxEntries = 10_000
	maxBytes   = 1 << 30
	// Beyond freeBytes, an archive may expand maxRatio times. Tables expand 5 to 50 times.
	freeBytes = 16 << 20
	maxRatio  = 200
)

// Open checks the sizes that the archive declares, beyond which archive/zip
// reads nothing. Its errors are *model.InputError.
func Open(data []byte) (*zip.Reader, error) {
	r, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, Damaged(err)
	}
	if len(r.File) > maxEntries {
		return nil, &model.InputError{Cause: fmt.Sprintf("the archive holds %d files, and the limit is %d", len(r.File), maxEntries)}
	}
	size := 0.0
	for _, f := range r.File {
		size += float64(f.UncompressedSize64)
	}
	if size > min(maxBytes, max(freeBytes, maxRatio*float64(len(data)))) {
		return nil, &model.InputError{Cause: fmt.Sprintf(
			"the archive would expand to %.0f MiB; the limit is %d times its own size, and 1 GiB at most", size/(1<<20), maxRatio)}
	}
	return r, nil
}

// Names lists the entries that have one of the extensions, in any letter case,
// without the resource forks that macOS adds.
func Names(r *zip.Reader, extensions ...string) []string {
	var names []string
	for _, f := range r.File {
		isFork := strings.HasPrefix(f.Name, "__MACOSX/") || strings.HasPrefix(path.Base(f.Name), "._")
		if !isFork && slices.Contains(extensions, strings.ToLower(path.Ext(f.Name))) {
			names = append(names, f.Name)
		}
	}
	return names
}

// ReadFile unpacks an entry that the archive is known to have.
func ReadFile(r *zip.Reader, name string) ([]byte, error) {
	entry, err := r.File[slices.IndexFunc(r.File, func(f *zip.File) bool { return f.Name == name })].Open()
	if err != nil {
		return nil, Damaged(err)
	}
	defer entry.Close()
	data, err := io.ReadAll(entry)
	if err != nil {
		return nil, Damaged(err)
	}
	return data, nil
}

// Damaged reports a fault in an archive as bad input.
func Damaged(err error) error {
	return &model.InputError{Cause: fmt.Sprintf("the workbook or archive is damaged or cut short (%v); save or fetch it again", err)}
}
