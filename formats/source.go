package formats

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/relayplan/relayplan/formats/geojson"
	"github.com/relayplan/relayplan/formats/gpx"
	"github.com/relayplan/relayplan/formats/internal/charset"
	"github.com/relayplan/relayplan/formats/internal/jsonlist"
	"github.com/relayplan/relayplan/formats/internal/kmldoc"
	"github.com/relayplan/relayplan/formats/internal/ogr"
	"github.com/relayplan/relayplan/formats/internal/sheet"
	"github.com/relayplan/relayplan/formats/kml"
	"github.com/relayplan/relayplan/formats/table"
	"github.com/relayplan/relayplan/formats/tsplib"
	"github.com/relayplan/relayplan/formats/xlsx"
	"github.com/relayplan/relayplan/model"
)

// maxBytes bounds the memory that a wrong or endless input can take.
const maxBytes = 1 << 30

// WithContext returns a reader like r. When a function of this package is given
// it and runs ogr2ogr, the program is ended as soon as ctx is done. With any other
// reader, it is ended after two minutes.
func WithContext(ctx context.Context, r io.Reader) io.Reader {
	return contextReader{r, ctx}
}

type contextReader struct {
	io.Reader
	ctx context.Context
}

// source is a file whose format is known.
type source struct {
	name   string
	format format
	// content is UTF-8 text if the format is one of text, and else the file's bytes.
	content  string
	warnings []string
	// ctx is nil unless the reader came from WithContext.
	ctx context.Context
}

func open(name string, r io.Reader, encoding string) (*source, error) {
	data, err := io.ReadAll(io.LimitReader(r, maxBytes+1))
	if err != nil {
		return nil, fmt.Errorf("reading the input: %w", err)
	}
	if len(data) > maxBytes {
		return nil, &model.InputError{Cause: "the file is larger than the limit of 1 GiB"}
	}
	src := &source{name: name}
	if limited, ok := r.(contextReader); ok {
		src.ctx = limited.ctx
	}
	src.format, err = binaryFormat(name, data)
	if err != nil {
		return nil, err
	}
	if src.format != "" {
		src.content = string(data)
		return src, nil
	}
	text, warning, err := charset.Decode(data, encoding)
	if err != nil {
		return nil, err
	}
	if warning != "" {
		src.warnings = append(src.warnings, warning)
	}
	src.content = text
	src.format, err = textFormat(name, text)
	return src, err
}

func (src *source) read(opt Options, columns sheet.Options) (*sheet.Result, error) {
	switch src.format {
	case formatScenario:
		return readScenario(src.content, opt)
	case formatWorkbook:
		return xlsx.Read([]byte(src.content), opt.Sheet, columns)
	case formatList:
		return jsonlist.Read(src.content, opt.Sheet, columns)
	case formatGeoJSON:
		return geojson.Read(src.content, columns)
	case formatKML:
		return kml.Read(src.content, columns)
	case formatKMZ:
		c, err := kmldoc.ReadArchive([]byte(src.content), opt.Encoding)
		if err != nil {
			return nil, err
		}
		return c.Scenario(columns)
	case formatGIS:
		return ogr.ReadPoints(src.gisFile(opt), opt.Sheet, columns)
	case formatGPX:
		return gpx.Read(src.content, columns)
	case formatTSPLIB:
		return tsplib.Read(src.content, columns)
	default:
		return table.Read(src.content, opt.Delimiter, columns)
	}
}

func (src *source) gisFile(opt Options) ogr.File {
	return ogr.File{Context: src.ctx, Name: src.name, Data: []byte(src.content), Encoding: opt.Encoding}
}

// unusedOptions warns of the options that mean nothing in the source's format.
func (src *source) unusedOptions(opt Options) (warnings []string) {
	for _, o := range []struct {
		flag   string
		unused bool
	}{
		{"--columns", len(opt.Columns) > 0 && src.format == formatScenario},
		{"--decimal", opt.Decimal != "" && src.format == formatScenario},
		{"--delimiter", opt.Delimiter != "" && src.format != formatTable},
		{"--encoding", opt.Encoding != "" && src.format == formatWorkbook},
		{"--sheet", opt.Sheet != "" && !slices.Contains([]format{formatWorkbook, formatGIS, formatList}, src.format)},
	} {
		if o.unused {
			warnings = append(warnings, fmt.Sprintf("%s does not apply to %s and was ignored", o.flag, src.format))
		}
	}
	return warnings
}
