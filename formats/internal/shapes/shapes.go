// Package shapes holds what the map formats have in common: shapes with
// properties. Their points become a sheet, with a column for each property.
package shapes

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/orb"

	"github.com/relayplan/relayplan/formats/internal/sheet"
	"github.com/relayplan/relayplan/model"
)

const (
	maxProperties = 2000
	noPosition    = "no position"
)

// Property is a named value, as text.
type Property struct{ Name, Value string }

// Feature is a shape with its properties.
type Feature struct {
	Line int
	// Geometry is nil if there is none. A polygon's rings after the first are holes.
	Geometry   orb.Geometry
	Properties []Property
}

// Set adds a property, unless it is empty.
func (f *Feature) Set(name, value string) {
	value = strings.TrimSpace(value)
	if value != "" {
		f.Properties = append(f.Properties, Property{strings.TrimSpace(name), value})
	}
}

// Collection is the content of one file.
type Collection struct {
	Features []Feature
	// Planar says that coordinates are lengths, not longitudes and latitudes.
	Planar bool
	// Declared says that the file names its coordinate system.
	Declared bool
	// Counted says that lines mean nothing to the user, as in a binary file.
	Counted  bool
	Warnings []string
}

// Scenario makes a device of each point, and warns of every other shape.
func (c *Collection) Scenario(opt sheet.Options) (*sheet.Result, error) {
	c = c.withSites(opt.Sites && opt.Placed == nil)
	noun, number := c.numbering()
	header, column := []string{"coordinate 1", "coordinate 2"}, map[string]int{}
	var skipped, leftOut []string
	total := 0
	for i, f := range c.Features {
		points, other := split(f.Geometry)
		if other != "" {
			skipped = append(skipped, fmt.Sprintf("%s %d (%s)", noun, number(i), other))
		}
		if other == noPosition && len(points) == 0 {
			leftOut = append(leftOut, f.label(fmt.Sprint(noun, " ", number(i))))
		}
		total += len(points)
		if len(points) == 0 {
			continue
		}
		for _, p := range f.Properties {
			if column[p.Name] == 0 {
				column[p.Name], header = len(header), append(header, p.Name)
			}
		}
		if len(column) > maxProperties {
			return nil, &model.InputError{Place: fmt.Sprint(noun, " ", number(i)), Cause: fmt.Sprintf("the points have more than the limit of %d different properties", maxProperties)}
		}
	}
	warnings := slices.Clone(c.Warnings)
	if len(skipped) > 0 {
		warnings = append(warnings, "skipped what is not a point: "+sheet.List(skipped, 5))
	}
	if total == 0 {
		wanted := "sensors"
		if opt.Sites {
			wanted = "sites"
		}
		return nil, &model.InputError{Cause: strings.Join(slices.Insert(warnings, 0, "the file has no points to take for "+wanted), "; ")}
	}
	res, err := sheet.Read(sheet.Sheet{
		Rows:  func(yield func(sheet.Row, error) bool) { c.rows(column, number, yield) },
		Typed: true, Noun: noun, Records: &sheet.Records{Header: header, Planar: c.Planar},
	}, opt)
	if err != nil {
		return nil, err
	}
	res.Warnings, res.LeftOut = append(warnings, res.Warnings...), append(leftOut, res.LeftOut...)
	return res, nil
}

// label names a feature at a place, by its id or name if it has one.
func (f *Feature) label(place string) string {
	for _, key := range []string{"id", "name"} {
		for _, p := range f.Properties {
			if strings.EqualFold(p.Name, key) {
				return fmt.Sprintf("%.60q (%s)", p.Value, place)
			}
		}
	}
	return place
}

// withSites keeps only the sites of a written plan, or only the rest. A file
// that has none stays whole.
func (c *Collection) withSites(wanted bool) *Collection {
	isSite := func(f Feature) bool {
		return slices.ContainsFunc(f.Properties, func(p Property) bool {
			return p.Value == "candidate_site" && (p.Name == "kind" || p.Name == "role")
		})
	}
	if !slices.ContainsFunc(c.Features, isSite) {
		return c
	}
	part, warning := *c, "the candidate sites were not taken for sensors; --sites reads them"
	if wanted {
		warning = "only the candidate sites were read, and not the other features"
	}
	part.Warnings = append(slices.Clone(c.Warnings), warning)
	part.Features = slices.DeleteFunc(slices.Clone(c.Features), func(f Feature) bool { return isSite(f) != wanted })
	return &part
}

// numbering names features by their lines or, if any share one, by counting them.
func (c *Collection) numbering() (sheet.Noun, func(int) int) {
	counted := c.Counted
	for i := 1; i < len(c.Features) && !counted; i++ {
		counted = c.Features[i].Line == c.Features[i-1].Line
	}
	if counted {
		return "feature", func(i int) int { return i + 1 }
	}
	return "line", func(i int) int { return c.Features[i].Line }
}

func (c *Collection) rows(column map[string]int, number func(int) int, yield func(sheet.Row, error) bool) {
	cells := make([]string, 2+len(column))
	for i, f := range c.Features {
		points, _ := split(f.Geometry)
		if len(points) == 0 {
			continue
		}
		clear(cells)
		for _, p := range f.Properties {
			cells[column[p.Name]] = p.Value
		}
		for part, p := range points {
			cells[0], cells[1] = coordinate(p.X()), coordinate(p.Y())
			row := sheet.Row{Line: number(i), Cells: cells}
			if len(points) > 1 {
				row.Part = part + 1
			}
			if !yield(row, nil) {
				return
			}
		}
	}
}

// coordinate avoids three decimals, which could be taken for thousands.
func coordinate(v float64) string {
	text := strconv.FormatFloat(v, 'f', -1, 64)
	if _, decimals, _ := strings.Cut(text, "."); len(decimals) == 3 {
		return text + "0"
	}
	return text
}

// split returns a geometry's points, and the name of anything else in it.
func split(g orb.Geometry) (points []orb.Point, other string) {
	switch g := g.(type) {
	case nil:
	case orb.Point:
		points = []orb.Point{g}
	case orb.MultiPoint:
		points = g
	case orb.Collection:
		for _, member := range g {
			more, name := split(member)
			points = append(points, more...)
			if name != "" {
				other = name
			}
		}
	default:
		other = g.GeoJSONType()
	}
	if len(points) == 0 && other == "" {
		other = noPosition
	}
	return points, other
}
