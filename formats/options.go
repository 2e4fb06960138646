package formats

import (
	"io"
	"strings"

	"github.com/relayplan/relayplan/formats/internal/sheet"
	"github.com/relayplan/relayplan/formats/relayjson"
	"github.com/relayplan/relayplan/formats/table"
	"github.com/relayplan/relayplan/formats/xlsx"
	"github.com/relayplan/relayplan/model"
)

// ReadSites is as Read, but makes a site of every position, and returns a
// scenario that holds only them and the existing relays that their roles name.
// Scenario JSON gives its sites or, if it has none, the positions of its sensors.
func ReadSites(name string, r io.Reader, opt Options) (*Input, error) {
	return readWith(name, r, opt, func(src *source) (*sheet.Result, error) {
		if src.format != formatScenario {
			return src.read(opt, sheet.Options{Sites: true, Columns: opt.Columns, Decimal: opt.Decimal, Heights: opt.Heights, Catalogue: opt.Catalogue})
		}
		s, err := src.part()
		if err != nil {
			return nil, err
		}
		res := &sheet.Result{Scenario: &model.Scenario{Geographic: s.Geographic, Sites: s.Sites}}
		if len(s.Sites) == 0 {
			res.Note = `it has no "sites", so the positions of its sensors were taken`
			for _, sensor := range s.Sensors {
				res.Scenario.Sites = append(res.Scenario.Sites, model.Site{ID: sensor.ID, At: sensor.At})
			}
		}
		return res, need(len(res.Scenario.Sites), `neither "sites" nor "sensors"`)
	})
}

// ReadKeepOut returns a scenario that holds only the polygons of GeoJSON, KML, KMZ,
// scenario JSON, or with GDAL a shapefile, GeoPackage or FlatGeobuf.
// They are meant for field, which is not changed. If that is planar,
// GeoJSON without a crs is taken for x and y where its coordinates cannot be degrees,
// or lie in the field and do not look like degrees.
func ReadKeepOut(name string, r io.Reader, field *model.Scenario) (*Input, error) {
	return readWith(name, r, Options{}, func(src *source) (*sheet.Result, error) {
		return src.keepOut(field)
	})
}

// ReadRelayTypes returns a scenario that holds only a catalogue: the rows of a
// text table or workbook, a list in JSON, or the relay_types and energy model of
// scenario JSON. Of the options it uses Encoding and Decimal.
func ReadRelayTypes(name string, r io.Reader, opt Options) (*Input, error) {
	src, err := open(name, r, opt.Encoding)
	if err != nil {
		return nil, err
	}
	res := &sheet.Result{Scenario: &model.Scenario{}}
	switch start := strings.TrimSpace(src.content); {
	case src.format == formatWorkbook:
		res, err = xlsx.ReadRelayTypes([]byte(src.content), opt.columns())
	case strings.HasPrefix(start, "[") && strings.HasSuffix(start, "]"):
		res.Scenario.RelayTypes, err = relayjson.ReadRelayTypes(strings.NewReader(src.content))
	case src.format == formatScenario:
		var s *model.Scenario
		s, err = src.part()
		if err == nil {
			res.Scenario.RelayTypes, res.Scenario.Energy = s.RelayTypes, s.Energy
		}
	case src.format == formatTable:
		res, err = table.ReadRelayTypes(src.content, opt.columns())
	default:
		err = &model.InputError{Cause: "this is " + string(src.format) + "; relay types are read from a text table, xlsx or JSON"}
	}
	if err == nil {
		err = need(len(res.Scenario.RelayTypes), "no relay types")
	}
	if err != nil {
		return nil, err
	}
	res.Warnings = append(src.warnings, res.Warnings...)
	return (*Input)(res), nil
}

// part reads scenario JSON whose sensors need no range, since only a part of it is wanted.
func (src *source) part() (*model.Scenario, error) {
	return relayjson.ReadScenario(strings.NewReader(src.content), relayjson.Defaults{SensorRange: new(1.0)})
}

// need refuses a file that has none of what it was read for.
func need(count int, lack string) error {
	if count == 0 {
		return &model.InputError{Cause: "the file has " + lack}
	}
	return nil
}
