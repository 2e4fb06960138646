package paper

import (
	"context"
	"fmt"
	"math"
	"strconv"

	"golang.org/x/sync/errgroup"

	"github.com/relayplan/relayplan/benchmarks/generate"
	"github.com/relayplan/relayplan/benchmarks/internal/metrics"
	"github.com/relayplan/relayplan/heuristics"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/stage"
	"github.com/relayplan/relayplan/model"
	"github.com/relayplan/relayplan/solvers/exact"
)

var capacities = [...]float64{75, 100, 125, 150}

// fieldMethods are called directly, since relayplan.Plan would run all three
// for the baselines of each.
var fieldMethods = []struct {
	name string
	plan func(context.Context, *model.Scenario) (*model.Plan, error)
}{{"ntbf", heuristics.NTBF}, {"mrcf", heuristics.MRCF}, {"ber", heuristics.BER}}

// measure is a quantity that the study averages over fields.
type measure int

const (
	sprns measure = iota
	ratioToBound
	energy
	firstUtilisation
	secondUtilisation
	firstCV
	secondCV
	measureCount
)

var measureNames = [measureCount]string{
	"sprns", "ratio_to_bound", "energy", "fprn_utilisation", "sprn_utilisation", "fprn_cv", "sprn_cv",
}

// sample is one method's result on one field. An undefined measure is nil.
type sample [measureCount]*float64

// estimate is a mean with the half-width of its 95% interval. Either is NaN
// where there are too few values.
type estimate struct{ mean, halfWidth float64 }

// studyRow is one method, or the shell bound, at one capacity.
type studyRow struct {
	capacity  float64
	method    string
	runs      int
	estimates [measureCount]estimate
}

// seriesNames lists the methods and then the shell bound.
func seriesNames() []string {
	var names []string
	for _, method := range fieldMethods {
		names = append(names, method.name)
	}
	return append(names, shellBound)
}

// studyFields gives a row for each capacity and, within it, each of seriesNames.
func studyFields(ctx context.Context, opt Options) ([]studyRow, error) {
	var rows []studyRow
	for _, capacity := range capacities {
		fields, err := sampleFields(ctx, capacity, opt)
		if err != nil {
			return nil, err
		}
		for series, name := range seriesNames() {
			row := studyRow{capacity: capacity, method: name, runs: len(fields)}
			for m := range measureCount {
				row.estimates[m] = average(fields, series, m)
			}
			rows = append(rows, row)
		}
	}
	return rows, nil
}

// sampleFields keeps the fields in order, so that no sum depends on the threads.
func sampleFields(ctx context.Context, capacity float64, opt Options) ([][]sample, error) {
	fields := make([][]sample, opt.Fields)
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(opt.Threads)
	for k := range fields {
		group.Go(func() (err error) {
			if err := ctx.Err(); err != nil {
				return err
			}
			spec := generate.Spec{Kind: generate.Field, Seed: opt.Seed*maxFields + uint64(k), Capacity: capacity}
			fields[k], err = sampleField(ctx, spec)
			if err != nil {
				return fmt.Errorf("field of seed %d at capacity %g: %w", spec.Seed, capacity, err)
			}
			return nil
		})
	}
	return fields, group.Wait()
}

// sampleField gives a sample for each of seriesNames.
func sampleField(ctx context.Context, spec generate.Spec) ([]sample, error) {
	scenario, err := spec.Scenario()
	if err != nil {
		return nil, err
	}
	shell, err := shellBoundOf(ctx, scenario)
	if err != nil {
		return nil, err
	}
	bound := float64(shell)
	var samples []sample
	for _, method := range fieldMethods {
		plan, err := method.plan(ctx, scenario)
		if err != nil {
			return nil, err
		}
		m := metrics.Of(plan)
		count := float64(m.SPRNs)
		// The field lies over a hop from the base, so the bound is never zero.
		ratio := count / bound
		samples = append(samples, sample{
			sprns: &count, ratioToBound: &ratio, energy: m.Energy,
			firstUtilisation: m.First.Utilisation, secondUtilisation: m.Second.Utilisation,
			firstCV: m.First.CV, secondCV: m.Second.CV,
		})
	}
	leastEnergy := spec.Capacity * float64(len(scenario.Relays)+shell)
	return append(samples, sample{sprns: &bound, energy: &leastEnergy}), nil
}

func average(fields [][]sample, series int, m measure) estimate {
	var values []float64
	for _, field := range fields {
		if v := field[series][m]; v != nil {
			values = append(values, *v)
		}
	}
	mean, halfWidth := metrics.MeanInterval(values)
	return estimate{mean, halfWidth}
}

// studyRecords is fig7.csv.
func studyRecords(rows []studyRow) [][]string {
	header := []string{"capacity", "method", "runs"}
	for _, name := range measureNames {
		header = append(header, name, name+"_ci95")
	}
	records := [][]string{header}
	for _, r := range rows {
		record := []string{fmt.Sprint(r.capacity), r.method, strconv.Itoa(r.runs)}
		for _, e := range r.estimates {
			record = append(record, decimal(e.mean), decimal(e.halfWidth))
		}
		records = append(records, record)
	}
	return records
}

func decimal(v float64) string {
	if math.IsNaN(v) {
		return ""
	}
	return strconv.FormatFloat(v, 'f', 4, 64)
}

// shellBoundOf is the paper's bound for a scenario without sensors.
func shellBoundOf(ctx context.Context, scenario *model.Scenario) (int, error) {
	frame, err := network.NewFrame(scenario)
	if err != nil {
		return 0, err
	}
	state := stage.NewState(frame, stage.Settings{})
	state.Best = frame.Problem.NewLayout()
	err = stage.NewSet(exact.Stages()).Run(ctx, state, stage.Step{Stage: "second-phase bound"})
	return state.Proof.Shell, err
}
