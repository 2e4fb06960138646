package setcover

import (
	"math"
	"testing"

	"github.com/relayplan/relayplan/internal/cover/covertest"
	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/solvers"
)

// knownCover is the fewest relays for some sensors of one range and traffic 1.
type knownCover struct {
	radius, capacity float64
	want             int
}

// prove requires each solver to lead Solve to the optimum and its proof.
func (c knownCover) prove(t *testing.T, points []geom.Point) {
	t.Helper()
	for _, solver := range testkit.Solvers(t) {
		added, bound := solved(t.Context(), t, covertest.Problem(points, c.radius, c.capacity), Options{Solver: solver})
		if added != c.want || bound != c.want {
			t.Errorf("%s, %+v: %d..%d", solver.Info().Name, c, bound, added)
		}
	}
}

// solveModel requires each solver to find the optimum from the exported model alone.
func (c knownCover) solveModel(t *testing.T, points []geom.Point) {
	t.Helper()
	m, err := NewModel(t.Context(), covertest.Problem(points, c.radius, c.capacity))
	if err != nil {
		t.Fatal(err)
	}
	for _, solver := range testkit.Solvers(t) {
		s, err := solver.Solve(t.Context(), m.Program, solvers.Options{})
		if err != nil || s.Status != solvers.Optimal || roundUp(s.Objective) != c.want {
			t.Errorf("%s alone, %+v: objective %g, %v", solver.Info().Name, c, s.Objective, err)
		}
	}
}

func TestKnownCoversOfALatticeAreProved(t *testing.T) {
	var points []geom.Point
	for k := range 7 * 7 {
		points = append(points, geom.Point{X: float64(k % 7), Y: float64(k / 7)})
	}
	for _, c := range []knownCover{
		// A relay serves two neighbours, and a path runs through all 49.
		{0.5, unlimited, 25},
		// A relay serves a unit square, which holds one of the 16 points with even coordinates.
		{0.75, unlimited, 16},
		// Any three in a row along that path share a relay.
		{1, 3, 17},
	} {
		c.prove(t, points)
		c.solveModel(t, points)
	}
}

// On a wide circle a relay serves an arc, so the optimum is the sensors over those of one arc, rounded up.
func TestKnownCoversOfACircleAreProved(t *testing.T) {
	const sensors, radius = 53, 100
	const step = 2 * math.Pi / sensors
	var points []geom.Point
	for k := range sensors {
		points = append(points, geom.Polar(radius, step*float64(k)))
	}
	// This is half the chord from a sensor to the fourth after it, so an arc holds five.
	reach := radius * math.Sin(2*step) * (1 + 1e-6)
	for _, c := range []knownCover{{reach, unlimited, 11}, {reach, 4, 14}, {0.999 * reach, unlimited, 14}} {
		c.prove(t, points)
		c.solveModel(t, points)
	}
}
