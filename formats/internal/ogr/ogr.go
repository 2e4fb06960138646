// Package ogr reads Shapefile, GeoPackage and FlatGeobuf through GDAL's ogr2ogr.
// The program runs without a shell, on a copy of the file, with the one driver
// that the file's signature names.
package ogr

import (
	"context"
	"fmt"
	"os"
	"slices"

	"github.com/relayplan/relayplan/formats/internal/choice"
	"github.com/relayplan/relayplan/formats/internal/shapes"
	"github.com/relayplan/relayplan/formats/internal/sheet"
	"github.com/relayplan/relayplan/model"
)

// File is one that Detect recognises, or a ZIP archive of such files.
type File struct {
	// Context, if not nil, replaces the default limit on time.
	Context context.Context
	// Name is the path, beside which a Shapefile has its other files.
	Name string
	Data []byte
	// Encoding, if not empty, is that of a Shapefile's attributes.
	Encoding string
}

// ReadPoints builds a scenario from the layer with the given name or number. If
// that is empty, only one layer may hold points. Positions are converted to
// WGS 84, unless the options choose a column for x.
func ReadPoints(f File, name string, opt sheet.Options) (*sheet.Result, error) {
	return f.with(func(r *runner, all []layer) (*sheet.Result, error) {
		l, warnings, err := pointLayer(all, name)
		if err != nil {
			return nil, err
		}
		c, err := r.features(l, opt.Columns["x"] == "", f.Encoding)
		if err != nil {
			return nil, err
		}
		c.Warnings = append(warnings, c.Warnings...)
		res, err := c.Scenario(opt)
		if err != nil {
			return nil, fmt.Errorf("layer %.60q: %w", l.name, err)
		}
		if len(all) > 1 {
			res.Note = fmt.Sprintf("layer %.60q, %s", l.name, res.Note)
		}
		return res, nil
	})
}

func pointLayer(all []layer, name string) (l layer, warnings []string, err error) {
	if name != "" {
		i, err := choice.Named("layer", namesOf(all), name)
		return all[i], nil, err
	}
	best, others := holding(all, points)
	if len(best) > 1 {
		return l, nil, choice.Ask("layer", namesOf(best))
	}
	return best[0], choice.Unread("layer", namesOf(others)), nil
}

// ReadAreas returns a scenario that holds the polygons of every layer of
// polygons. For a planar field, their coordinates are taken as they are stored.
// Take makes areas of each layer's shapes.
func ReadAreas(f File, field *model.Scenario, take func(*shapes.Collection) (*sheet.Result, error)) (*sheet.Result, error) {
	return f.with(func(r *runner, all []layer) (*sheet.Result, error) {
		best, others := holding(all, polygons)
		sum := &sheet.Result{Scenario: &model.Scenario{}}
		for i, l := range best {
			res, err := r.areas(l, field, take)
			if err != nil {
				return nil, fmt.Errorf("layer %.60q: %w", l.name, err)
			}
			if i > 0 && res.Scenario.Geographic != sum.Scenario.Geographic {
				return nil, &model.InputError{Cause: fmt.Sprintf("of the layers %.60q and %.60q, one is in degrees and one in x and y; export the one that you need", best[0].name, l.name)}
			}
			sum.Scenario.Geographic = res.Scenario.Geographic
			sum.Scenario.KeepOut = append(sum.Scenario.KeepOut, res.Scenario.KeepOut...)
			sum.Scenario.Obstacles = append(sum.Scenario.Obstacles, res.Scenario.Obstacles...)
			sum.Warnings = append(sum.Warnings, res.Warnings...)
		}
		if len(best) > 1 {
			effect := "keep relays out"
			if sum.Scenario.KeepOut == nil {
				effect = "block links"
			}
			sum.Warnings = append(sum.Warnings, fmt.Sprintf("the layers %s all %s; to use only one, export it to a file of its own", choice.Quoted(namesOf(best)), effect))
		}
		if len(others) > 0 {
			sum.Warnings = append(sum.Warnings, "layers that are not of polygons were not read: "+choice.Quoted(namesOf(others)))
		}
		return sum, nil
	})
}

func (r *runner) areas(l layer, field *model.Scenario, take func(*shapes.Collection) (*sheet.Result, error)) (*sheet.Result, error) {
	c, err := r.features(l, field.Geographic, "")
	if err != nil {
		return nil, err
	}
	if !field.Geographic && c.Planar {
		c.Warnings = append(c.Warnings, "the sensors have x and y, so the areas' coordinates were not converted; both must be in the same system")
	}
	return take(c)
}

// holding parts the layers into those likeliest to hold the wanted shapes, and the rest.
func holding(all []layer, wanted geometry) (best, others []layer) {
	for _, g := range []geometry{wanted, anyShapes} {
		best = slices.DeleteFunc(slices.Clone(all), func(l layer) bool { return l.geometry != g })
		if len(best) > 0 {
			return best, slices.DeleteFunc(slices.Clone(all), func(l layer) bool { return l.geometry == g })
		}
	}
	return all, nil
}

func namesOf(layers []layer) []string {
	var names []string
	for _, l := range layers {
		names = append(names, l.name)
	}
	return names
}

// with copies the file to a temporary folder, and calls read with its layers, of which there is at least one.
func (f File) with(read func(*runner, []layer) (*sheet.Result, error)) (*sheet.Result, error) {
	datasets, err := f.datasets()
	if err != nil {
		return nil, err
	}
	r := &runner{ctx: f.Context, room: maxBytes}
	if r.ctx == nil {
		ctx, stop := context.WithTimeout(context.Background(), defaultTime)
		defer stop()
		r.ctx = ctx
	}
	r.folder, err = os.MkdirTemp("", "relayplan-")
	if err != nil {
		return nil, fmt.Errorf("making a folder for GDAL: %w", err)
	}
	defer os.RemoveAll(r.folder)
	var all []layer
	for i, d := range datasets {
		r.program, err = findProgram(d.driver)
		if err != nil {
			return nil, err
		}
		file, err := d.write(r.folder, i)
		if err != nil {
			return nil, err
		}
		layers, err := r.layers(d, file, f.Encoding)
		if err != nil {
			return nil, err
		}
		all = append(all, layers...)
	}
	switch {
	case len(all) == 0:
		return nil, &model.InputError{Cause: "the file has no layer of points or other shapes"}
	case len(all) > maxLayers:
		return nil, tooManyLayers(len(all))
	}
	return read(r, all)
}
