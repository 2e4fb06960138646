// Package tsplib reads the nodes of a TSPLIB instance as sensors. Most programs
// should call formats.Read, which also decodes the text.
package tsplib

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/paulmach/orb"

	"github.com/relayplan/relayplan/formats/internal/shapes"
	"github.com/relayplan/relayplan/formats/table"
	"github.com/relayplan/relayplan/model"
)

const nodeSection = "NODE_COORD_SECTION"

// parser holds what the lines so far have said.
type parser struct {
	shapes.Collection
	line                        int
	section, weights, dimension string
	// values counts those on the first node's line.
	values int
	// heights says that a node has a third coordinate.
	heights bool
}

// Read builds a scenario from UTF-8 text. Nodes of type GEO and GEOM are
// geographic, and the others planar. A third coordinate is ignored. An instance that has weights but no
// positions is refused. Errors are *model.InputError.
func Read(text string, opt table.Options) (*table.Result, error) {
	p := &parser{}
	for line := range strings.Lines(text) {
		p.line++
		if err := p.readLine(strings.TrimSpace(line)); err != nil {
			return nil, &model.InputError{Place: fmt.Sprintf("line %d", p.line), Cause: err.Error()}
		}
	}
	if err := p.finish(); err != nil {
		return nil, err
	}
	return p.Scenario(opt)
}

func (p *parser) readLine(line string) error {
	key, value, hasValue := strings.Cut(strings.ToUpper(line), ":")
	key, value = strings.TrimSpace(key), strings.TrimSpace(value)
	switch {
	case line == "" || line[0] == '#':
	case p.section == "EOF":
		return fmt.Errorf("%.40q follows EOF; save each instance as a file of its own", line)
	case key == "EOF" || key == nodeSection:
		p.section = key
	case strings.HasSuffix(key, "_SECTION"):
		p.section = key
		p.Warnings = append(p.Warnings, fmt.Sprintf("line %d: %.40q was skipped; only the nodes' positions are read", p.line, key))
	case key == "EDGE_WEIGHT_TYPE":
		p.weights = value
	case key == "DIMENSION":
		p.dimension = value
	case hasValue && (p.section != nodeSection || key != "" && key[0] >= 'A'):
	case p.section == nodeSection:
		return p.readNode(strings.Fields(line))
	case p.section == "":
		return fmt.Errorf("%.40q is neither KEYWORD : VALUE nor part of a section", line)
	}
	return nil
}

func (p *parser) readNode(fields []string) error {
	p.values = cmp.Or(p.values, len(fields))
	switch {
	case len(fields) != 3 && len(fields) != 4:
		return fmt.Errorf("a node needs a number and two or three coordinates, but the line has %d values", len(fields))
	case len(fields) != p.values && !strings.HasSuffix(p.weights, "3D"):
		return fmt.Errorf("the line has %d values, but that of the first node has %d", len(fields), p.values)
	}
	p.heights = p.heights || len(fields) == 4
	var at orb.Point
	for i := range at {
		var err error
		at[i], err = strconv.ParseFloat(fields[i+1], 64)
		if err != nil || math.IsNaN(at[i]) || math.IsInf(at[i], 0) {
			return fmt.Errorf("%.40q is not a finite number", fields[i+1])
		}
	}
	p.Features = append(p.Features, shapes.Feature{Line: p.line, Geometry: at, Properties: []shapes.Property{{Name: "node", Value: fields[0]}}})
	return nil
}

// finish checks the nodes against the keywords, and gives coordinates their meaning.
func (p *parser) finish() error {
	if len(p.Features) == 0 && p.weights == "EXPLICIT" {
		return &model.InputError{Place: "EDGE_WEIGHT_TYPE", Cause: "an EXPLICIT instance gives weights between nodes, not the positions that a plan needs; display data is only a sketch"}
	}
	if n, err := strconv.Atoi(p.dimension); p.dimension != "" && (err != nil || n != len(p.Features)) {
		return &model.InputError{Place: "DIMENSION", Cause: fmt.Sprintf("it is %.20q, but %s has %d nodes", p.dimension, nodeSection, len(p.Features))}
	}
	if p.heights {
		p.Warnings = append(p.Warnings, "the nodes have a third coordinate, which was taken for a height and ignored")
	}
	switch p.weights {
	case "GEO", "GEOM":
		for i, f := range p.Features {
			lat, lon := f.Geometry.(orb.Point)[0], f.Geometry.(orb.Point)[1]
			if p.weights == "GEO" {
				lat, lon = fromMinutes(lat), fromMinutes(lon)
			}
			p.Features[i].Geometry = orb.Point{lon, lat}
		}
		return nil
	case "", "EUC_2D", "CEIL_2D", "EUC_3D":
	default:
		p.Warnings = append(p.Warnings, fmt.Sprintf("the weights are of type %.20q, but ranges are measured in straight lines on x and y", p.weights))
	}
	p.Planar = true
	return nil
}

// fromMinutes converts DDD.MM, whose decimals are minutes, to degrees.
func fromMinutes(v float64) float64 {
	degrees, minutes := math.Modf(v)
	return degrees + minutes*100/60
}
