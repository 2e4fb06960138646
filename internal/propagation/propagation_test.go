package propagation

import (
	"math"
	"math/rand/v2"
	"testing"
)

// evenly spreads heights over a length.
func evenly(length float64, ground []float64) Profile {
	p := Profile{Ground: ground}
	for i := range ground {
		p.Distance = append(p.Distance, length*float64(i)/float64(len(ground)-1))
	}
	return p
}

func TestWorkedExamples(t *testing.T) {
	m := Standard(0.868)
	hill := evenly(2, []float64{100, 110, 140, 105, 90})
	overA, overB := effectiveHeights(hill, 102, 96)
	for name, c := range map[string]struct{ got, want, within float64 }{
		"effective height A": {overA, 5, 1e-9},
		"effective height B": {overB, 9, 1e-9},
		"free space":         {m.FreeSpace(2, 6), 97.1910, 1e-4},
		"real edge":          {m.bullington(hill, 102, 96), 35.6434, 1e-4},
		"smooth edge":        {m.SmoothEdge(2, 5, 9, 4), 0.6989, 1e-4},
		"sphere":             {m.Sphere(2, 5, 9), 1.4878, 1e-4},
		"hill":               {m.Loss(hill, 2, 6), 133.6232, 1e-4},
		"flat, 1 km":         {m.Loss(evenly(1, make([]float64, 101)), 2, 2), 106.46, 0.005},
		"flat, 5 km":         {m.Loss(evenly(5, make([]float64, 101)), 2, 2), 134.80, 0.005},
		"free-space range":   {m.FreeSpace(m.FreeSpaceRange(118), 0), 118, 1e-9},
	} {
		if !(math.Abs(c.got-c.want) <= c.within) {
			t.Errorf("%s: got %.6f, want %g", name, c.got, c.want)
		}
	}
}

func TestSmoothEdgeEqualsTheFullScan(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		m := Standard(0.03 * math.Pow(200, r.Float64()))
		length := 0.002 * math.Pow(1e5, r.Float64())
		a, b := math.Pow(1000, r.Float64()), math.Pow(1000, r.Float64())
		steps := 4 + r.IntN(200)
		want := m.bullington(evenly(length, make([]float64, steps+1)), a, b)
		if got := m.SmoothEdge(length, a, b, steps); !(math.Abs(got-want) < 1e-8) {
			t.Fatalf("%g km, %g m, %g m, %d steps: got %g, want %g", length, a, b, steps, got, want)
		}
	}
}

// The link graph's shortcuts and the ranges on flat ground rest on this.
func TestSphereHardlyRisesWithHeightAndLossRisesWithLength(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	cleared := 0
	for range 50_000 {
		m := Standard(0.001 * math.Pow(1e5, r.Float64()))
		length := 0.002 * math.Pow(1e5, r.Float64())
		a, b := 0.1*math.Pow(3e4, r.Float64()), 0.1*math.Pow(3e4, r.Float64())
		more := 1 + 0.001*math.Pow(1e5, r.Float64())
		now, higher := m.Sphere(length, a, b), m.Sphere(length, a*more, b)
		if m.ClearsSphere(length, a, b) {
			cleared++
			if now != 0 || higher != 0 {
				t.Fatalf("%+v, %g km, %g m, %g m clears, but loses %g and, higher up, %g", m, length, a, b, now, higher)
			}
		}
		farther := m.Sphere(length*more, a, b) + 20*math.Log10(more)
		allowance := 2.0
		if m.GHz >= 0.15 && min(a, b) >= 1 {
			allowance = 0.02
		}
		if m.GHz >= 0.03 && !(higher <= now+allowance && farther >= now-1e-3) {
			t.Fatalf("%+v, %g km, %g m, %g m loses %g; %g times higher %g, and farther %g", m, length, a, b, now, more, higher, farther)
		}
	}
	if cleared < 5000 {
		t.Errorf("only %d cases clear", cleared)
	}
}
