package propagation

import (
	"math"
	"sort"
)

// Sphere is the diffraction loss over a smooth Earth, between antennas at heights a and b.
func (m Model) Sphere(length, a, b float64) float64 {
	roots := math.Sqrt(a) + math.Sqrt(b)
	if length >= math.Sqrt(0.002*m.Radius)*roots {
		return m.firstTerm(m.Radius, length, a, b)
	}
	clearance, needed := m.clearance(length, a, b)
	if clearance >= needed {
		return 0
	}
	grazing := 500 * length * length / (roots * roots)
	return (1 - clearance/needed) * max(0, m.firstTerm(grazing, length, a, b))
}

// ClearsSphere reports whether a ray between the heights a and b, or any greater ones, has the
// clearance at every point that makes Sphere zero. With s² = t(1−t) at the share t of the path, the
// ray is at least 2s√(ab) high, and both the bulge and the clearance needed are at most multiples of s.
func (m Model) ClearsSphere(length, a, b float64) bool {
	return 2*math.Sqrt(a*b) > 2*m.Bulge(length/2, length)+17.456*math.Sqrt(length*m.Wavelength())
}

// clearance is that of the ray over the point of reflection, with what it needs for no loss.
func (m Model) clearance(length, a, b float64) (has, needs float64) {
	skew := (a - b) / (a + b)
	curve := 250 * length * length / (m.Radius * (a + b))
	scale := math.Sqrt(3 * curve / (curve + 1))
	offset := 2 / scale * math.Sin(math.Asin(max(-1, min(1, 1.5*skew*scale/(curve+1))))/3)
	near := length * (1 + offset) / 2
	far := length - near
	has = ((a-500*near*near/m.Radius)*far + (b-500*far*far/m.Radius)*near) / length
	return has, 17.456 * math.Sqrt(max(0, near*far)*m.Wavelength()/length)
}

// firstTerm is the first term of the residue series for a sphere of some radius.
func (m Model) firstTerm(radius, length, a, b float64) float64 {
	loss := (1 - m.Sea) * m.firstTermOver(22, 0.003, radius, length, a, b)
	if m.Sea > 0 {
		loss += m.Sea * m.firstTermOver(80, 5, radius, length, a, b)
	}
	return loss
}

func (m Model) firstTermOver(permittivity, conductivity, radius, length, a, b float64) float64 {
	lossy := 18 * conductivity / m.GHz
	root := math.Cbrt(radius * m.GHz)
	admittance := 0.036 / root / math.Sqrt(math.Sqrt((permittivity-1)*(permittivity-1)+lossy*lossy))
	if !m.Horizontal {
		admittance *= math.Sqrt(permittivity*permittivity + lossy*lossy)
	}
	k2 := admittance * admittance
	beta := (1 + 1.6*k2 + 0.67*k2*k2) / (1 + 4.5*k2 + 1.53*k2*k2)
	x := 21.88 * beta * root / radius * length
	logX := math.Log(x)
	distanceTerm := 11 + 10*logX/math.Ln10 - 17.6*x
	if x < 1.6 {
		distanceTerm = -20*logX/math.Ln10 - 5.6488*math.Exp(1.425*logX)
	}
	perMetre := 0.9575 * beta * beta * m.GHz / root
	least := 2 + 20*math.Log10(admittance)
	return -distanceTerm - max(least, heightGain(perMetre*a)) - max(least, heightGain(perMetre*b))
}

func heightGain(y float64) float64 {
	if y > 2 {
		return 17.6*math.Sqrt(y-1.1) - 5*math.Log10(y-1.1) - 8
	}
	return 20 * math.Log10(y+0.1*y*y*y)
}

// SmoothEdge is the Bullington loss over a smooth Earth that is sampled in equal steps. It is
// the term that Diffraction takes off Sphere, found without visiting every step.
func (m Model) SmoothEdge(length, a, b float64, steps int) float64 {
	bulge := 500 * length * length / m.Radius
	step := 1 / float64(steps)
	above := func(t float64) float64 { return bulge*t*(1-t) - a*(1-t) - b*t }
	// The height above the ray is concave, so each function of it has one peak.
	peak := func(f func(t float64) float64) float64 {
		i := sort.Search(steps-2, func(i int) bool { return f(float64(i+1)*step) >= f(float64(i+2)*step) })
		return f(float64(i+1) * step)
	}
	v := peak(func(t float64) float64 {
		u := above(t)
		if u > 0 {
			return u
		}
		return -u * u / (t * (1 - t))
	})
	if v > 0 {
		fromA := peak(func(t float64) float64 { return above(t) / t })
		v = fromA * peak(func(t float64) float64 { return above(t) / (1 - t) })
	}
	return KnifeEdge(math.Copysign(math.Sqrt(math.Abs(v)*0.002/(length*m.Wavelength())), v), length)
}
