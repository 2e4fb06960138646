package raster

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"image"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"strings"
)

// source is a file whose header has been read. It holds no open file.
type source struct {
	path    string
	packing packing
	member  string // the name of what is packed, or else of the file
	size    int64  // of the file; unpacked, if it is a zip archive or a gzipped SRTM tile

	cols, rows int
	transform  Transform
	system     system
	// A height is a sample times scale plus offset, in a unit of so many metres.
	scale, offset, heightUnit float64
	noData                    float64
	hasNoData                 bool
	notes                     []string

	// cost is the number of samples to unpack for an area.
	cost func(area image.Rectangle) float64
	// decode passes each cell of an area to put once.
	decode func(ctx context.Context, area image.Rectangle, put putRow) error
}

// putRow takes the heights from a column onwards. Calls may be concurrent.
type putRow func(col, row int, heights []float32)

var errTruncated = errors.New("the file is truncated; copy or download it again")

// headSize is enough for a format's signature and for the header of an ESRI ASCII grid.
const headSize = 4096

func open(path string) (*source, error) {
	s := &source{path: path, system: noSystem, scale: 1, heightUnit: 1}
	s.cost = func(image.Rectangle) float64 { return float64(s.cols) * float64(s.rows) }
	head, err := s.unwrap()
	if err != nil {
		return nil, plainly(err)
	}
	switch {
	case strings.EqualFold(filepath.Ext(s.member), ".hgt") && !isTIFF(head):
		err = s.openHGT()
	case isTIFF(head) && s.packing != unpacked:
		err = errors.New("this GeoTIFF is packed; unpack it first")
	case isTIFF(head):
		err = s.openTIFF()
	case isASCII(head):
		err = s.openASCII(head)
	default:
		err = unknownFormat(head)
	}
	if err != nil {
		return nil, plainly(err)
	}
	if err := s.readAuxiliary(); err != nil {
		return nil, err
	}
	if !s.transform.valid() {
		return nil, errors.New("its position or its cell size is not valid")
	}
	if s.heightUnit != 1 {
		unit := fmt.Sprintf("units of %g m", s.heightUnit)
		if math.Abs(s.heightUnit-foot) < 1e-4 {
			unit = "feet"
		}
		return nil, fmt.Errorf("its heights are in %s, and must be in metres; convert them:\n  %s", unit, s.rescale(s.heightUnit))
	}
	return s, nil
}

// plainly drops the path from an error, as the caller adds it, and explains an early end.
func plainly(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return errTruncated
	}
	return err
}

func unknownFormat(head []byte) error {
	const wanted = "a GeoTIFF, an SRTM .hgt tile or an ESRI ASCII grid"
	for signature, name := range map[string]string{"\x89PNG": "PNG", "\xff\xd8\xff": "JPEG", "GIF8": "GIF", "RIFF": "WebP"} {
		if bytes.HasPrefix(head, []byte(signature)) {
			return fmt.Errorf("it is a %s picture, not heights; terrain is an elevation model in %s", name, wanted)
		}
	}
	start := bytes.ToLower(bytes.TrimSpace(head))
	switch {
	case len(head) == 0:
		return errors.New("the file is empty")
	case bytes.HasPrefix(start, []byte("<!doctype html")) || bytes.HasPrefix(start, []byte("<html")):
		return errors.New("it is a web page, not heights; the download may have needed a login")
	}
	return fmt.Errorf("it is not %s; gdal_translate converts other formats to GeoTIFF", wanted)
}

func (s *source) setSize(cols, rows float64) error {
	if !(cols >= 1 && rows >= 1) || cols != math.Trunc(cols) || rows != math.Trunc(rows) {
		return fmt.Errorf("its size of %g by %g cells is not valid", cols, rows)
	}
	if cols > maxSide || rows > maxSide {
		return fmt.Errorf("it has %.0f by %.0f cells, and the limit is %d a side", cols, rows, maxSide)
	}
	s.cols, s.rows = int(cols), int(rows)
	return nil
}

// afford fails if too much must be unpacked to reach an area.
func (s *source) afford(area image.Rectangle) error {
	cost := s.cost(area)
	if cost > maxUnpacked {
		return fmt.Errorf("%.0f million cells must be unpacked to reach those needed, and the limit is %d million; store it in tiles:\n  %s",
			cost/1e6, maxUnpacked/1_000_000, command("gdal_translate", "-co", "TILED=YES", "-co", "COMPRESS=DEFLATE", s.gdalName(), s.sibling("tiled")))
	}
	return nil
}

// SHA256 returns the checksum of a file as it is stored, in lower-case hexadecimal.
func SHA256(ctx context.Context, path string) (string, error) {
	f, _, err := openFile(path)
	if err != nil {
		return "", fmt.Errorf("%s: %w", path, plainly(err))
	}
	defer f.Close()
	sum := sha256.New()
	if _, err := io.Copy(sum, contextReader{ctx.Err, f}); err != nil {
		return "", fmt.Errorf("%s: %w", path, plainly(err))
	}
	return hex.EncodeToString(sum.Sum(nil)), nil
}

// openFile refuses a folder, and a pipe or device, which might never end.
func openFile(path string) (*os.File, int64, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, 0, err
	}
	if !info.Mode().IsRegular() {
		return nil, 0, errors.New("it is not a regular file")
	}
	f, err := os.Open(path)
	return f, info.Size(), err
}

// contextReader stops reading when a context ends.
type contextReader struct {
	ended func() error
	from  io.Reader
}

func (r contextReader) Read(p []byte) (int, error) {
	if err := r.ended(); err != nil {
		return 0, err
	}
	return r.from.Read(p)
}
