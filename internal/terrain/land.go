// Package terrain decides who links with whom, where that takes more than a distance: over
// a raster of ground heights, past obstacles, and by measurement.
//
// Rule.Judge is the plain evaluation of one link, which the checker uses. A Linker finds the
// same links among many antennas quickly. Positions are in the scenario's own coordinates.
package terrain

import (
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/geodesy"
	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/propagation"
	"github.com/relayplan/relayplan/internal/raster"
)

const (
	// Touching is the distance in metres under which devices link whatever the loss.
	Touching = 1.0
	// leastSteps is the fewest steps of a path over a raster.
	leastSteps = 4
	// Flat ground is sampled in flatSteps steps. With cover they are coverStep metres long, up to mostFlatSteps.
	flatSteps, coverStep, mostFlatSteps = 100, 10, 4000
	earthRadius                         = 6371e3
)

// Land is the ground and what stands on it. It never changes, and may be used concurrently.
type Land struct {
	// Geographic says that positions are longitudes and latitudes.
	Geographic bool
	// Grid has the ground's heights. It is nil for flat ground.
	Grid *raster.Grid
	// Obstacles is nil if there are none.
	Obstacles *Obstacles
}

// Spot is a position, with what a path from it needs.
type Spot struct {
	At geom.Point
	// Ground is the height of the ground. It is NaN off the raster and on a void.
	Ground float64

	cell  geom.Point
	space [3]float64 // Cartesian coordinates
	inner bool       // whether it lies between the centres of the raster's outer cells
}

// Locate finds the ground at a position. Its error is raster.ErrOff or raster.ErrVoid.
func (l *Land) Locate(at geom.Point) (Spot, error) {
	s := Spot{At: at, space: [3]float64{at.X, at.Y}}
	if l.Geographic {
		s.space = geodesy.Cartesian(at)
	}
	if l.Grid == nil {
		return s, nil
	}
	s.cell = l.Grid.ToCell(at)
	s.inner = l.inner(s.cell)
	var err error
	s.Ground, err = l.Grid.Height(at)
	if err != nil {
		s.Ground = math.NaN()
	}
	return s, err
}

// Length is that of a path in metres. On the ellipsoid it is the arc over the chord, which is
// within a millimetre of the geodesic up to 40 km.
func (l *Land) Length(a, b *Spot) float64 {
	dx, dy, dz := a.space[0]-b.space[0], a.space[1]-b.space[1], a.space[2]-b.space[2]
	squared := dx*dx + dy*dy + dz*dz
	if l.Geographic {
		return math.Sqrt(squared) * (1 + squared*(1/(24*earthRadius*earthRadius)))
	}
	return math.Sqrt(squared) * l.Unit()
}

// Unit is the number of metres in one of the scenario's lengths.
func (l *Land) Unit() float64 {
	if l.Grid == nil {
		return 1
	}
	return l.Grid.Unit
}

// Spans reports whether a position lies between the centres of the grid's outer cells, where
// a wider window would give the same height.
func (l *Land) Spans(at geom.Point) bool { return l.inner(l.Grid.ToCell(at)) }

func (l *Land) inner(cell geom.Point) bool {
	const rounding = 1e-6
	return cell.X > 0 && cell.Y > 0 && cell.X < float64(l.Grid.Cols-1)-rounding && cell.Y < float64(l.Grid.Rows-1)-rounding
}

// Surroundings is how far beyond a field of some radius a relay is sought, in metres.
func Surroundings(radius float64) float64 { return max(5000, radius/2) }

// steps is the number of equal steps in which a path is sampled.
func (l *Land) steps(length float64) int {
	switch {
	case l.Grid != nil:
		return max(leastSteps, int(math.Ceil(length/l.Grid.CellSize())))
	case l.Obstacles.hasCover():
		return int(max(flatSteps, min(mostFlatSteps, math.Ceil(length/coverStep))))
	}
	return flatSteps
}

// groundAt is the height at step i of n along a path, which is straight in the raster.
func (l *Land) groundAt(a, b *Spot, i, n int) float64 {
	switch {
	case i == 0 || l.Grid == nil:
		return a.Ground
	case i == n:
		return b.Ground
	}
	at := a.cell.Add(b.cell.Sub(a.cell).Scale(float64(i) / float64(n)))
	return l.Grid.At(at.X, at.Y)
}

// Profile samples a path into p, whose slices it reuses. It reports false if the path meets a void.
func (l *Land) Profile(a, b *Spot, p *propagation.Profile) bool {
	if math.IsNaN(a.Ground + b.Ground) {
		return false
	}
	length := l.Length(a, b)
	n := l.steps(length)
	p.Distance = slices.Grow(p.Distance[:0], n+1)[:n+1]
	p.Ground = slices.Grow(p.Ground[:0], n+1)[:n+1]
	for i := range p.Ground {
		p.Distance[i] = length / 1000 * float64(i) / float64(n)
		p.Ground[i] = l.groundAt(a, b, i, n)
		if math.IsNaN(p.Ground[i]) {
			return false
		}
	}
	p.Cover = l.Obstacles.cover(p.Cover[:0], a.At, b.At, length, n)
	return true
}

// before orders the ends of a path, so that both directions give the same bits.
func before(a, b geom.Point) bool { return a.X < b.X || a.X == b.X && a.Y <= b.Y }
