// Package propagation gives the median path loss between isotropic antennas: free space plus
// the delta-Bullington diffraction of Recommendation ITU-R P.1812.
//
// As in the Recommendation, distances are in kilometres, heights in metres and frequencies in gigahertz.
package propagation

import "math"

// Model is a frequency and the surroundings that diffraction depends on.
type Model struct {
	GHz float64
	// Radius is the effective radius of the Earth.
	Radius float64
	// Horizontal is the polarisation, and Sea the share of the path that lies over sea.
	Horizontal bool
	Sea        float64
}

// Standard is the model for vertical antennas over land, in an atmosphere whose
// refractivity falls by 45 N-units in the first kilometre.
func Standard(ghz float64) Model { return Model{GHz: ghz, Radius: EffectiveRadius(45)} }

// EffectiveRadius is the Earth's, for a lapse rate of refractivity in N-units a kilometre.
func EffectiveRadius(lapse float64) float64 { return 6371 * 157 / (157 - lapse) }

// Profile is the ground under a path, at three or more points.
type Profile struct {
	// Distance rises from zero to the path's length.
	Distance, Ground []float64
	// Cover is the height of buildings or trees above the ground. It may be empty.
	Cover []float64
}

// Wavelength is in metres. The reference values need this rounded speed of light.
func (m Model) Wavelength() float64 { return 0.2998 / m.GHz }

// Bulge is how far the Earth rises above the chord of a path, at distance x along it.
func (m Model) Bulge(x, length float64) float64 { return 500 * x * (length - x) / m.Radius }

// Fresnel is the radius in metres of the first Fresnel zone, at distance x along a path.
func (m Model) Fresnel(x, length float64) float64 {
	return math.Sqrt(1000 * m.Wavelength() * x * (length - x) / length)
}

// FreeSpace is the loss in dB over a path whose ends differ in altitude by rise.
func (m Model) FreeSpace(length, rise float64) float64 {
	return 92.4 + 10*math.Log10(m.GHz*m.GHz*(length*length+rise*rise/1e6))
}

// FreeSpaceRange is the length at which free space alone takes a budget. No path is longer
// and within the budget, since diffraction only adds loss.
func (m Model) FreeSpaceRange(budget float64) float64 {
	return math.Pow(10, (budget-92.4)/20) / m.GHz
}

// Loss is that in dB between antennas at positive heights above the ends of a profile.
func (m Model) Loss(p Profile, heightA, heightB float64) float64 {
	n := len(p.Distance) - 1
	rise := p.Ground[0] + heightA - p.Ground[n] - heightB
	return m.FreeSpace(p.Distance[n], rise) + m.Diffraction(p, heightA, heightB)
}

// Diffraction is the part of Loss beyond free space. It is never negative.
func (m Model) Diffraction(p Profile, heightA, heightB float64) float64 {
	n := len(p.Distance) - 1
	a := p.Ground[0] + heightA
	b := p.Ground[n] + heightB
	overA, overB := effectiveHeights(p, a, b)
	smooth := m.bullington(Profile{Distance: p.Distance}, overA, overB)
	return m.bullington(p, a, b) + max(0, m.Sphere(p.Distance[n], overA, overB)-smooth)
}

// bullington is the loss of one knife edge that stands for the profile, between altitudes a
// and b. A profile without Ground lies at sea level.
func (m Model) bullington(p Profile, a, b float64) float64 {
	n := len(p.Distance) - 1
	length := p.Distance[n]
	fromA, fromB, nearest := math.Inf(-1), math.Inf(-1), math.Inf(-1)
	for i := 1; i < n; i++ {
		x := p.Distance[i]
		above := m.Bulge(x, length) - (a*(length-x)+b*x)/length
		if len(p.Ground) > 0 {
			above += p.Ground[i]
		}
		if len(p.Cover) > 0 {
			above += p.Cover[i]
		}
		if above > 0 {
			fromA = max(fromA, above/x)
			fromB = max(fromB, above/(length-x))
		} else {
			nearest = max(nearest, above/math.Sqrt(x*(length-x)))
		}
	}
	if fromA > 0 {
		nearest = math.Sqrt(fromA * fromB)
	}
	return KnifeEdge(nearest*math.Sqrt(0.002*length/m.Wavelength()), length)
}

// Unobstructed is the diffraction parameter at and below which a knife edge costs nothing.
const Unobstructed = -0.78

// KnifeEdge is the Bullington loss for the diffraction parameter v. It rises with both arguments.
func KnifeEdge(v, length float64) float64 {
	if v <= Unobstructed {
		return 0
	}
	j := 6.9 + 20*math.Log10(math.Sqrt((v-0.1)*(v-0.1)+1)+v-0.1)
	return j + (1-math.Exp(-j/6))*(10+0.02*length)
}

// effectiveHeights are those of the altitudes a and b over the least-squares line through the
// bare ground, which is lowered where the ground blocks the ray.
func effectiveHeights(p Profile, a, b float64) (overA, overB float64) {
	x, z := p.Distance, p.Ground
	n := len(x) - 1
	length := x[n]
	var area, moment, highest, fromA, fromB float64
	for i := 1; i <= n; i++ {
		step := x[i] - x[i-1]
		area += step * (z[i] + z[i-1])
		moment += step * (z[i]*(2*x[i]+x[i-1]) + z[i-1]*(x[i]+2*x[i-1]))
		above := z[i] - (a*(length-x[i])+b*x[i])/length
		if above > 0 && i < n {
			highest = max(highest, above)
			fromA = max(fromA, above/x[i])
			fromB = max(fromB, above/(length-x[i]))
		}
	}
	lineA := (2*area*length - moment) / (length * length)
	lineB := (moment - area*length) / (length * length)
	if highest > 0 {
		lineA -= highest * fromA / (fromA + fromB)
		lineB -= highest * fromB / (fromA + fromB)
	}
	return a - min(lineA, z[0]), b - min(lineB, z[n])
}
