package formats

import (
	"github.com/relayplan/relayplan/formats/geojson"
	"github.com/relayplan/relayplan/formats/internal/kmldoc"
	"github.com/relayplan/relayplan/formats/internal/ogr"
	"github.com/relayplan/relayplan/formats/internal/sheet"
	"github.com/relayplan/relayplan/formats/kml"
	"github.com/relayplan/relayplan/model"
)

// keepOut reads the source's polygons, which are meant for field.
func (src *source) keepOut(field *model.Scenario) (*sheet.Result, error) {
	switch src.format {
	case formatGeoJSON:
		return geojson.ReadKeepOut(src.content, field)
	case formatKML:
		return kml.ReadKeepOut(src.content)
	case formatKMZ:
		c, err := kmldoc.ReadArchive([]byte(src.content), "")
		if err != nil {
			return nil, err
		}
		return c.KeepOut()
	case formatGIS:
		return ogr.ReadKeepOut(src.gisFile(Options{}), field)
	case formatScenario:
		s, err := src.part()
		if err != nil {
			return nil, err
		}
		return &sheet.Result{Scenario: &model.Scenario{Geographic: s.Geographic, KeepOut: s.KeepOut}}, need(len(s.KeepOut), `no "keep_out"`)
	default:
		return nil, &model.InputError{Cause: "this is " + string(src.format) + "; areas are read from GeoJSON, KML, KMZ, Shapefile, GeoPackage, FlatGeobuf or scenario JSON"}
	}
}
