// Package formats reads a scenario from any file that relayplan understands.
// The packages below it each read or write one format.
package formats

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/relayplan/relayplan/formats/internal/sheet"
	"github.com/relayplan/relayplan/formats/relayjson"
	"github.com/relayplan/relayplan/internal/suspect"
	"github.com/relayplan/relayplan/model"
)

// Options supply what a file does not say. The zero value detects all it can.
type Options struct {
	// SensorRange and Traffic serve sensors that give none. Traffic defaults to 1.
	SensorRange, Traffic *float64
	// Columns maps a role of docs/guide/input.md, such as id, lat or range, to a
	// column or property: a header name, a number counted from 1, or "none".
	Columns map[string]string
	// Encoding is a name such as "windows-1251". A byte-order mark overrides it.
	Encoding string
	// Delimiter is one character, or "comma", "semicolon", "tab", "pipe" or "space".
	Delimiter string
	// Decimal is "point" or "comma". It decides numbers such as 1,234.
	Decimal string
	// Sheet is a workbook's sheet, a GIS file's layer or one of several lists in
	// JSON, by name or by number counted from 1.
	Sheet string
	// LifetimeDays, if positive, is the required lifetime. With it, columns of
	// rates are read, and BytesPerHour, if positive, takes the place of Traffic.
	LifetimeDays, BytesPerHour float64
	// Energy, if set, is the radio model. With it, columns of batteries are read.
	Energy *model.Energy
	// SensorBattery serves sensors that give none.
	SensorBattery model.Charge
	// RangeOptional lets a sensor have no range, for a caller that adds Propagation or Measurements.
	RangeOptional bool
	// Heights and Weights ask for those columns, which only Propagation and a budget have a use for.
	Heights, Weights bool
	// Batteries asks for those columns without Energy, for a caller that adds an energy model.
	Batteries bool
	// BaseID keeps the id of a table's only base, which then goes into Scenario.Bases as several do.
	BaseID bool
	// Catalogue lets some sites have a price and others none.
	Catalogue bool
}

// Input is a scenario with an account of how it was read.
type Input struct {
	// Scenario has no relay specification unless it came from scenario JSON.
	Scenario *model.Scenario
	// Note says in one line which columns were used. It is empty for scenario JSON.
	Note string
	// Warnings name whatever was skipped or assumed.
	Warnings []string
	// LeftOut names the rows that have no position, such as "barn" (line 3).
	LeftOut []string
}

// Read reads scenario JSON, a text table, xlsx, a JSON list, GeoJSON, KML, KMZ,
// GPX or TSPLIB. The content tells them apart; where it does not, the extension of
// name does, and name may be "-". Faults in the content are *model.InputError
// and do not repeat the name.
//
// For a Shapefile, GeoPackage or FlatGeobuf it runs GDAL's ogr2ogr: see
// WithContext. If name is the path of the .shp file that r holds, the files that
// belong beside it are read too.
func Read(name string, r io.Reader, opt Options) (*Input, error) {
	return readWith(name, r, opt, func(src *source) (*sheet.Result, error) {
		res, err := src.read(opt, opt.columns())
		if err == nil {
			opt.apply(res.Scenario)
		}
		return res, err
	})
}

// apply sets the lifetime and the energy model, if they are given.
func (opt Options) apply(s *model.Scenario) {
	s.Energy = cmp.Or(opt.Energy, s.Energy)
	if opt.LifetimeDays == 0 {
		return
	}
	s.LifetimeDays = opt.LifetimeDays
	// An amount beside a rate followed from the lifetime that is replaced.
	for i := range s.Sensors {
		if s.Sensors[i].BytesPerHour > 0 {
			s.Sensors[i].Traffic = 0
		}
	}
	for i := range s.Relays {
		if s.Relays[i].BytesPerHour > 0 {
			s.Relays[i].Load = 0
		}
	}
}

func (opt Options) columns() sheet.Options {
	return sheet.Options{
		SensorRange: opt.SensorRange, Traffic: opt.Traffic, Columns: opt.Columns, Decimal: opt.Decimal,
		LifetimeDays: opt.LifetimeDays, BytesPerHour: opt.BytesPerHour, Energy: opt.Energy, SensorBattery: opt.SensorBattery,
		RangeOptional: opt.RangeOptional, Heights: opt.Heights, Weights: opt.Weights, BaseID: opt.BaseID, Batteries: opt.Batteries,
	}
}

func readWith(name string, r io.Reader, opt Options, read func(*source) (*sheet.Result, error)) (*Input, error) {
	src, err := open(name, r, opt.Encoding)
	if err != nil {
		return nil, err
	}
	res, err := read(src)
	if err != nil {
		return nil, err
	}
	res.Warnings = slices.Concat(src.warnings, src.unusedOptions(opt), res.Warnings)
	return (*Input)(res), nil
}

func readScenario(text string, opt Options) (*sheet.Result, error) {
	s, err := relayjson.ReadScenario(strings.NewReader(text), relayjson.Defaults{
		SensorRange: opt.SensorRange, Traffic: opt.Traffic, BytesPerHour: opt.BytesPerHour, SensorBattery: opt.SensorBattery,
		RangeOptional: opt.RangeOptional,
	})
	if err != nil {
		return nil, err
	}
	warnings := suspect.Positions(s, func(i int) string {
		switch relay := i - len(s.Sensors); {
		case relay < 0:
			return fmt.Sprintf("sensors[%d]", i)
		case relay < len(s.Relays):
			return fmt.Sprintf("relays[%d]", relay)
		}
		return "base"
	})
	// Ranges under a unit show that so small a field is meant.
	if !s.Geographic && sheet.LooksLikeDegrees(len(s.Sensors), func(i int) model.Point { return s.Sensors[i].At }) && s.Sensors[0].Range > 1 {
		warnings = append(warnings, fmt.Sprintf(
			`x and y look like degrees, from %.60q in sensors[0] onward, but were read as lengths; if they are degrees, name them "lon" and "lat"`, s.Sensors[0].ID))
	}
	return &sheet.Result{Scenario: s, Warnings: warnings}, nil
}
