package geodesy

import "github.com/relayplan/relayplan/internal/geom"

// Cartesian gives the Earth-centred coordinates, in metres, of a longitude and latitude.
func Cartesian(ground geom.Point) [3]float64 {
	v := cartesian(ground)
	return [3]float64{v.X, v.Y, v.Z}
}
