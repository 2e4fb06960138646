package chains

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/relayplan/relayplan/heuristics/internal/construct"
	"github.com/relayplan/relayplan/internal/cover"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
	"github.com/relayplan/relayplan/model"
)

// withBER extends a cover to a whole layout as the paper does.
func withBER(p *network.Problem, c *network.Layout) *network.Layout {
	l := construct.BER(p.SecondPhase(c))
	l.Assign = c.Assign
	return l
}

func greedyStart(t testing.TB, p *network.Problem) *network.Layout {
	if len(p.Sensors) == 0 {
		return construct.BER(p)
	}
	return withBER(p, cover.Greedy(t.Context(), p))
}

// awkward returns a field that by chance has sensors, with no range, no traffic
// or tangent discs, and lies far from the origin or on the ground.
func awkward(rng *rand.Rand) *model.Scenario {
	extent := 1 + 7*rng.Float64()
	s := scenarios.AwkwardField(rng, 1+rng.IntN(14), extent)
	whole := rng.IntN(2) == 0
	for i := range rng.IntN(3) * rng.IntN(20) {
		at := model.Point{X: extent * (rng.Float64() - 0.3), Y: extent * (rng.Float64() - 0.5)}
		if whole {
			at = model.Point{X: math.Round(at.X), Y: math.Round(at.Y)}
		}
		s.Sensors = append(s.Sensors, model.Sensor{
			ID: "s" + strconv.Itoa(i), At: at,
			Range:   []float64{1e-12, 1e-4, 0.5, 0.5, 1, 3 * rng.Float64()}[rng.IntN(6)],
			Traffic: []float64{0, 1, 1, 10, 5 * rng.Float64()}[rng.IntN(5)],
		})
	}
	if len(s.Sensors) > 0 && rng.IntN(2) == 0 {
		s.Relays = nil
	}
	switch rng.IntN(4) {
	case 0:
		relocate(s, model.Point{X: 1e7, Y: -9e6}, 1)
	case 1:
		s.Geographic = true
		relocate(s, model.Point{X: 145, Y: -38}, 1e-5)
	}
	return s
}

func relocate(s *model.Scenario, to model.Point, scale float64) {
	move := func(p *model.Point) { *p = model.Point{X: to.X + scale*p.X, Y: to.Y + scale*p.Y} }
	move(s.Base)
	for i := range s.Relays {
		move(&s.Relays[i].At)
	}
	for i := range s.Sensors {
		move(&s.Sensors[i].At)
	}
}

func TestEveryStateOfAWalkPassesTheChecker(t *testing.T) {
	for seed := range testkit.Seeds(150) {
		t.Run(strconv.Itoa(seed), func(t *testing.T) {
			rng := scenarios.Rand(seed)
			frame := scenarios.Frame(t, awkward(rng))
			w := newAnnealer(newMesh(frame.Problem, greedyStart(t, frame.Problem)), rng)
			for range 10 {
				if added := scenarios.Checked(t, frame, w.layout()); added != w.relays {
					t.Fatalf("the layout adds %d relays, but the walk counts %d", added, w.relays)
				}
				for range 20 {
					w.step(0.6)
				}
			}
		})
	}
}

func TestPartsFitTogetherAgain(t *testing.T) {
	for seed := range testkit.Seeds(150) {
		t.Run(strconv.Itoa(seed), func(t *testing.T) {
			rng := scenarios.Rand(seed)
			frame := scenarios.Frame(t, awkward(rng))
			m := newMesh(frame.Problem, greedyStart(t, frame.Problem))
			for range 6 {
				d := divide(m, 2+rng.IntN(3), rng)
				parts, most := make([]part, len(d.areas)), m.relays
				for a := range parts {
					parts[a] = d.extract(a)
					w := newAnnealer(parts[a].mesh, rng)
					most -= w.relays
					for range 12 {
						w.step(1)
					}
					most += w.relays
				}
				m = d.merge(parts)
				if added := scenarios.Checked(t, frame, m.layout()); added != m.relays || added > most {
					t.Fatalf("the layout adds %d relays; the mesh counts %d, and its parts %d", added, m.relays, most)
				}
			}
		})
	}
}
