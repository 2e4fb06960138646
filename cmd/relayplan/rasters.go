package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/relayplan/relayplan/formats/relayjson"
	"github.com/relayplan/relayplan/internal/terrain"
	"github.com/relayplan/relayplan/model"
)

// In memory, a raster's path is relative to the working folder. In a file, it is relative to that file.

// rastersOf names files with their checksums, each once.
func rastersOf(paths []string) (rasters []model.Raster, err error) {
	for _, path := range paths {
		sum, err := terrain.Checksum(path)
		if err != nil {
			return nil, &model.InputError{Place: "--terrain", Cause: err.Error()}
		}
		if !slices.ContainsFunc(rasters, func(r model.Raster) bool { return r.SHA256 == sum && filepath.Base(r.Path) == filepath.Base(path) }) {
			rasters = append(rasters, model.Raster{Path: path, SHA256: sum})
		}
	}
	return rasters, nil
}

// registerTerrainHint adds --terrain to a command that reads a saved file.
func registerTerrainHint(cmd *cobra.Command, paths *[]string) {
	cmd.Flags().StringArrayVar(paths, "terrain", nil, "the `FILE` where a raster that was planned on now is; repeatable")
}

// readPlan reads a saved plan, and finds its rasters.
func readPlan(cmd *cobra.Command, path string, hints []string) (*model.Plan, error) {
	return parseInput(cmd, path, func(r io.Reader) (*model.Plan, error) {
		plan, err := relayjson.ReadPlan(r)
		if err != nil {
			return nil, err
		}
		return plan, findRasters(plan.Scenario, path, hints)
	})
}

// findRasters sets the path of each raster of a scenario that was read from file.
// Hints are files to try first. The checksum, if there is one, decides.
func findRasters(s *model.Scenario, file string, hints []string) error {
	var rasters []model.Raster
	if s.Propagation != nil {
		rasters = s.Propagation.Terrain
	}
	given, err := rastersOf(hints)
	if err != nil {
		return err
	}
	for _, hint := range given {
		if err := placeHint(rasters, hint); err != nil {
			return err
		}
	}
	for i := range rasters {
		if !slices.Contains(given, rasters[i]) {
			rasters[i], err = findRaster(rasters[i], filepath.Dir(file))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// placeHint puts a file in the place of the raster that it is.
func placeHint(rasters []model.Raster, hint model.Raster) error {
	sameName := func(r model.Raster) bool { return filepath.Base(r.Path) == filepath.Base(hint.Path) }
	for _, is := range []func(model.Raster) bool{
		func(r model.Raster) bool { return strings.EqualFold(r.SHA256, hint.SHA256) && sameName(r) },
		func(r model.Raster) bool { return strings.EqualFold(r.SHA256, hint.SHA256) },
		func(r model.Raster) bool { return r.SHA256 == "" && (len(rasters) == 1 || sameName(r)) },
	} {
		if i := slices.IndexFunc(rasters, is); i >= 0 {
			rasters[i] = hint
			return nil
		}
	}
	if len(rasters) == 0 {
		return &model.InputError{Place: "--terrain", Cause: "no terrain was planned on; to plan on it, give it to 'relayplan plan'"}
	}
	return &model.InputError{Place: "--terrain", Cause: hint.Path + " is not a raster that was planned on: its SHA-256 checksum differs"}
}

// findRaster looks for a raster that a file in dir names.
func findRaster(r model.Raster, dir string) (model.Raster, error) {
	places := rasterPlaces(r, dir)
	changed := ""
	for _, path := range places {
		if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
			continue
		}
		sum, err := terrain.Checksum(path)
		if err != nil {
			return r, &model.InputError{Place: "terrain", Cause: err.Error()}
		}
		if r.SHA256 == "" || strings.EqualFold(r.SHA256, sum) {
			return model.Raster{Path: path, SHA256: sum}, nil
		}
		changed = path
	}
	cause := fmt.Sprintf("the raster %s is missing", places[0])
	if changed != "" {
		cause = changed + " is not the raster that was planned on: its SHA-256 checksum differs"
	}
	return r, &model.InputError{Place: "terrain", Cause: cause + "; say where it now is with --terrain FILE"}
}

// rasterPlaces lists where a raster may be, the place that its path names first. Only a raster
// with a checksum is looked for elsewhere: under the same last folders, near dir or the working folder.
func rasterPlaces(r model.Raster, dir string) []string {
	path := filepath.FromSlash(r.Path)
	places := []string{path}
	if !filepath.IsAbs(path) {
		places[0] = filepath.Join(dir, path)
		// Under a symbolic link, ".." leads elsewhere.
		if linked := filepath.Join(realPath(dir), path); realPath(linked) != realPath(places[0]) {
			places = append(places, linked)
		}
	}
	if r.SHA256 == "" {
		return places
	}
	parts := strings.FieldsFunc(r.Path, func(c rune) bool { return c == '/' || c == '\\' })
	for _, near := range []string{dir, filepath.Join(dir, ".."), "."} {
		for i := range parts {
			places = append(places, filepath.Join(near, filepath.Join(parts[i:]...)))
		}
	}
	return places
}

// realPath is the absolute path without symbolic links, as far as that can be found.
func realPath(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	return path
}

// savedAs returns s with its rasters' paths as a file should hold them. They are absolute
// for standard output, since nothing says where that goes.
func savedAs(s *model.Scenario, file string) *model.Scenario {
	if s.Propagation == nil || len(s.Propagation.Terrain) == 0 {
		return s
	}
	saved := *s
	saved.Propagation = new(*s.Propagation)
	saved.Propagation.Terrain = slices.Clone(s.Propagation.Terrain)
	for i, r := range s.Propagation.Terrain {
		path := filepath.Join(realPath(filepath.Dir(r.Path)), filepath.Base(r.Path))
		relative, err := filepath.Rel(realPath(filepath.Dir(file)), path)
		if err == nil && file != stdinPath {
			path = relative
		}
		saved.Propagation.Terrain[i].Path = filepath.ToSlash(path)
	}
	return &saved
}

// planSavedAs is savedAs for a plan.
func planSavedAs(p *model.Plan, file string) *model.Plan {
	saved := *p
	saved.Scenario = savedAs(p.Scenario, file)
	return &saved
}
