package terrain

import (
	"context"
	"os"
	"slices"
	"sync"
	"time"

	"github.com/relayplan/relayplan/internal/raster"
)

const (
	// The cache holds its latest grid, and earlier ones within these limits.
	mostGrids, mostCachedCells = 8, 64_000_000
	mostChecksums              = 1024
	// clockStep is the coarsest resolution of a file system's times.
	clockStep = 2 * time.Second
)

// cache keeps rasters between calls, since every Resolve and Check asks for them.
var cache struct {
	sync.Mutex
	checksums map[string]checksum
	grids     []loaded // the most recently used first
}

type checksum struct {
	sum  string
	file os.FileInfo
}

type loaded struct {
	paths, sums []string
	window      raster.Window
	grid        *raster.Grid
}

// Checksum returns a file's SHA-256, and reads it again only if it may have changed.
func Checksum(path string) (string, error) {
	cache.Lock()
	defer cache.Unlock()
	file, statErr := os.Stat(path)
	old, known := cache.checksums[path]
	if known && statErr == nil && os.SameFile(file, old.file) && file.Size() == old.file.Size() && file.ModTime().Equal(old.file.ModTime()) {
		return old.sum, nil
	}
	// A file that was written just now could be written again and keep its time.
	settled := statErr == nil && time.Since(file.ModTime()).Abs() > clockStep
	sum, err := raster.SHA256(context.Background(), path)
	if cache.checksums == nil || len(cache.checksums) >= mostChecksums {
		cache.checksums = map[string]checksum{}
	}
	if err == nil && settled {
		cache.checksums[path] = checksum{sum, file}
	}
	return sum, err
}

// Load is raster.Read for files with known checksums, through the cache. It narrows the
// window's margin where that is too much to read.
func Load(paths, sums []string, w raster.Window) (*raster.Grid, error) {
	cache.Lock()
	defer cache.Unlock()
	entry := loaded{paths: paths, sums: sums, window: w}
	if k := slices.IndexFunc(cache.grids, entry.same); k >= 0 {
		entry = cache.grids[k]
		cache.grids = slices.Delete(cache.grids, k, k+1)
	}
	var err error
	for _, share := range []float64{1, 0.2, 0} {
		if entry.grid == nil {
			w.Margin = share * entry.window.Margin
			entry.grid, err = raster.Read(context.Background(), paths, w)
		}
	}
	if err != nil {
		return nil, err
	}
	cache.grids = slices.Insert(cache.grids, 0, entry)
	cells := 0
	for k, held := range cache.grids {
		cells += len(held.grid.Heights)
		if k == mostGrids || k > 0 && cells > mostCachedCells {
			cache.grids = slices.Delete(cache.grids, k, len(cache.grids))
			break
		}
	}
	return entry.grid, nil
}

func (a loaded) same(b loaded) bool {
	return slices.Equal(a.paths, b.paths) && slices.Equal(a.sums, b.sums) && a.window.Degrees == b.window.Degrees &&
		a.window.Margin == b.window.Margin && slices.Equal(a.window.Points, b.window.Points)
}
