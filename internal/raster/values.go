package raster

import (
	"encoding/xml"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// height turns a sample into a cell. The usual marks for no data are voids, declared or not.
func (s *source) height(sample float64) float32 {
	// A declared value often has fewer or more digits than the samples.
	if (s.hasNoData && float32(sample) == float32(s.noData)) || sample == math.MinInt16 {
		return void
	}
	z := float64(sample*s.scale) + s.offset
	if z > -9999 && z < math.MaxInt16 && z != -999 && z != 9999 {
		return float32(z)
	}
	return void
}

// setProperty takes one of GDAL's properties of the first band. It ignores others, and empty ones.
func (s *source) setProperty(role, text string) error {
	text = strings.TrimSpace(text)
	var property *float64
	switch {
	case text == "":
		return nil
	case role == "unittype":
		if s.heightUnit == 1 {
			s.heightUnit = unitByName(text)
		}
		return nil
	case role == "scale":
		property = &s.scale
	case role == "offset":
		property = &s.offset
	case role == "no-data value":
		property = &s.noData
		s.hasNoData = true
	default:
		return nil
	}
	value, ok := parseNumber(text)
	if !ok {
		return fmt.Errorf("its %s, %.40q, is not a number", role, text)
	}
	*property = value
	return nil
}

// parseNumber allows a decimal comma, as ArcGIS writes in some countries, and the ways that C libraries print NaN.
func parseNumber(text string) (float64, bool) {
	v, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	if err == nil || math.IsInf(v, 0) {
		return v, true
	}
	switch strings.ToLower(strings.TrimPrefix(text, "-")) {
	case "nan", "nan(ind)", "1.#qnan", "1.#ind", "1.#inf", "null":
		return math.NaN(), true
	}
	return 0, false
}

// readMetadata reads the tags that GDAL adds to a TIFF.
func (s *source) readMetadata(d *directory) error {
	if err := s.setProperty("no-data value", d.text(tagGDALNoData)); err != nil {
		return err
	}
	var metadata struct {
		Item []struct {
			Sample int    `xml:"sample,attr"`
			Role   string `xml:"role,attr"`
			Value  string `xml:",chardata"`
		}
	}
	if err := parseXML(d.text(tagGDALMetadata), &metadata); err != nil {
		return fmt.Errorf("its GDAL metadata is damaged: %w", err)
	}
	for _, item := range metadata.Item {
		if item.Sample != 0 {
			continue
		}
		if err := s.setProperty(item.Role, item.Value); err != nil {
			return err
		}
	}
	return nil
}

// readAuxiliary reads the .aux.xml file in which GDAL keeps what a format has no place for.
func (s *source) readAuxiliary() error {
	text, err := s.sidecar(s.member, ".aux.xml")
	if err != nil {
		return err
	}
	var dataset struct {
		SRS           string
		PAMRasterBand []struct {
			Band                                 int `xml:"band,attr"`
			NoDataValue, UnitType, Scale, Offset string
		}
	}
	if err := parseXML(text, &dataset); err != nil {
		return fmt.Errorf("the .aux.xml file beside it is damaged: %w", err)
	}
	system, heightUnit := parsePRJ(dataset.SRS)
	if s.system.kind == unnamed && system.kind != unnamed {
		s.system = system
	}
	if s.heightUnit == 1 {
		s.heightUnit = heightUnit
	}
	for _, band := range dataset.PAMRasterBand {
		if band.Band != 1 {
			continue
		}
		for _, p := range [][2]string{{"no-data value", band.NoDataValue}, {"unittype", band.UnitType}, {"scale", band.Scale}, {"offset", band.Offset}} {
			if err := s.setProperty(p[0], p[1]); err != nil {
				return fmt.Errorf("in the .aux.xml file beside it, %w", err)
			}
		}
	}
	return nil
}

func parseXML(text string, into any) error {
	if strings.TrimSpace(text) == "" {
		return nil
	}
	return xml.Unmarshal([]byte(strings.ToValidUTF8(text, "?")), into)
}
