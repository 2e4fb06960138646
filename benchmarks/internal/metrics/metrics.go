// Package metrics measures plans as the paper does, and summarises samples.
package metrics

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/relayplan/relayplan/model"
)

// Metrics are the paper's four measures of a plan. One that is undefined is nil.
type Metrics struct {
	// SPRNs counts the second-phase relays.
	SPRNs int
	// Energy is the composite energy cost: the sum of all relays' capacities,
	// in units of traffic. It is nil when a relay is unlimited, or adaptive,
	// since what that can carry depends on its links.
	Energy *float64
	// First covers the first-phase and existing relays, Second the rest.
	First, Second Usage
}

// Usage says how fully and how evenly a set of relays is used. It leaves out
// relays without a limit, and both fields are nil when none is left.
type Usage struct {
	// Utilisation is the mean of workload over capacity or, for an adaptive radio,
	// of energy over battery if that is more.
	Utilisation *float64
	// CV is the population standard deviation of the utilisations over their
	// mean. It is also nil when the relays carry nothing.
	CV *float64
}

// Of measures a plan, whose Scenario must be resolved, as that of every plan
// from relayplan.Plan is.
func Of(p *model.Plan) Metrics {
	var first, second []float64
	m, energy, capped := Metrics{}, 0.0, len(p.Relays) > 0 || p.Scenario.Relay.Capacity > 0
	existing := map[string]model.ExistingRelay{}
	for _, relay := range p.Scenario.Relays {
		existing[relay.ID] = relay
	}
	for _, r := range p.Relays {
		own := existing[r.ID]
		own.Type = r.Type
		t := p.Scenario.SpecOf(own)
		adaptive, shares := t.Radio == model.AdaptiveRadio, &first
		if r.Role == model.Second {
			m.SPRNs, shares = m.SPRNs+1, &second
		}
		capacity := cmp.Or(t.Capacity, math.Inf(1))
		energy, capped = energy+capacity, capped && !adaptive
		if adaptive {
			*shares = append(*shares, max(r.Workload/capacity, r.Energy/t.Battery))
		} else if !math.IsInf(capacity, 1) {
			*shares = append(*shares, r.Workload/capacity)
		}
	}
	m.First, m.Second = usage(first), usage(second)
	if capped && !math.IsInf(energy, 1) {
		m.Energy = &energy
	}
	return m
}

func usage(shares []float64) Usage {
	if len(shares) == 0 {
		return Usage{}
	}
	mean := stat.Mean(shares, nil)
	if mean == 0 {
		return Usage{Utilisation: &mean}
	}
	cv := math.Sqrt(stat.MomentAbout(2, shares, mean, nil)) / mean
	return Usage{Utilisation: &mean, CV: &cv}
}

// MeanInterval gives the mean of a sample and the half-width of its 95%
// Student interval. The half-width is NaN for fewer than two values, and so is
// the mean for none.
func MeanInterval(sample []float64) (mean, halfWidth float64) {
	n := float64(len(sample))
	if n < 2 {
		return stat.Mean(sample, nil), math.NaN()
	}
	mean, deviation := stat.MeanStdDev(sample, nil)
	t := distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile(0.975)
	return mean, t * stat.StdErr(deviation, n)
}
