package gis

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/relayplan/relayplan/model"
)

// Path gives the lines that draw the short way between two longitudes and
// latitudes: two if it crosses the date line, or else one. Maps join points by
// lines that are straight in degrees, so a hop that spans many meridians, as
// near a pole, gets points in between.
func Path(from, to model.Point) [][]model.Point {
	var (
		lines [][]model.Point
		line  = []model.Point{from}
	)
	for _, p := range bisect(nil, from, to, 0) {
		last := line[len(line)-1]
		if math.Abs(p.X-last.X) <= 180 {
			line = append(line, p)
			continue
		}
		edge := math.Copysign(180, last.X)
		switch {
		case p.X == -edge:
			line = append(line, model.Point{X: edge, Y: p.Y})
		case last.X == edge && len(line) == 1:
			line = []model.Point{{X: -edge, Y: last.Y}, p}
		default:
			y := last.Y + (p.Y-last.Y)*(edge-last.X)/(p.X+2*edge-last.X)
			lines = append(lines, append(line, model.Point{X: edge, Y: y}))
			line = []model.Point{{X: -edge, Y: y}, p}
		}
	}
	return append(lines, line)
}

// bisect appends points of the great circle after p, up to q.
func bisect(points []model.Point, p, q model.Point, depth int) []model.Point {
	const (
		widest = 1 // degrees of longitude
		// A hop over the pole itself never gets narrow.
		deepest = 12
	)
	if depth == deepest || math.Abs(math.Remainder(q.X-p.X, 360)) <= widest {
		return append(points, q)
	}
	v := r3.Add(direction(p), direction(q))
	middle := model.Point{X: math.Atan2(v.Y, v.X) / math.Pi * 180, Y: math.Atan2(v.Z, math.Hypot(v.X, v.Y)) / math.Pi * 180}
	return bisect(bisect(points, p, middle, depth+1), middle, q, depth+1)
}

func direction(p model.Point) r3.Vec {
	sinLon, cosLon := math.Sincos(p.X / 180 * math.Pi)
	sinLat, cosLat := math.Sincos(p.Y / 180 * math.Pi)
	return r3.Vec{X: cosLat * cosLon, Y: cosLat * sinLon, Z: sinLat}
}
