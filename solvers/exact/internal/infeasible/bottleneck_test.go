package infeasible

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/model"
)

// On a line of sites one hop apart, there is a plan just if each site has room for all that starts there or beyond.
func TestBottleneckOnALine(t *testing.T) {
	rng, blocked := rand.New(rand.NewPCG(8, 3)), 0
	const cases = 300
	for range cases {
		s := &model.Scenario{Base: &model.Point{}, Relay: model.RelaySpec{Range: 10, Capacity: 2}}
		fits := true
		for hop := 4; hop > 0; hop-- {
			site := model.Site{At: model.Point{X: 6 * float64(hop), Y: 8 * float64(hop)}, Limit: rng.IntN(5)}
			for range 1 + rng.IntN(2) {
				s.Sensors = append(s.Sensors, model.Sensor{ID: fmt.Sprint(len(s.Sensors)), At: site.At, Range: 1, Traffic: 1})
			}
			room := site.Limit
			if rng.IntN(4) == 0 {
				s.Relays, room = append(s.Relays, model.ExistingRelay{ID: fmt.Sprint(hop), At: site.At}), room+1
			}
			s.Sites, fits = append(s.Sites, site), fits && (site.Limit == 0 || len(s.Sensors) <= 2*room)
		}
		frame, err := network.NewFrame(s)
		if err != nil {
			t.Fatal(err)
		}
		// Bounds widen the range, which lets no traffic skip a site.
		if reason := Bottleneck(frame); (reason == "") != fits {
			t.Fatalf("fits: %v, but the bottleneck is %q: %+v", fits, reason, s)
		}
		if !fits {
			blocked++
		}
	}
	if blocked == 0 || blocked == cases {
		t.Errorf("%d of %d cases have no plan", blocked, cases)
	}
}
