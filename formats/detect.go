package formats

import (
	"archive/zip"
	"bytes"
	"fmt"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/relayplan/relayplan/formats/internal/archive"
	"github.com/relayplan/relayplan/formats/internal/jsonlist"
	"github.com/relayplan/relayplan/formats/internal/ogr"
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
	formatKMZ      format = "KMZ"
	formatList     format = "a JSON list"
	formatGIS      format = "a GIS file"
	formatGPX      format = "GPX"
	formatTSPLIB   format = "TSPLIB"
)

var (
	// No scenario has these members, and within a string their quotes would be escaped.
	geoJSONMember = regexp.MustCompile(`"type"\s*:\s*"(Feature|FeatureCollection|GeometryCollection|(Multi)?(Point|LineString|Polygon))"|"(features|geometry|coordinates)"\s*:`)
	featureType   = regexp.MustCompile(`"type"\s*:\s*"Feature"`)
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
	case strings.HasPrefix(head, "[") && featureType.MatchString(head):
		return formatGeoJSON, nil
	case jsonlist.Holds(start):
		return formatList, nil
	case jsonlist.StartsObject(head) && geoJSONMember.MatchString(head), ext == ".geojson":
		return formatGeoJSON, nil
	case jsonlist.StartsObject(head), ext == ".json":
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

// binaryFormat recognises the formats that are not text, and names the binary
// files most often mistaken for a table. For any other file it is empty.
func binaryFormat(name string, data []byte) (format, error) {
	switch ext := strings.ToLower(filepath.Ext(name)); {
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		return "", unsupported("a binary Office document (an .xls workbook, or one with a password)")
	case bytes.HasPrefix(data, []byte("\x1f\x8b")):
		return "", unsupported("a binary gzip archive")
	case bytes.HasPrefix(data, []byte("%PDF-")):
		return "", unsupported("a PDF document")
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		return archiveFormat(data)
	case ext == ".shx", ext == ".dbf", ext == ".prj", ext == ".cpg":
		return "", &model.InputError{Cause: "a " + ext + " file is only a part of a Shapefile; give the .shp file beside it"}
	case ogr.Detect(data) != nil:
		return formatGIS, nil
	case bytes.HasPrefix(data, []byte("SQLite format 3\x00")):
		return "", unsupported("an SQLite database that is no GeoPackage")
	}
	return "", nil
}

func archiveFormat(data []byte) (format, error) {
	zipped, err := archive.Open(data)
	switch {
	case err != nil:
		return "", err
	case slices.ContainsFunc(zipped.File, func(f *zip.File) bool { return strings.EqualFold(path.Base(f.Name), "workbook.xml") }):
		return formatWorkbook, nil
	case archive.Names(zipped, ".kml") != nil:
		return formatKMZ, nil
	case archive.Names(zipped, ogr.Extensions...) != nil:
		return formatGIS, nil
	}
	return "", unsupported("a ZIP archive that is neither xlsx nor KMZ, and holds no Shapefile")
}

func unsupported(kind string) error {
	return &model.InputError{Cause: "this is " + kind + ", which cannot be read; give scenario JSON, or save the positions as CSV, xlsx, GeoJSON, KML or GPX"}
}
