package raster

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/klauspost/compress/gzip"
)

type packing int

const (
	unpacked packing = iota
	gzipped
	zipped
)

// unwrap finds out how the file is packed, and returns the start of its content.
func (s *source) unwrap() ([]byte, error) {
	f, size, err := openFile(s.path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	s.member = filepath.Base(s.path)
	s.size = size
	head, err := io.ReadAll(io.LimitReader(f, headSize))
	switch {
	case err != nil:
		return nil, err
	case bytes.HasPrefix(head, []byte("\x1f\x8b\x08")):
		s.packing = gzipped
		if strings.EqualFold(filepath.Ext(s.member), ".gz") {
			s.member = s.member[:len(s.member)-len(".gz")]
		}
		var trailer [4]byte
		_, err = f.ReadAt(trailer[:], size-4)
		s.size = int64(binary.LittleEndian.Uint32(trailer[:]))
	case bytes.HasPrefix(head, []byte("PK\x03\x04")):
		s.packing = zipped
		err = s.chooseMember(f)
	default:
		return head, nil
	}
	if err != nil {
		return nil, err
	}
	err = s.stream(func(r io.Reader) error {
		head, err = io.ReadAll(io.LimitReader(r, headSize))
		return err
	})
	return head, err
}

func (s *source) chooseMember(f *os.File) error {
	archive, err := zip.NewReader(f, s.size)
	if err != nil {
		return errors.New("the zip archive is truncated or damaged; copy or download it again")
	}
	found := 0
	for _, member := range archive.File {
		isRaster := slices.Contains([]string{".hgt", ".asc", ".tif", ".tiff"}, strings.ToLower(path.Ext(member.Name)))
		if isRaster && !strings.HasPrefix(path.Base(member.Name), ".") { // macOS adds hidden twins.
			found++
			s.member = member.Name
			s.size = int64(min(member.UncompressedSize64, 1<<62))
		}
	}
	if found != 1 {
		return fmt.Errorf("the zip archive holds %d rasters, not one; unpack it and name the files", found)
	}
	return nil
}

// stream passes the file's unpacked content to read.
func (s *source) stream(read func(io.Reader) error) error { return s.streamMember(s.member, read) }

func (s *source) streamMember(member string, read func(io.Reader) error) error {
	f, size, err := openFile(s.path)
	if err != nil {
		return err
	}
	defer f.Close()
	var content io.Reader = f
	switch s.packing {
	case gzipped:
		content, err = gzip.NewReader(f)
	case zipped:
		content, err = openMember(f, size, member)
	case unpacked:
	}
	if err != nil {
		return err
	}
	return read(content)
}

func openMember(f io.ReaderAt, size int64, name string) (io.Reader, error) {
	archive, err := zip.NewReader(f, size)
	if err != nil {
		return nil, err
	}
	for _, member := range archive.File {
		if strings.EqualFold(member.Name, name) {
			return member.Open()
		}
	}
	return nil, fs.ErrNotExist
}

// sidecar returns the text of the file beside this one that has a name, if there is one.
func (s *source) sidecar(stem, extension string) (string, error) {
	const largest = 1 << 20
	var text []byte
	read := func(r io.Reader) (err error) {
		text, err = io.ReadAll(io.LimitReader(r, largest))
		return err
	}
	for _, name := range []string{stem + extension, stem + strings.ToUpper(extension)} {
		holder := s
		if s.packing != zipped {
			holder = &source{path: filepath.Join(filepath.Dir(s.path), name)}
		}
		err := holder.streamMember(name, read)
		if err == nil {
			break
		}
		if !errors.Is(err, fs.ErrNotExist) {
			return "", fmt.Errorf("%s beside it: %w", name, plainly(err))
		}
	}
	return string(text), nil
}
