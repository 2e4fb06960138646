package geodesy

import (
	"math"
	"testing"

	"github.com/relayplan/relayplan/internal/geom"
)

// The eastings and northings are PROJ's, as in
// echo 9 48 | gdaltransform -s_srs EPSG:4326 -t_srs EPSG:32632.
func TestTransverseMercatorAgreesWithPROJ(t *testing.T) {
	british := TransverseMercator{
		SemiMajor: 6377563.396, Flattening: 1 / 299.3249646, Scale: 0.9996012717,
		Origin: geom.Point{X: -2, Y: 49}, FalseOrigin: geom.Point{X: 400e3, Y: -100e3},
	}
	for _, c := range []struct {
		grid                  TransverseMercator
		lon, lat, east, north float64
	}{
		{UTM(32, false), 9, 48, 500000, 5316300.2244515},
		{UTM(32, false), 11.999, 47.99, 723744.594127631, 5319541.58528091},
		{UTM(32, false), 14.5, 83.5, 569407.845389685, 9275588.40329664},
		{UTM(32, false), 3, 0, -168881.688527472, 0},
		{UTM(32, false), 39, 20, 3752818.0405103, 2523089.68807232},
		{UTM(56, true), 151.2, -33.87, 333510.650080743, 6250800.24118355},
		{UTM(19, true), -70.6, -79.5, 467453.241289177, 1173774.10720708},
		{UTM(1, true), 179.9, -16.5, 169027.145535349, 8173211.34548443},
		{british, 1.7, 52.6, 650527.370980686, 306715.093246512},
	} {
		if p := c.grid.Forward(geom.Point{X: c.lon, Y: c.lat}); !(math.Hypot(p.X-c.east, p.Y-c.north) < 1e-3) {
			t.Errorf("%v, %v maps to %v, want %v, %v", c.lon, c.lat, p, c.east, c.north)
		}
		// 9e-9 degrees are at most a millimetre.
		if p := c.grid.Inverse(geom.Point{X: c.east, Y: c.north}); !(math.Hypot(p.X-c.lon, p.Y-c.lat) < 9e-9) {
			t.Errorf("%v, %v maps back to %v, want %v, %v", c.east, c.north, p, c.lon, c.lat)
		}
	}
}
