//go:build thirdparty

package chains

import (
	"fmt"
	"os"
	"testing"
	"time"

	"github.com/relayplan/relayplan/formats"
	"github.com/relayplan/relayplan/heuristics/internal/prooftest"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
	"github.com/relayplan/relayplan/model"
)

// A site is a public file of positions, with ranges at which it needs several hops.
type site struct {
	name, file                        string
	sensorRange, relayRange, capacity float64
}

var sites = []site{
	{"intel", "intel_lab_mote_locs.txt", 4, 8, 15},
	{"grenoble", "iotlab_grenoble.csv", 1.5, 3, 50},
	{"metr-la", "metr_la_sensor_locations.csv", 800, 1600, 50},
	{"soil", "melbourne_soil_sensors.csv", 150, 400, 30},
	{"madrid", "madrid_air_stations.csv", 1000, 2000, 8},
	{"parking", "melbourne_parking_sensors.csv", 50, 150, 500},
}

// frame puts the base at the mean of the sensors.
func (c site) frame(t testing.TB, capacity float64) *network.Frame {
	file, err := os.Open(testkit.ThirdParty(t, c.file))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	in, err := formats.Read(c.file, file, formats.Options{SensorRange: &c.sensorRange})
	if err != nil {
		t.Fatal(err)
	}
	s := in.Scenario
	s.Base, s.Relay = &model.Point{}, model.RelaySpec{Range: c.relayRange, Capacity: capacity}
	for _, sensor := range s.Sensors {
		s.Base.X += sensor.At.X / float64(len(s.Sensors))
		s.Base.Y += sensor.At.Y / float64(len(s.Sensors))
	}
	return scenarios.Frame(t, s)
}

// BenchmarkThirdPartySensors reports what five seconds save over the best cover followed by BER.
func BenchmarkThirdPartySensors(b *testing.B) {
	for _, c := range sites {
		for _, capacity := range []float64{0, c.capacity} {
			b.Run(fmt.Sprintf("%s/capacity=%g", c.name, capacity), func(b *testing.B) {
				frame := c.frame(b, capacity)
				p := frame.Problem
				first, err := prooftest.Solve(b.Context(), p, prooftest.Options{Solver: testkit.Solvers(b)[0]})
				if err != nil {
					b.Fatal(err)
				}
				start := withBER(p, first.Layout)
				for b.Loop() {
					added := searchFor(b, 5*time.Second, frame, start, 1)
					b.ReportMetric(float64(p.Added(first.Layout)-first.Bound), "cover-gap")
					b.ReportMetric(float64(p.Added(start)), "paper")
					b.ReportMetric(float64(added), "search")
					b.ReportMetric(100-100*float64(added)/float64(p.Added(start)), "%saved")
				}
			})
		}
	}
}
