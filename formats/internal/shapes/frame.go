package shapes

import (
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/relayplan/relayplan/formats/internal/sheet"
	"github.com/relayplan/relayplan/model"
)

// extremes returns the corners of each feature's bounding box, but for a placeholder at 0,0.
func (c *Collection) extremes() []model.Point {
	var points []model.Point
	for _, f := range c.Features {
		if f.Geometry == nil {
			continue
		}
		b := f.Geometry.Bound()
		if !b.IsEmpty() && b != (orb.Bound{}) {
			points = append(points, model.Point{X: b.Min.X(), Y: b.Min.Y()}, model.Point{X: b.Max.X(), Y: b.Max.Y()})
		}
	}
	return points
}

// MayBeDegrees reports whether any feature's coordinates are small enough for
// degrees, in either order.
func (c *Collection) MayBeDegrees() bool {
	return slices.ContainsFunc(c.extremes(), func(p model.Point) bool { return p.X >= -180 && p.X <= 360 && math.Abs(p.Y) <= 180 })
}

// LooksLikeDegrees reports whether the coordinates are likelier degrees than
// lengths: they fit the globe, and either lie close together away from the
// origin with many decimals, or have fractions and span less than one unit.
func (c *Collection) LooksLikeDegrees() bool {
	points := c.extremes()
	if sheet.LooksLikeDegrees(len(points), func(i int) model.Point { return points[i] }) {
		return true
	}
	b := bound(points)
	hasFraction := slices.ContainsFunc(points, func(p model.Point) bool { return p.X != math.Trunc(p.X) || p.Y != math.Trunc(p.Y) })
	inUnitSquare := b.Min.X() >= 0 && b.Min.Y() >= 0 && b.Max.X() <= 1 && b.Max.Y() <= 1
	return hasFraction && !inUnitSquare && max(b.Right()-b.Left(), b.Top()-b.Bottom()) < 1 && !slices.ContainsFunc(points, beyondDegrees)
}
