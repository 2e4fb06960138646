package margin

import (
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
	"github.com/relayplan/relayplan/model"
)

// comb has sensors on a jittered grid, each linked to its neighbour towards the base by hops of a whole range.
func comb(side int) (*model.Scenario, *network.Layout) {
	rng := rand.New(rand.NewPCG(1, 1))
	s, l := &model.Scenario{Base: &model.Point{}, Relay: model.RelaySpec{Range: 1}}, &network.Layout{}
	for k := range side * side {
		at := geom.Point{X: 3.5*float64(1+k/side) + rng.Float64(), Y: 3.5*float64(k%side) + rng.Float64()}
		last, from := network.Base, geom.Point{}
		if k%side > 0 {
			last = l.Assign[k-1]
		} else if k > 0 {
			last = l.Assign[k-side]
		}
		if last != network.Base {
			from = l.Relays[last]
		}
		for from.Dist(at) > 0.5 {
			from = from.Toward(at, 1)
			l.Links = append(l.Links, network.Link{From: len(l.Relays), To: last, Flow: 1})
			last = len(l.Relays)
			l.Relays = append(l.Relays, from)
		}
		l.Assign = append(l.Assign, last)
		s.Sensors = append(s.Sensors, model.Sensor{ID: "s" + strconv.Itoa(k), At: model.Point(at), Range: 0.5, Traffic: 1})
	}
	return s, l
}

func BenchmarkOpenGround(b *testing.B) {
	for _, side := range []int{16, 160} {
		s, l := comb(side)
		frame := scenarios.Frame(b, s)
		frame.Problem.Reflow(l)
		b.Run(strconv.Itoa(len(l.Relays))+" relays", func(b *testing.B) {
			stronger := l
			for b.Loop() {
				stronger = Strengthen(b.Context(), frame, nil, l, 1)
			}
			for name, layout := range map[string]*network.Layout{"%tight-before": l, "%tight-after": stronger} {
				tight := 0
				for _, link := range layout.Links {
					if link.To != network.Base && layout.Relays[link.From].Dist(layout.Relays[link.To]) > 0.99 {
						tight++
					}
				}
				b.ReportMetric(100*float64(tight)/float64(len(layout.Links)), name)
			}
			measure(b, frame, stronger)
		})
	}
}
