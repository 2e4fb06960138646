package planstats

import (
	"cmp"
	"math"

	"github.com/relayplan/relayplan/model"
)

// Unit says what a Margin measures.
type Unit uint8

const (
	// Unlimited marks a hop that has neither a range nor a budget of loss.
	Unlimited Unit = iota
	// Measured marks a hop that a measurement settles. It spares the decibels by which its
	// signal exceeds min_rssi, or zero if either is unknown.
	Measured
	// ShareOfRange is the part of the sender's range that the hop leaves unused, from 0 to 1.
	ShareOfRange
	// Decibels is what the path loss leaves of the budget, once the fade margin is taken off.
	Decibels
)

// Margin is what one hop has to spare.
type Margin struct {
	Length float64
	// Spare is zero if Unit is Unlimited.
	Spare float64
	Unit  Unit
	// Rated says that a Measured hop has a signal strength, and min_rssi to hold it against.
	Rated bool
	// Loss is the model's path loss in dB, or zero.
	Loss float64
	// Reading is set for a Measured hop.
	Reading Reading
}

// InDecibels reports whether Spare is a known number of decibels.
func (m Margin) InDecibels() bool { return m.Unit == Decibels || m.Rated }

// Weaker reports whether m has less to spare than another. Of figures that cannot be compared,
// decibels come first, then shares of a range, and then delivery ratios.
func (m Margin) Weaker(other Margin) bool {
	kind, figure := m.rank()
	otherKind, otherFigure := other.rank()
	return kind < otherKind || kind == otherKind && figure < otherFigure
}

func (m Margin) rank() (kind int, figure float64) {
	switch {
	case m.InDecibels():
		return 0, m.Spare
	case m.Unit == ShareOfRange:
		return 1, m.Spare
	case m.Reading.PDR != nil:
		return 2, *m.Reading.PDR
	}
	return 3, 0
}

// Margins has a Margin for each of Plan.Links and of Plan.Assignments.
type Margins struct {
	Links, Assignments []Margin
	// WeakestLink and WeakestAssignment are the indices of those with the least to spare, or -1 if
	// none has a figure in Spare.
	WeakestLink, WeakestAssignment int
}

// Margins measures every hop: in decibels with Propagation, and otherwise against its range.
func (d *Devices) Margins() (*Margins, error) {
	p := d.plan
	measured := readingsOf(p.Scenario.Measurements)
	measure := func(from, to model.End) Margin {
		hop := d.Rule.Hop(from, to)
		switch {
		case hop.Measured:
			m := Margin{Length: hop.Length, Spare: hop.Margin, Unit: Measured, Loss: hop.Loss}
			if reading := measured[pairOf(from.ID, to.ID)]; reading != nil {
				m.Reading = *reading
				m.Rated = reading.RSSI != nil && p.Scenario.Measurements.MinRSSI != nil
			}
			return m
		case p.Scenario.Propagation != nil:
			return Margin{Length: hop.Length, Spare: hop.Margin, Unit: Decibels, Loss: hop.Loss}
		case math.IsInf(from.Range, 1):
			return Margin{Length: hop.Length}
		}
		return Margin{Length: hop.Length, Spare: max(0, from.Range-hop.Length) / cmp.Or(from.Range, 1), Unit: ShareOfRange}
	}
	m := &Margins{Links: make([]Margin, len(p.Links)), Assignments: make([]Margin, len(p.Assignments))}
	for k, l := range p.Links {
		from, fromErr := d.Receiver(l.From)
		to, toErr := d.Receiver(l.To)
		if err := cmp.Or(fromErr, toErr); err != nil {
			return nil, err
		}
		m.Links[k] = measure(from, to)
	}
	for k, a := range p.Assignments {
		to, err := d.Receiver(a.Relay)
		if err != nil {
			return nil, err
		}
		m.Assignments[k] = measure(d.Sensors[k], to)
	}
	m.WeakestLink = weakest(m.Links)
	m.WeakestAssignment = weakest(m.Assignments)
	return m, nil
}

func weakest(margins []Margin) int {
	least := -1
	for k, m := range margins {
		if m.Unit != ShareOfRange && !m.InDecibels() {
			continue
		}
		if least < 0 || m.Weaker(margins[least]) {
			least = k
		}
	}
	return least
}
