package terrain_test

import (
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/raster"
	"github.com/relayplan/relayplan/internal/terrain"
	"github.com/relayplan/relayplan/internal/testkit"
)

func writeRaster(t testing.TB, path string, cols, rows int, ground func(x, y float64) float64) {
	t.Helper()
	if err := os.WriteFile(path, raster.ASCII(1000, 1000, 30, cols, rows, ground), 0o600); err != nil {
		t.Fatal(err)
	}
}

// hills is a raster of 30 m cells with a few voids, rough enough that single cells block paths.
func hills(t testing.TB, cols, rows int, relief float64) terrain.Land {
	r := rand.New(rand.NewPCG(5, uint64(relief)))
	path := filepath.Join(t.TempDir(), "hills.asc")
	writeRaster(t, path, cols, rows, func(x, y float64) float64 {
		if r.IntN(20_000) == 0 {
			return math.NaN()
		}
		return math.Round(1000 + relief*(math.Sin(x/1700)*math.Cos(y/900)+0.3*math.Sin((x+2*y)/450)+0.3*math.Pow(r.Float64(), 200)))
	})
	grid, err := raster.Read(t.Context(), []string{path}, raster.Window{})
	if err != nil {
		t.Fatal(err)
	}
	return terrain.Land{Grid: grid}
}

func TestLinkerFindsTheLinksOfEveryPair(t *testing.T) {
	for _, relief := range []float64{8, 250} {
		land := hills(t, 900, 70, relief)
		nodes := scatter(t, &land, 20+testkit.Scaled(60), 20)
		for i := range nodes {
			nodes[i].Height += float64(i % 3 * 20)
		}
		for ghz, budget := range map[float64]float64{0.169: 105, 0.868: 140, 2.44: 122} {
			_, _, arcs := compareLinks(t, newRule(land, ghz, budget), nodes, len(nodes)-20, 1)
			if all := len(nodes) * (len(nodes) - 20); arcs < all/20 || arcs > all*19/20 {
				t.Errorf("relief %g, %g GHz: %d of %d pairs link, which tests little", relief, ghz, arcs, all)
			}
		}
	}
}

func BenchmarkLinks(b *testing.B) {
	land := hills(b, 600, 600, 250)
	benchmarkLinks(b, newRule(land, 0.868, 118), scatter(b, &land, 1000, 50), 1000, 1)
}

func TestCacheLoadsOnceAndNoticesAChange(t *testing.T) {
	path := filepath.Join(t.TempDir(), "ground.asc")
	load := func() *raster.Grid {
		sum, err := terrain.Checksum(path)
		if err != nil {
			t.Fatal(err)
		}
		grid, err := terrain.Load([]string{path}, []string{sum}, raster.Window{Points: []geom.Point{{X: 1050, Y: 1050}}})
		if err != nil {
			t.Fatal(err)
		}
		return grid
	}
	// The last two have one size and, on a coarse clock, one time.
	for i, age := range []time.Duration{time.Hour, time.Minute, 0, 0} {
		height := float64(100 + i)
		writeRaster(t, path, 4, 4, func(_, _ float64) float64 { return height })
		written := time.Now().Add(-age)
		if err := os.Chtimes(path, written, written); err != nil {
			t.Fatal(err)
		}
		first, second := load(), load()
		if first != second || first.At(1, 1) != height {
			t.Errorf("version %d: one grid is %v, and its height %g", i, first == second, first.At(1, 1))
		}
	}
}
