package raster

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"io"
	"math"
	"path"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

var asciiKeys = []string{"ncols", "nrows", "xllcorner", "yllcorner", "xllcenter", "yllcenter", "cellsize", "dx", "dy", "nodata_value"}

// words splits a text into words, and counts lines.
type words struct {
	*bufio.Scanner
	line int
}

func newWords(r io.Reader) *words {
	const longest = 1 << 16
	w := &words{Scanner: bufio.NewScanner(transform.NewReader(r, unicode.BOMOverride(transform.Nop))), line: 1}
	w.Buffer(make([]byte, longest), longest)
	w.Split(w.split)
	return w
}

func (w *words) split(data []byte, atEOF bool) (int, []byte, error) {
	start, lines := 0, 0
	for start < len(data) && data[start] <= ' ' {
		if data[start] == '\n' {
			lines++
		}
		start++
	}
	w.line += lines
	end := start
	for end < len(data) && data[end] > ' ' {
		end++
	}
	if end == start || (end == len(data) && !atEOF) {
		return start, nil, nil
	}
	return end, data[start:end], nil
}

// number reads the current word.
func (w *words) number() (float64, error) {
	v, err := strconv.ParseFloat(string(w.Bytes()), 64)
	if err == nil {
		return v, nil
	}
	v, ok := parseNumber(w.Text())
	if !ok {
		return 0, fmt.Errorf("line %d: %.40q is not a number", w.line, w.Text())
	}
	return v, nil
}

// header reads the keys and their values, and stops on the first cell.
func (w *words) header() (map[string]float64, error) {
	header := map[string]float64{}
	for w.Scan() {
		key := strings.ToLower(w.Text())
		if !slices.Contains(asciiKeys, key) {
			_, err := w.number()
			return header, err
		}
		if _, twice := header[key]; twice {
			return nil, fmt.Errorf("line %d: %s is given twice", w.line, key)
		}
		if !w.Scan() {
			break
		}
		value, err := w.number()
		if err != nil {
			return nil, err
		}
		header[key] = value
	}
	return nil, errTruncated
}

func isASCII(head []byte) bool {
	w := newWords(bytes.NewReader(head))
	return w.Scan() && slices.Contains(asciiKeys, strings.ToLower(w.Text()))
}

func (s *source) openASCII(head []byte) error {
	header, err := newWords(bytes.NewReader(head)).header()
	if err != nil {
		return err
	}
	var missing []string
	either := func(keys ...string) float64 {
		for _, key := range keys {
			if value, ok := header[key]; ok {
				return value
			}
		}
		missing = append(missing, keys[0])
		return 0
	}
	cols, rows := either("ncols"), either("nrows")
	left, bottom := either("xllcorner", "xllcenter"), either("yllcorner", "yllcenter")
	width, height := either("cellsize", "dx"), either("cellsize", "dy")
	if len(missing) > 0 {
		return fmt.Errorf("its header lacks %s", strings.Join(slices.Compact(missing), ", "))
	}
	if err := s.setSize(cols, rows); err != nil {
		return err
	}
	if !(width > 0 && height > 0) {
		return errors.New("its cellsize must be above 0")
	}
	if _, corner := header["xllcorner"]; !corner {
		left -= width / 2
	}
	if _, corner := header["yllcorner"]; !corner {
		bottom -= height / 2
	}
	s.transform = northUp(left, bottom+rows*height, width, height)
	s.noData, s.hasNoData = header["nodata_value"]
	prj, err := s.sidecar(strings.TrimSuffix(s.member, path.Ext(s.member)), ".prj")
	if err != nil {
		return err
	}
	s.system, s.heightUnit = parsePRJ(prj)
	if s.system.kind == unnamed && prj != "" {
		s.notes = append(s.notes, "the .prj file beside it names no coordinate system, and is ignored")
	}
	s.decode = func(ctx context.Context, area image.Rectangle, put putRow) error {
		return plainly(s.stream(func(r io.Reader) error { return s.decodeASCII(contextReader{ctx.Err, r}, area, put) }))
	}
	return nil
}

// decodeASCII converts only the cells of the area, but counts all: one too many or too few shifts the rest.
func (s *source) decodeASCII(r io.Reader, area image.Rectangle, put putRow) error {
	const bytesPerCell = 100
	limited := &io.LimitedReader{R: r, N: 1<<20 + bytesPerCell*int64(s.cols)*int64(s.rows)}
	w := newWords(limited)
	if _, err := w.header(); err != nil {
		return err
	}
	heights := make([]float32, area.Dx())
	var at image.Point
	for more := true; more; more = w.Scan() {
		if at.Y == s.rows {
			return fmt.Errorf("line %d: it has more than the %d by %d values that its header gives", w.line, s.cols, s.rows)
		}
		if at.In(area) {
			v, err := w.number()
			if err != nil {
				return err
			}
			heights[at.X-area.Min.X] = s.height(v)
			if at.X == area.Max.X-1 {
				put(area.Min.X, at.Y, heights)
			}
		}
		at.X++
		if at.X == s.cols {
			at = image.Pt(0, at.Y+1)
		}
	}
	switch {
	case limited.N == 0 || errors.Is(w.Err(), bufio.ErrTooLong):
		return fmt.Errorf("line %d: there is far more text than %d by %d numbers take", w.line, s.cols, s.rows)
	case w.Err() != nil:
		return w.Err()
	case at.Y < s.rows:
		return fmt.Errorf("the file is truncated: it has %d of the %d by %d values that its header gives", at.Y*s.cols+at.X, s.cols, s.rows)
	}
	return nil
}

// ASCII returns an ESRI ASCII grid whose south-west corner is at left and bottom.
// It has ground's value at the centre of each cell, and a void for NaN.
func ASCII(left, bottom, cell float64, cols, rows int, ground func(x, y float64) float64) []byte {
	exact := func(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) }
	text := fmt.Appendf(nil, "ncols %d\nnrows %d\nxllcorner %s\nyllcorner %s\ncellsize %s\nNODATA_value -9999\n",
		cols, rows, exact(left), exact(bottom), exact(cell))
	for row := range rows {
		for col := range cols {
			z := ground(left+(float64(col)+0.5)*cell, bottom+(float64(rows-row)-0.5)*cell)
			if math.IsNaN(z) {
				z = -9999
			}
			text = append(strconv.AppendFloat(text, z, 'f', -1, 32), ' ')
		}
		text[len(text)-1] = '\n'
	}
	return text
}
