//go:build thirdparty

package terrain_test

import (
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/raster"
	"github.com/relayplan/relayplan/internal/terrain"
	"github.com/relayplan/relayplan/internal/testkit"
)

func readLand(b *testing.B, path string) terrain.Land {
	grid, err := raster.Read(b.Context(), []string{path}, raster.Window{Degrees: true})
	if err != nil {
		b.Fatal(err)
	}
	return terrain.Land{Geographic: true, Grid: grid}
}

func readPositions(b *testing.B, name string) (points []geom.Point) {
	text, err := os.ReadFile(testkit.ThirdParty(b, name))
	if err != nil {
		b.Fatal(err)
	}
	for _, row := range strings.Fields(string(text))[1:] {
		var p geom.Point
		_, position, _ := strings.Cut(row, ",")
		if _, err := fmt.Sscanf(position, "%g,%g", &p.Y, &p.X); err != nil {
			b.Fatal(err)
		}
		points = append(points, p)
	}
	return points
}

func BenchmarkThirdPartyBigButteLinks(b *testing.B) {
	land := readLand(b, testkit.ThirdParty(b, "terrain/big_butte_dem.tif"))
	sites := readPositions(b, "terrain/big_butte_sites.csv")
	nodes := nodesAt(b, &land, sites, readPositions(b, "terrain/big_butte_sensors.csv"))
	b.Run("868MHz", func(b *testing.B) { benchmarkLinks(b, newRule(land, 0.868, 118), nodes, len(sites), 1) })
	b.Run("2440MHz", func(b *testing.B) { benchmarkLinks(b, newRule(land, 2.44, 108), nodes, len(sites), 1) })
}

// BenchmarkThirdPartyTileLinks interpolates a 3" SRTM tile to 1", and links 3,000 candidates and
// 1,000 sensors. The plain evaluation takes every 97th node, and its time is scaled up.
func BenchmarkThirdPartyTileLinks(b *testing.B) {
	coarse := readLand(b, testkit.ThirdParty(b, "rasters/N44W072.hgt")).Grid
	var cells []byte
	for i := range 3601 * 3601 {
		z := coarse.At(float64(i%3601)/3, float64(i/3601)/3)
		if math.IsNaN(z) {
			z = math.MinInt16
		}
		cells = binary.BigEndian.AppendUint16(cells, uint16(int16(z)))
	}
	path := filepath.Join(b.TempDir(), "N44W072.hgt")
	if err := os.WriteFile(path, cells, 0o600); err != nil {
		b.Fatal(err)
	}
	land := readLand(b, path)
	nodes := scatter(b, &land, 3000, 1000)
	for _, budget := range []float64{130, 150} {
		b.Run(fmt.Sprint(budget, "dB"), func(b *testing.B) { benchmarkLinks(b, newRule(land, 0.868, budget), nodes, 3000, 97) })
	}
}
