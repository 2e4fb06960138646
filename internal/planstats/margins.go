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
}

// Margins has a Margin for each of Plan.Links and of Plan.Assignments.
type Margins struct {
	Links, Assignments []Margin
	// WeakestLink and WeakestAssignment are the indices of those with the least to spare, or -1 if
	// none has a figure. Measured hops count only if there are no modelled ones.
	WeakestLink, WeakestAssignment int
}

// MarginsOf measures every hop: in decibels with Propagation, and otherwise against its range.
// It fails if the scenario is not valid or its terrain cannot be read.
func MarginsOf(p *model.Plan) (*Margins, error) {
	d, err := newDevices(p)
	if err != nil {
		return nil, err
	}
	measure := func(from, to model.End) Margin {
		hop := d.rule.Hop(from, to)
		switch {
		case hop.Measured:
			return Margin{Length: hop.Length, Spare: hop.Margin, Unit: Measured}
		case p.Scenario.Propagation != nil:
			return Margin{Length: hop.Length, Spare: hop.Margin, Unit: Decibels}
		case math.IsInf(from.Range, 1):
			return Margin{Length: hop.Length}
		}
		return Margin{Length: hop.Length, Spare: max(0, from.Range-hop.Length) / cmp.Or(from.Range, 1), Unit: ShareOfRange}
	}
	m := &Margins{Links: make([]Margin, len(p.Links)), Assignments: make([]Margin, len(p.Assignments))}
	for k, l := range p.Links {
		from, fromErr := d.receiver(l.From)
		to, toErr := d.receiver(l.To)
		if err := cmp.Or(fromErr, toErr); err != nil {
			return nil, err
		}
		m.Links[k] = measure(from, to)
	}
	for k, a := range p.Assignments {
		to, err := d.receiver(a.Relay)
		if err != nil {
			return nil, err
		}
		m.Assignments[k] = measure(d.sensors[k], to)
	}
	m.WeakestLink = weakest(m.Links)
	m.WeakestAssignment = weakest(m.Assignments)
	return m, nil
}

func weakest(margins []Margin) int {
	least := -1
	for k, m := range margins {
		if m.Unit == Unlimited || m.Unit == Measured && m.Spare == 0 {
			continue
		}
		if least < 0 || cmp.Or(cmp.Compare(margins[least].Unit, m.Unit), cmp.Compare(m.Spare, margins[least].Spare)) < 0 {
			least = k
		}
	}
	return least
}
