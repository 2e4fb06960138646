// Package formats reads a scenario from any file that relayplan understands.
// The packages below it each read or write one format.
package formats

import (
	"bytes"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/relayplan/relayplan/formats/internal/charset"
	"github.com/relayplan/relayplan/formats/relayjson"
	"github.com/relayplan/relayplan/formats/table"
	"github.com/relayplan/relayplan/model"
)

// Options supply what a file does not say. The zero value detects all it can.
type Options struct {
	// SensorRange and Traffic serve sensors that give none. Traffic defaults to 1.
	SensorRange, Traffic *float64
	// Columns maps a role (id, x, y, lat, lon, position, lonlat, range,
	// traffic, role, load) to a table's column: a header name, a number
	// counted from 1, or "none".
	Columns map[string]string
	// Encoding is a name such as "windows-1251". A byte-order mark overrides it.
	Encoding string
	// Delimiter is one character, or "comma", "semicolon", "tab", "pipe" or "space".
	Delimiter string
	// Decimal is "point" or "comma". It decides numbers such as 1,234.
	Decimal string
}

// Input is a scenario with an account of how it was read.
type Input struct {
	// Scenario has no relay specification if it came from a table.
	Scenario *model.Scenario
	// Note says in one line which columns were used. It is empty for JSON.
	Note string
	// Warnings name whatever was skipped or assumed.
	Warnings []string
}

// maxBytes bounds the memory that a wrong or endless input can take.
const maxBytes = 1 << 30

// Read reads scenario JSON or delimited text, telling them apart by content
// and by the extension of name, which may be "-". Faults in the content are
// *model.InputError and do not repeat the name.
func Read(name string, r io.Reader, opt Options) (*Input, error) {
	data, err := io.ReadAll(io.LimitReader(r, maxBytes+1))
	if err != nil {
		return nil, fmt.Errorf("reading the input: %w", err)
	}
	if len(data) > maxBytes {
		return nil, &model.InputError{Cause: "the file is larger than the limit of 1 GiB"}
	}
	ext := strings.ToLower(filepath.Ext(name))
	if kind := binaryKind(data); kind != "" {
		return nil, unsupported(kind)
	}
	text, warning, err := charset.Decode(data, opt.Encoding)
	if err != nil {
		return nil, err
	}
	in, err := readText(ext, text, opt)
	if err != nil {
		return nil, err
	}
	if warning != "" {
		in.Warnings = append([]string{warning}, in.Warnings...)
	}
	return in, nil
}

func readText(ext, text string, opt Options) (*Input, error) {
	start := strings.TrimSpace(text)
	switch {
	case ext == ".geojson":
		return nil, unsupported("GeoJSON")
	case ext == ".tsp" || strings.Contains(text[:min(len(text), 4096)], "NODE_COORD_SECTION"):
		return nil, unsupported("a TSPLIB instance")
	case ext == ".kml" || ext == ".gpx" || strings.HasPrefix(start, "<?xml") || strings.HasPrefix(start, "<!"):
		return nil, unsupported("XML or HTML")
	case ext == ".json" || startsObject(start):
		return readJSON(text, opt)
	}
	res, err := table.Read(text, opt.Delimiter, table.Options{
		SensorRange: opt.SensorRange, Traffic: opt.Traffic, Columns: opt.Columns, Decimal: opt.Decimal,
	})
	return (*Input)(res), err
}

// startsObject tells JSON from a table whose first id is a {GUID}.
func startsObject(text string) bool {
	rest, ok := strings.CutPrefix(text, "{")
	line, _, _ := strings.Cut(rest, "\n")
	isGUID := strings.IndexByte(line, '}') == 36 && strings.Count(line[:36], "-") == 4
	return ok && !isGUID
}

func readJSON(text string, opt Options) (*Input, error) {
	s, err := relayjson.ReadScenario(strings.NewReader(text), relayjson.Defaults{SensorRange: opt.SensorRange, Traffic: opt.Traffic})
	if err != nil {
		return nil, err
	}
	in := &Input{Scenario: s}
	if len(opt.Columns) > 0 || opt.Delimiter != "" || opt.Decimal != "" {
		in.Warnings = []string{"--columns, --delimiter and --decimal apply to tables and were ignored for JSON"}
	}
	return in, nil
}

// binaryKind names the binary files most often mistaken for a table.
func binaryKind(data []byte) string {
	switch {
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		return "a binary workbook or ZIP archive"
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		return "a binary Office document"
	case bytes.HasPrefix(data, []byte("\x1f\x8b")):
		return "a binary gzip archive"
	case bytes.HasPrefix(data, []byte("%PDF-")):
		return "a PDF document"
	}
	return ""
}

func unsupported(kind string) error {
	return &model.InputError{Cause: "this is " + kind + ", which cannot be read; give scenario JSON, or save the positions as CSV"}
}
