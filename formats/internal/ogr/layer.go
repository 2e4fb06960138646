package ogr

import (
	"encoding/binary"
	"encoding/csv"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/relayplan/relayplan/formats/internal/charset"
	"github.com/relayplan/relayplan/formats/internal/geojsondoc"
	"github.com/relayplan/relayplan/formats/internal/shapes"
	"github.com/relayplan/relayplan/model"
)

const maxLayers = 1000

func tooManyLayers(n int) error {
	return &model.InputError{Cause: fmt.Sprintf("the file has %d layers, and the limit is %d", n, maxLayers)}
}

// geometry is the kind of shape that a layer declares.
type geometry int

const (
	anyShapes geometry = iota
	points
	lines
	polygons
)

// layer is one table of features.
type layer struct {
	driver *Driver
	// name is the user's, and file that of our copy.
	name, file string
	geometry   geometry
	// unreferenced says that it is known to have no coordinate system.
	unreferenced bool
	// args select it.
	args     []string
	warnings []string
}

// layers lists those of a dataset that has been written to the given file.
func (r *runner) layers(d dataset, file, encoding string) ([]layer, error) {
	l := layer{driver: d.driver, name: d.name, file: file}
	switch d.driver {
	case geoPackage:
		return r.tables(l)
	case shapefile:
		l.unreferenced = d.files[".prj"] == nil
		if header := d.files[".shp"]; len(header) >= 36 {
			// The types with heights and measures are 10 and 20 more.
			l.geometry = map[uint32]geometry{1: points, 8: points, 3: lines, 5: polygons}[binary.LittleEndian.Uint32(header[32:])%10]
		}
		if d.files[".dbf"] == nil {
			l.warnings = []string{"the Shapefile has no .dbf file, so its names and other attributes are missing"}
		}
		if encoding != "" {
			l.args = []string{"-oo", "ENCODING="} // leaves the bytes for us to decode
		}
	}
	return []layer{l}, nil
}

const tablesQuery = `SELECT g.table_name AS name, g.geometry_type_name AS shape,
	coalesce((SELECT s.srs_id IN (0, -1) OR upper(s.srs_name) LIKE 'UNDEFINED%' FROM gpkg_spatial_ref_sys s WHERE s.srs_id = g.srs_id), 1) AS unreferenced,
	(SELECT p.name FROM pragma_table_info(g.table_name) p WHERE p.pk = 1) AS row_key
	FROM gpkg_geometry_columns g ORDER BY g.rowid`

// tables lists the layers of a GeoPackage.
func (r *runner) tables(file layer) ([]layer, error) {
	text, _, err := r.run(geoPackage, file.file, "CSV", "-sql", tablesQuery)
	if err != nil {
		return nil, err
	}
	reader := csv.NewReader(strings.NewReader(text))
	reader.FieldsPerRecord = 4
	rows, err := reader.ReadAll()
	if err != nil {
		return nil, &model.InputError{Cause: fmt.Sprintf("GDAL's ogr2ogr did not list the GeoPackage's layers: %v", err)}
	}
	var all []layer
	for _, row := range rows[min(1, len(rows)):] {
		l := file
		l.name, l.unreferenced = row[0], row[2] == "1"
		// As an argument of its own, a name could be taken for an option.
		l.args = []string{"-sql", `SELECT * FROM "` + strings.ReplaceAll(l.name, `"`, `""`) + `"`}
		// GDAL hides the primary key, which may be the user's own ids.
		if !slices.Contains([]string{"", "fid", "ogc_fid", "objectid"}, strings.ToLower(row[3])) {
			l.args = append(l.args, "-preserve_fid")
		}
		switch strings.TrimPrefix(strings.ToUpper(row[1]), "MULTI") {
		case "POINT":
			l.geometry = points
		case "LINESTRING", "CURVE", "COMPOUNDCURVE", "CIRCULARSTRING":
			l.geometry = lines
		case "POLYGON", "CURVEPOLYGON", "SURFACE":
			l.geometry = polygons
		}
		all = append(all, l)
	}
	return all, nil
}

// features converts a layer: to WGS 84 if toDegrees is set and it has a
// coordinate system on the globe, and else as its coordinates are stored.
func (r *runner) features(l layer, toDegrees bool, encoding string) (*shapes.Collection, error) {
	args := append([]string{"-dim", "XY", "-nlt", "CONVERT_TO_LINEAR"}, l.args...)
	if toDegrees && !l.unreferenced {
		text, messages, err := r.run(l.driver, l.file, "GeoJSON", append(args, "-t_srs", "EPSG:4326")...)
		_, failed := errors.AsType[failure](err)
		if !failed || !isOffTheGlobe(messages) {
			return l.parse(text, encoding, err)
		}
	}
	text, _, err := r.run(l.driver, l.file, "GeoJSON", append(args, "-a_srs", "None")...)
	c, err := l.parse(text, encoding, err)
	if err != nil {
		return nil, err
	}
	c.Declared, c.Planar = false, !c.LooksLikeDegrees()
	if toDegrees {
		how := "look like degrees and were taken for WGS 84"
		if c.Planar {
			how = "were read as x and y"
		}
		c.Warnings = append(c.Warnings, fmt.Sprintf("the %s names no coordinate system on the globe; its coordinates %s", l.driver.title, how))
	}
	return c, nil
}

// isOffTheGlobe reports the messages for a layer with no coordinate system, or with a local grid.
func isOffTheGlobe(messages string) bool {
	return slices.ContainsFunc([]string{"source layer has no", "ENGCRS", "LOCAL_CS", "EngineeringCRS"}, func(sign string) bool { return strings.Contains(messages, sign) })
}

// parse reads the GeoJSON that a run gave, or passes its error on.
func (l layer) parse(output, encoding string, err error) (*shapes.Collection, error) {
	if err != nil {
		return nil, err
	}
	if l.driver != shapefile {
		encoding = "" // the others are UTF-8 by definition
	}
	text, warning, err := charset.Decode([]byte(output), encoding)
	if err != nil {
		return nil, err
	}
	c, err := geojsondoc.Read(text)
	if err != nil {
		return nil, fmt.Errorf("in the GeoJSON that GDAL's ogr2ogr made of this %s: %w", l.driver.title, err)
	}
	c.Counted, c.Declared = true, true
	c.Warnings = append(c.Warnings, l.warnings...)
	if warning != "" {
		c.Warnings = append(c.Warnings, "the attributes are not UTF-8, so their code page was guessed; if names look wrong, give it with --encoding")
	}
	return c, nil
}
