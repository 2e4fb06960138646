// Package metrics measures plans as the paper does, and summarises samples.
package metrics

import (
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
	// in units of traffic. It is nil when the capacity is unlimited.
	Energy *float64
	// First covers the first-phase and existing relays, Second the rest.
	First, Second Usage
}

// Usage says how fully and how evenly a set of relays is used. Both fields are
// nil when the set is empty or the capacity unlimited.
type Usage struct {
	// Utilisation is the mean of workload over capacity.
	Utilisation *float64
	// CV is the population standard deviation of the utilisations over their
	// mean. It is also nil when the relays carry nothing.
	CV *float64
}

// Of measures a plan, whose Scenario must be resolved, as that of every plan
// from relayplan.Plan is.
func Of(p *model.Plan) Metrics {
	var first, second []float64
	for _, r := range p.Relays {
		if r.Role == model.Second {
			second = append(second, r.Workload)
		} else {
			first = append(first, r.Workload)
		}
	}
	m := Metrics{SPRNs: len(second)}
	capacity := p.Scenario.Relay.Capacity
	if capacity <= 0 || math.IsInf(capacity, 1) {
		return m
	}
	energy := capacity * float64(len(p.Relays))
	m.Energy, m.First, m.Second = &energy, usage(first, capacity), usage(second, capacity)
	return m
}

func usage(workloads []float64, capacity float64) Usage {
	if len(workloads) == 0 {
		return Usage{}
	}
	mean := stat.Mean(workloads, nil)
	utilisation := mean / capacity
	if mean == 0 {
		return Usage{Utilisation: &utilisation}
	}
	cv := math.Sqrt(stat.MomentAbout(2, workloads, mean, nil)) / mean
	return Usage{Utilisation: &utilisation, CV: &cv}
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
