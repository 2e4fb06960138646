package cover

import (
	"fmt"
	"os"
	"regexp"
	"strconv"
	"testing"

	"github.com/relayplan/relayplan/internal/cover/covertest"
	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/solvers"
)

// A site is a public file of positions, and the pattern that finds them in it.
var sites = map[string]struct{ file, pattern string }{
	"intel":    {"intel_lab_mote_locs.txt", `(?m)^\d+ ([\d.]+) ([\d.]+)`},
	"grenoble": {"iotlab_grenoble.csv", `(?m)^[^,]+,([-\d.]+),([-\d.]+),`},
	"pr439":    {"pr439.tsp", `(?m)^\d+ (\d+) (\d+)`},
	"parking":  {"melbourne_parking_sensors.csv", `"(-[\d.]+), ([\d.]+)"`},
}

func positions(t testing.TB, site string) []geom.Point {
	switch site {
	case "streets":
		return covertest.Streets(3309)
	case "city":
		return covertest.Streets(100_000)
	}
	text, err := os.ReadFile(testkit.Shared(t, "data/"+sites[site].file))
	if err != nil {
		t.Fatal(err)
	}
	var points []geom.Point
	for _, match := range regexp.MustCompile(sites[site].pattern).FindAllStringSubmatch(string(text), -1) {
		x, _ := strconv.ParseFloat(match[1], 64)
		y, _ := strconv.ParseFloat(match[2], 64)
		if site == "parking" { // metres a degree in Melbourne
			x, y = (y-144.96)*88_052, (x+37.81)*110_993
		}
		points = append(points, geom.Point{X: x, Y: y})
	}
	return points
}

func TestIntelLabCoversAreProved(t *testing.T) {
	points := positions(t, "intel")
	for _, solver := range testkit.Solvers(t) {
		for _, c := range []struct {
			radius, capacity float64
			want             int
		}{{4, unlimited, 16}, {6, unlimited, 11}, {6, 5, 11}, {10, 8, 7}} {
			p := covertest.Problem(points, c.radius, c.capacity)
			if added, bound := solved(t.Context(), t, p, Options{Solver: solver}); added != c.want || bound != c.want {
				t.Errorf("%s, %+v: %d..%d", solver.Info().Name, c, bound, added)
			}
			if c.radius > 6 {
				continue
			}
			m, err := NewModel(t.Context(), p)
			if err != nil {
				t.Fatal(err)
			}
			s, err := solver.Solve(t.Context(), m.Program, solvers.Options{})
			if err != nil || s.Status != solvers.Optimal || roundUp(s.Objective) != c.want {
				t.Errorf("%s alone, %+v: objective %g, %v", solver.Info().Name, c, s.Objective, err)
			}
		}
	}
}

func BenchmarkRegions(b *testing.B) {
	for _, site := range []string{"parking", "streets", "city"} {
		b.Run(site, func(b *testing.B) {
			p := covertest.Problem(positions(b, site), 50, unlimited)
			var sets [][]int32
			for b.Loop() {
				sets, _ = indexOf(p).Densest(b.Context(), 2)
			}
			b.ReportMetric(float64(len(sets)), "regions")
		})
	}
}

func BenchmarkModel(b *testing.B) {
	for _, capacity := range []float64{unlimited, 10} {
		b.Run(fmt.Sprint("capacity=", capacity), func(b *testing.B) {
			p := covertest.Problem(positions(b, "streets"), 50, capacity)
			for b.Loop() {
				m, err := NewModel(b.Context(), p)
				if err != nil {
					b.Fatal(err)
				}
				b.ReportMetric(float64(m.Program.Nonzeros()), "nonzeros")
			}
		})
	}
}
