package margin

import (
	"cmp"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/network"
)

// caution keeps a sensor's hop short enough whatever the projection's error.
const caution = 0.999

// newTask cuts every limit down to the share that the first battery of l uses, if a lifetime is asked for.
func newTask(f *network.Frame, l *network.Layout) *task {
	p, s := f.Problem, f.Scenario
	t := &task{p: p, decibels: s.Propagation != nil && p.Source != nil}
	if s.LifetimeDays == 0 {
		return t
	}
	peak := relayPeak(p, l)
	if peak > 0 && peak < 1 {
		t.p = scaled(p, peak)
	}
	for k, relay := range l.Assign {
		if relay != network.Unserved {
			peak = max(peak, f.SensorStrain(k, l.Relays[relay]))
		}
	}
	t.farthest = slices.Repeat([]float64{math.Inf(1)}, len(p.Sensors))
	for k, relay := range l.Assign {
		sensor := s.Sensors[f.Sensors[k]]
		if sensor.Battery == 0 || sensor.Traffic == 0 {
			continue
		}
		spare := sensor.Battery - s.IdleEnergy(sensor.IdleMilliamps, sensor.Charge)
		reach, _ := cmp.Or(sensor.Energy, s.Energy).SensorRange(peak*spare, sensor.Traffic)
		t.farthest[k] = caution * reach / (1 + p.Stretch)
		if relay != network.Unserved {
			t.farthest[k] = max(t.farthest[k], p.Sensors[k].Centre.Dist(l.Relays[relay]))
		}
	}
	return t
}

// relayPeak is the greatest share of a capacity or a battery that a relay uses.
func relayPeak(p *network.Problem, l *network.Layout) (peak float64) {
	kinds, drawn := hardware(p, l), make([]float64, len(l.Relays))
	for _, link := range l.Links {
		length := math.Inf(1)
		if link.To != network.Base {
			length = l.Relays[link.From].Dist(l.Relays[link.To])
		} else { // the nearest base may not link, which only makes the limits tighter
			for _, base := range p.Sinks() {
				length = min(length, base.At.Dist(l.Relays[link.From]))
			}
		}
		drawn[link.From] += link.Flow * kinds[link.From].Drain(length)
	}
	for i, work := range p.Workloads(l) {
		peak = max(peak, drawn[i], work/kinds[i].Capacity)
	}
	return peak
}

// scaled returns p with a share of every capacity and battery.
func scaled(p *network.Problem, share float64) *network.Problem {
	q := *p
	q.Capacity *= share
	q.Types = slices.Clone(p.Types)
	for k := range q.Types {
		h := &q.Types[k]
		h.Capacity *= share
		if h.Adaptive() {
			h.Flat /= share
			h.Unit *= math.Pow(share, 1/h.Exponent)
		}
	}
	return &q
}
