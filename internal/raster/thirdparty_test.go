//go:build thirdparty

package raster_test

import (
	"path/filepath"
	"testing"

	"github.com/relayplan/relayplan/internal/raster"
	"github.com/relayplan/relayplan/internal/testkit"
)

func TestThirdPartyEveryCellIsAsGDALReadsIt(t *testing.T) {
	paths, err := filepath.Glob(filepath.Join(testkit.ThirdParty(t, "rasters"), "*"))
	if err != nil || len(paths) < 8 {
		t.Fatalf("found %q: %v", paths, err)
	}
	terrain := testkit.ThirdParty(t, "terrain")
	for _, pattern := range []string{"*.tif", "*.asc"} {
		more, err := filepath.Glob(filepath.Join(terrain, pattern))
		if err != nil || len(more) == 0 {
			t.Fatalf("no %s in %s: %v", pattern, terrain, err)
		}
		paths = append(paths, more...)
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			g, err := raster.Read(t.Context(), []string{path}, raster.Window{})
			if err != nil {
				g = read(t, raster.Window{Degrees: true}, path)
			}
			sameGrid(t, g, asGDALReads(t, path))
			if len(g.Warnings) > 0 {
				t.Errorf("warnings: %q", g.Warnings)
			}
		})
	}
}
