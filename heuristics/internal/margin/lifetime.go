package margin

import (
	"cmp"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/network"
)

// caution keeps a sensor's hop short enough whatever the projection's error.
const caution = 0.999

// newTask cuts every limit down to the share that the first battery of l uses, if a lifetime is
// asked for. Where devices idle, equal shares do not mean equal lives, so each kind keeps its own.
func newTask(f *network.Frame, l *network.Layout) *task {
	p, s := f.Problem, f.Scenario
	t := &task{p: p, decibels: s.Propagation != nil && p.Source != nil}
	if s.LifetimeDays == 0 {
		return t
	}
	peaks, floor := relayPeaks(p, l), 0.0
	peak := slices.Max(peaks)
	for k := range peaks {
		if peaks[k] == 0 || !f.Idles() {
			peaks[k] = cmp.Or(peak, 1)
		}
	}
	if !f.Idles() {
		floor = peak
	}
	t.p = scaled(p, peaks)
	t.farthest = farthest(f, l, floor)
	return t
}

// farthest gives each sensor the hop that takes the share which the worst off of its kind uses, or at least floor.
func farthest(f *network.Frame, l *network.Layout, floor float64) []float64 {
	p, s := f.Problem, f.Scenario
	idleShare := func(k int) float64 {
		sensor := &s.Sensors[f.Sensors[k]]
		return s.IdleEnergy(sensor.IdleMilliamps, sensor.Charge) / cmp.Or(sensor.Battery, 1)
	}
	peaks := map[float64]float64{}
	for k, relay := range l.Assign {
		if relay != network.Unserved {
			peaks[idleShare(k)] = max(peaks[idleShare(k)], floor, f.SensorStrain(k, l.Relays[relay]))
		}
	}
	lengths := slices.Repeat([]float64{math.Inf(1)}, len(p.Sensors))
	for k, relay := range l.Assign {
		sensor := s.Sensors[f.Sensors[k]]
		energy := cmp.Or(sensor.Energy, s.Energy)
		if sensor.Battery == 0 || sensor.Traffic == 0 || energy.Alpha2 == 0 {
			continue
		}
		reach, _ := energy.SensorRange(peaks[idleShare(k)]*(1-idleShare(k))*sensor.Battery, sensor.Traffic)
		lengths[k] = caution * reach / (1 + p.Stretch)
		if relay != network.Unserved {
			lengths[k] = max(lengths[k], p.Sensors[k].Centre.Dist(l.Relays[relay]))
		}
	}
	return lengths
}

// relayPeaks has, for each kind, the greatest share of a capacity or a battery that a relay uses.
func relayPeaks(p *network.Problem, l *network.Layout) []float64 {
	peaks := make([]float64, len(p.Kinds()))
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
		k := p.TypeOf(l, i)
		peaks[k] = min(1, max(peaks[k], drawn[i], work/kinds[i].Capacity))
	}
	return peaks
}

// scaled returns p with a share of each kind's capacity and battery.
func scaled(p *network.Problem, shares []float64) *network.Problem {
	q := *p
	q.Capacity *= slices.Max(shares)
	q.Types = slices.Clone(p.Types)
	for k := range q.Types {
		h, share := &q.Types[k], shares[k]
		h.Capacity *= share
		if h.Adaptive() {
			h.Flat /= share
			h.Unit *= math.Pow(share, 1/h.Exponent)
		}
	}
	return &q
}
