package raster

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/relayplan/relayplan/internal/geom"
)

// The GeoKeys that are read, and some of their values.
const (
	keyModel          = 1024
	keyRasterType     = 1025
	keyCitation       = 1026
	keyGeographic     = 2048
	keyGeogCitation   = 2049
	keyDatum          = 2050
	keyProjected      = 3072
	keyProjCitation   = 3073
	keyProjection     = 3074
	keyMethod         = 3075
	keyLinearUnit     = 3076
	keyLinearUnitSize = 3077
	keyOriginLon      = 3080
	keyOriginLat      = 3081
	keyFalseEasting   = 3082
	keyFalseNorthing  = 3083
	keyScale          = 3092
	keyVertical       = 4096
	keyVertCitation   = 4097
	keyVerticalUnit   = 4099

	modelProjected, modelGeographic = 1, 2
	pixelIsPoint                    = 2
	methodTransverseMercator        = 1
	userDefined                     = 32767
)

// unitCodes has the metres in the EPSG's units of length.
var unitCodes = map[int]float64{9001: 1, 9002: foot, 9003: surveyFoot, 9005: 0.3047972654, 9036: 1000, 1033: 0.01, 1025: 0.001}

// verticalUnits has the EPSG's usual vertical systems in feet, for files that give no unit.
var verticalUnits = map[int]float64{5702: surveyFoot, 6360: surveyFoot, 6358: surveyFoot, 8052: surveyFoot, 8228: foot, 8050: foot, 6130: foot, 5754: foot}

type geoKeys struct {
	codes   map[int]int
	numbers map[int]float64
	texts   map[int]string
}

func readGeoKeys(d *directory) geoKeys {
	k := geoKeys{map[int]int{}, map[int]float64{}, map[int]string{}}
	entries := d.integers(tagGeoKeys)
	numbers := d.doubles(tagGeoDoubles)
	text := d.text(tagGeoText)
	short := func(i int) int { return int(uint16(entries.at(i))) }
	for i := 4; i+4 <= entries.count(); i += 4 {
		key, place, count, value := short(i), short(i+1), short(i+2), short(i+3)
		switch {
		case place == 0:
			k.codes[key] = value
		case place == tagGeoDoubles && value < len(numbers):
			k.numbers[key] = numbers[value]
		case place == tagGeoText && value < len(text):
			k.texts[key] = strings.TrimRight(text[value:min(value+count, len(text))], "|")
		}
	}
	return k
}

// readPosition reads the transform, the coordinate system and the unit of heights.
func (s *source) readPosition(d *directory) error {
	scale := d.doubles(tagPixelScale)
	tie := d.doubles(tagTiePoint)
	matrix := d.doubles(tagTransformation)
	switch {
	case len(scale) >= 2 && len(tie) >= 6:
		s.transform = northUp(tie[3]-tie[0]*scale[0], tie[4]+tie[1]*scale[1], scale[0], scale[1])
	case len(matrix) == 16:
		s.transform = Transform{
			Corner: geom.Point{X: matrix[3], Y: matrix[7]},
			Col:    geom.Point{X: matrix[0], Y: matrix[4]},
			Row:    geom.Point{X: matrix[1], Y: matrix[5]},
		}
	case len(tie) > 6:
		return fmt.Errorf("only control points place it; make it a regular grid:\n  %s", (&mosaic{tiles: []*tile{{source: s}}}).warp())
	default:
		return errors.New("it is a TIFF that does not say where it lies; if a .tfw file beside it does, make a GeoTIFF of both:\n  " +
			command("gdal_translate", s.gdalName(), s.sibling("placed")))
	}
	k := readGeoKeys(d)
	if k.codes[keyRasterType] == pixelIsPoint {
		s.transform.Corner = s.transform.apply(-0.5, -0.5)
	}
	s.system = k.system()
	if s.heightUnit == 1 {
		s.heightUnit = k.heightUnit()
	}
	return nil
}

func (k geoKeys) heightUnit() float64 {
	if unit, ok := unitCodes[k.codes[keyVerticalUnit]]; ok {
		return unit
	}
	if unit, ok := verticalUnits[k.codes[keyVertical]]; ok {
		return unit
	}
	_, vertical, _ := strings.Cut(k.texts[keyCitation], " + ") // The name of a compound system.
	return unitByName(vertical + " " + k.texts[keyVertCitation])
}

func (k geoKeys) system() system {
	registered := func(key int) bool { return k.codes[key] > 0 && k.codes[key] < userDefined }
	model := k.codes[keyModel]
	citation, _, _ := strings.Cut(k.texts[keyCitation], " + ")
	// A datum's code is 2000 above that of its geographic system.
	modern := slices.Contains(nearWGS84, k.codes[keyGeographic]) || slices.Contains(nearWGS84, k.codes[keyDatum]-2000) ||
		(!registered(keyGeographic) && !registered(keyDatum) && modernDatum.MatchString(citedDatum(k.texts[keyGeogCitation])))
	switch {
	case model == modelGeographic && registered(keyGeographic):
		return fromEPSG(k.codes[keyGeographic], geographic)
	case model == modelGeographic:
		return system{kind: geographic, name: "degrees on a datum of its own", unit: 1, takesDegrees: modern}
	case registered(keyProjected):
		s := fromEPSG(k.codes[keyProjected], projected)
		s.unit = k.linearUnit(citation)
		s.takesDegrees = s.takesDegrees && s.unit == 1
		return s
	}
	// ArcGIS puts well-known text in a citation.
	s, _ := parsePRJ(k.texts[keyProjCitation])
	if s.kind != unnamed {
		return s
	}
	if model != modelProjected {
		s.unit = k.linearUnit(citation)
		return s
	}
	s = system{kind: projected, name: "the projection " + strconv.Quote(citation), unit: k.linearUnit(citation)}
	s.mercator = webMercator.MatchString(squash(citation + k.texts[keyProjCitation]))
	projection := k.codes[keyProjection]
	switch {
	case modern && projection > 16000 && projection <= 16160: // 16001 is zone 1 north, and 16101 zone 1 south.
		s.detectUTM(float64(6*(projection%100)-183), 0, 0.9996, 500e3, float64(projection/100-160)*10000e3)
	case modern && k.codes[keyMethod] == methodTransverseMercator:
		s.detectUTM(k.numbers[keyOriginLon], k.numbers[keyOriginLat], k.numbers[keyScale], k.numbers[keyFalseEasting], k.numbers[keyFalseNorthing])
	}
	return s
}

// citedDatum drops the ellipsoid from a citation: an old datum may use that of WGS 84.
func citedDatum(citation string) string {
	name := squash(citation)
	if strings.Contains(name, "basedon") {
		return ""
	}
	name, _, _ = strings.Cut(name, "ellipsoid")
	return name
}

// linearUnit falls back on the system's name, as GeoTIFF 1.1 leaves out the unit of a registered system.
func (k geoKeys) linearUnit(name string) float64 {
	if unit, ok := unitCodes[k.codes[keyLinearUnit]]; ok {
		return unit
	}
	if k.numbers[keyLinearUnitSize] > 0 {
		return k.numbers[keyLinearUnitSize]
	}
	return unitByName(name)
}
