package formats

import (
	"bytes"
	"fmt"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/relayplan/relayplan/formats/internal/archive"
	"github.com/relayplan/relayplan/formats/internal/xmltree"
	"github.com/relayplan/relayplan/model"
)

// format is a kind of file, by the name that messages give it.
type format string

const (
	formatScenario format = "scenario JSON"
	formatTable    format = "a text table"
	formatWorkbook format = "a workbook"
	formatGeoJSON  format = "GeoJSON"
	formatKML      format = "KML"
	formatGPX      format = "GPX"
	formatTSPLIB   format = "TSPLIB"
)

var (
	// No scenario has these members, and within a string their quotes would be escaped.
	geoJSONMember = regexp.MustCompile(`"type"\s*:\s*"(Feature|FeatureCollection|GeometryCollection|(Multi)?(Point|LineString|Polygon))"|"(features|geometry|coordinates)"\s*:`)
	tsplibKeyword = regexp.MustCompile(`(?im)^[ \t]*(NODE_COORD_SECTION[ \t:]*$|EDGE_WEIGHT_TYPE[ \t]*:)`)
	// An id such as <b> is no markup unless something follows that only XML has.
	markup = regexp.MustCompile(`(?i)^<(\?xml|!|html\b|(\w+:)?(kml|gpx|Document|Folder|Placemark)[\s>]|[\w:]+\s+xmlns)`)
)

// textFormat tells the formats of text apart.
func textFormat(name, text string) (format, error) {
	start := strings.TrimLeft(text, " \t\n\x1e")
	head := start[:min(len(start), 16<<10)]
	switch ext := strings.ToLower(filepath.Ext(name)); {
	case markup.MatchString(head):
		return xmlFormat(text)
	case startsObject(head) && geoJSONMember.MatchString(head), ext == ".geojson":
		return formatGeoJSON, nil
	case startsObject(head), ext == ".json":
		return formatScenario, nil
	case tsplibKeyword.MatchString(head):
		return formatTSPLIB, nil
	case ext == ".kml", ext == ".gpx":
		return xmlFormat(text)
	}
	return formatTable, nil
}

func xmlFormat(text string) (format, error) {
	switch root := xmltree.Root(text); root {
	case "kml", "document", "folder", "placemark":
		return formatKML, nil
	case "gpx":
		return formatGPX, nil
	case "html":
		return "", unsupported("a web page (perhaps saved in place of the download)")
	case "":
		return "", &model.InputError{Cause: "this is not KML or GPX: it has no opening XML element"}
	default:
		return "", unsupported(fmt.Sprintf("XML that opens with <%.40s>", root))
	}
}

// startsObject tells JSON from a table whose first id is a {GUID}.
func startsObject(text string) bool {
	rest, ok := strings.CutPrefix(text, "{")
	line, _, _ := strings.Cut(rest, "\n")
	isGUID := strings.IndexByte(line, '}') == 36 && strings.Count(line[:36], "-") == 4
	return ok && !isGUID
}

// unpack recognises a workbook, takes the document out of a KMZ archive, and
// names the binary files most often mistaken for a table.
func (src *source) unpack(data []byte) ([]byte, error) {
	switch {
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		return nil, unsupported("a binary Office document (an .xls workbook, or one with a password)")
	case bytes.HasPrefix(data, []byte("\x1f\x8b")):
		return nil, unsupported("a binary gzip archive")
	case bytes.HasPrefix(data, []byte("%PDF-")):
		return nil, unsupported("a PDF document")
	case !bytes.HasPrefix(data, []byte("PK\x03\x04")):
		return data, nil
	}
	zipped, err := archive.Open(data)
	if err != nil {
		return nil, err
	}
	var documents []string
	for _, f := range zipped.File {
		if strings.EqualFold(path.Base(f.Name), "workbook.xml") {
			src.format = formatWorkbook
			return data, nil
		}
		if strings.EqualFold(path.Ext(f.Name), ".kml") && !strings.HasPrefix(f.Name, "__MACOSX/") {
			documents = append(documents, f.Name)
		}
	}
	if len(documents) == 0 {
		return nil, unsupported("a ZIP archive that is neither xlsx nor KMZ")
	}
	main := documents[max(0, slices.Index(documents, "doc.kml"))]
	if len(documents) > 1 {
		src.warnings = append(src.warnings, fmt.Sprintf("only %.60q was read, of the archive's %d KML documents; unpack it to read another", main, len(documents)))
	}
	return archive.ReadFile(zipped, main)
}

func unsupported(kind string) error {
	return &model.InputError{Cause: "this is " + kind + ", which cannot be read; give scenario JSON, or save the positions as CSV, xlsx, GeoJSON, KML or GPX"}
}
