//go:build thirdparty

package setcover

import (
	"fmt"
	"math/rand/v2"
	"os"
	"regexp"
	"strconv"
	"testing"
	"time"

	"github.com/relayplan/relayplan/internal/cover"
	"github.com/relayplan/relayplan/internal/cover/covertest"
	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/solvers"
)

const tsplibRow = `(?m)^ *\d+ +([\d.e+]+) +([\d.e+]+)`

// A site is a public file of positions, and the pattern that finds them in it.
var sites = map[string]struct{ file, pattern string }{
	"intel":       {"intel_lab_mote_locs.txt", `(?m)^\d+ ([\d.]+) ([\d.]+)`},
	"grenoble":    {"iotlab_grenoble.csv", `(?m)^[^,]+,([-\d.]+),([-\d.]+),`},
	"pr439":       {"pr439.tsp", `(?m)^\d+ (\d+) (\d+)`},
	"uniform5000": {"points/uniform5000.csv", `(?m)^([\d.]+),([\d.]+)`},
	"rat575":      {"points/rat575.tsp", tsplibRow},
	"rat783":      {"points/rat783.tsp", tsplibRow},
	"u1817":       {"points/u1817.tsp", tsplibRow},
	"usa13509":    {"points/usa13509.tsp", tsplibRow},
	"parking":     {"melbourne_parking_sensors.csv", `"(-[\d.]+), ([\d.]+)"`},
}

func positions(t testing.TB, site string) []geom.Point {
	text, err := os.ReadFile(testkit.ThirdParty(t, sites[site].file))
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

func TestThirdPartyIntelLabCoversAreProved(t *testing.T) {
	points := positions(t, "intel")
	for _, c := range []knownCover{{4, unlimited, 16}, {6, unlimited, 11}, {6, 5, 11}, {10, 8, 7}} {
		c.prove(t, points)
		if c.radius <= 6 {
			c.solveModel(t, points)
		}
	}
}

func BenchmarkThirdPartyRegions(b *testing.B) { timeRegions(b, positions(b, "parking")) }

// setting is a site with a range and a capacity. Traffic is drawn from 1 to
// heaviest, if that is set.
type setting struct {
	site             string
	radius, capacity float64
	heaviest         int
}

func (s setting) run(b *testing.B, body func(*testing.B, *network.Problem, solvers.Solver)) {
	b.Run(fmt.Sprintf("%s,%g,%g,%d", s.site, s.radius, s.capacity, max(1, s.heaviest)), func(b *testing.B) {
		p, random := covertest.Problem(positions(b, s.site), s.radius, s.capacity), rand.New(rand.NewPCG(1, 1))
		for k := range p.Sensors {
			p.Sensors[k].Traffic += float64(random.IntN(max(1, s.heaviest)))
		}
		body(b, p, testkit.Solvers(b)[0])
	})
}

// BenchmarkThirdPartyCapacity times the proofs of dense covers, for up to 15 s each.
func BenchmarkThirdPartyCapacity(b *testing.B) {
	const limit = 15 * time.Second
	for _, s := range []setting{{"grenoble", 2, 12, 0}, {"pr439", 500, 10, 0}, {"pr439", 1000, 20, 0}} {
		s.run(b, func(b *testing.B, p *network.Problem, highs solvers.Solver) {
			for b.Loop() {
				took, proved := timed(b, p, Options{Solver: highs, Threads: 2, Patience: Endless}, limit)
				if proved {
					b.ReportMetric(took.Seconds(), "s-to-proof")
				}
			}
		})
	}
}

// BenchmarkThirdPartyPlain times covers with no capacity from positions to proof,
// beside HiGHS on the finished set cover of the densest regions.
// make compare has the other peers.
func BenchmarkThirdPartyPlain(b *testing.B) {
	for _, s := range []setting{{"grenoble", 2, unlimited, 0}, {"pr439", 500, unlimited, 0}, {"pr439", 1000, unlimited, 0}, {"parking", 50, unlimited, 0}} {
		s.run(b, func(b *testing.B, p *network.Problem, highs solvers.Solver) {
			m, err := NewModel(b.Context(), p)
			if err != nil {
				b.Fatal(err)
			}
			var ours, theirs time.Duration
			for b.Loop() {
				took, proved := timed(b, p, Options{Solver: highs, Threads: 2, Patience: Endless}, time.Minute)
				began := time.Now()
				if _, err := highs.Solve(b.Context(), m.Program, solvers.Options{Threads: 2}); err != nil || !proved {
					b.Fatalf("proved %v, %v", proved, err)
				}
				ours, theirs = ours+took, theirs+time.Since(began)
			}
			b.ReportMetric(ours.Seconds()/float64(b.N), "s-to-proof")
			b.ReportMetric(float64(theirs)/float64(ours), "x-HiGHS")
		})
	}
}

// BenchmarkThirdPartyHard gives harder covers ten seconds each.
func BenchmarkThirdPartyHard(b *testing.B) {
	for _, s := range []setting{
		{"grenoble", 1.2, 7, 0}, {"grenoble", 2, 60, 9}, {"pr439", 600, 15, 0}, {"pr439", 900, 18, 0}, {"pr439", 400, 6, 0},
		{"pr439", 700, 70, 9}, {"pr439", 500, 40, 9}, {"parking", 50, 30, 0}, {"parking", 50, 10, 0},
	} {
		s.run(b, func(b *testing.B, p *network.Problem, highs solvers.Solver) {
			greedy := p.Added(cover.Greedy(b.Context(), p))
			for b.Loop() {
				timed(b, p, Options{Solver: highs, Threads: 2, Patience: Endless}, 10*time.Second)
			}
			b.ReportMetric(float64(greedy), "greedy")
		})
	}
}

// BenchmarkThirdPartyPeer gives covers ten seconds each with the default method's patience. The
// peer is lxily/PACE2025.DS-HS, as recorded in ten seconds on one core from the same regions.
func BenchmarkThirdPartyPeer(b *testing.B) {
	for _, c := range []struct {
		site         string
		radius, peer float64
	}{{"uniform5000", 50, 343}, {"rat575", 30.1, 40}, {"rat783", 35.1, 42}, {"u1817", 127, 78}, {"usa13509", 5000.1, 883}} {
		setting{c.site, c.radius, unlimited, 0}.run(b, func(b *testing.B, p *network.Problem, highs solvers.Solver) {
			for b.Loop() {
				timed(b, p, Options{Solver: highs, Threads: 2, Patience: Lasting}, 10*time.Second)
			}
			b.ReportMetric(c.peer, "peer")
		})
	}
}
