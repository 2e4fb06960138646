package terrain

import (
	"math"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/propagation"
)

// Sample is one point of a link's cross-section. All figures are metres.
type Sample struct {
	Distance float64
	// Ground is an altitude. Cover and the Earth's Bulge stand on top of it.
	Ground, Cover, Bulge float64
	// Ray is the altitude of the straight line between the antennas, and Fresnel the radius
	// of the first Fresnel zone round it.
	Ray, Fresnel float64
}

// GroundAt is the ground's altitude, if a raster gives one there.
func (l *Land) GroundAt(at geom.Point) (altitude float64, known bool) {
	if l.Grid == nil {
		return 0, false
	}
	altitude, err := l.Grid.Height(at)
	return altitude, err == nil
}

// Section samples the path between two antennas, from a to b, as its loss does. It is nil
// without a Model, across a void, and for antennas that touch.
func (r *Rule) Section(a geom.Point, heightA float64, b geom.Point, heightB float64) []Sample {
	from, errFrom := r.Locate(a)
	to, errTo := r.Locate(b)
	var p propagation.Profile
	if r.Model == nil || errFrom != nil || errTo != nil || r.Length(&from, &to) < Touching || !r.Profile(&from, &to, &p) {
		return nil
	}
	samples := make([]Sample, len(p.Ground))
	length := p.Distance[len(samples)-1]
	for i, x := range p.Distance {
		samples[i] = Sample{
			Distance: 1000 * x,
			Ground:   p.Ground[i],
			Bulge:    r.Model.Bulge(x, length),
			Ray:      ((from.Ground+heightA)*(length-x) + (to.Ground+heightB)*x) / length,
			Fresnel:  r.Model.Fresnel(x, length),
		}
		if len(p.Cover) > 0 {
			samples[i].Cover = p.Cover[i]
		}
	}
	return samples
}

// Clearance is the least share of the Fresnel radius by which the ray clears a section.
// From zero up there is a line of sight.
func Clearance(section []Sample) float64 {
	least := math.Inf(1)
	for _, s := range section {
		if s.Fresnel > 0 {
			least = min(least, (s.Ray-s.Ground-s.Cover-s.Bulge)/s.Fresnel)
		}
	}
	return least
}
