package report

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"

	"github.com/relayplan/relayplan/benchmarks/internal/chart"
	"github.com/relayplan/relayplan/benchmarks/internal/journal"
)

// curve counts, at each x, the values up to x.
type curve struct {
	label  string
	style  chart.Style
	values []float64
}

func (r *Report) curves(of func(*result) *float64) []curve {
	var curves []curve
	for _, runs := range partition(r.all(), r.series) {
		solver := slices.IndexFunc(r.design.Solvers, func(s journal.Solver) bool { return s.Name == runs[0].Solver })
		curves = append(curves, curve{r.series(runs[0]), chart.StyleAmong(runs[0].Method, r.design.Methods).Dashed(solver), sample(runs, of)})
	}
	return curves
}

func (r *Report) plotGaps(stem string) error {
	curves := r.curves(gapPercent)
	if shell := sample(onePerCase(r.all()), shellGapPercent); len(shell) > 0 {
		curves = append(curves, curve{"shell bound", chart.StyleOf("shell_bound"), shell})
	}
	widest := 1.0
	for _, c := range curves {
		widest = slices.Max(append([]float64{widest}, c.values...))
	}
	p := chart.New("Cases within a gap", "gap to the optimum, or else the best bound (%); shell bound: to the best plan", "cases")
	end := 1.05 * widest
	return r.saveCurves(stem, p, curves, 0, end, 1.3*end)
}

func (r *Report) plotSolved(stem string) error {
	const shortest = 1e-5
	first, last := 0.1, r.design.TimeLimit
	for _, run := range r.results {
		if run.Plan != nil {
			first, last = min(first, max(run.Seconds, shortest)), max(last, run.Seconds)
		}
	}
	curves := r.curves(func(x *result) *float64 {
		if !proven(x) {
			return nil
		}
		seconds := max(x.Seconds, shortest)
		return &seconds
	})
	for i, c := range curves {
		curves[i].label = fmt.Sprintf("%s (%d)", c.label, len(c.values))
	}
	p := chart.New("Cases proved optimal over time", "seconds a run", "cases")
	p.X.Scale, p.X.Tick.Marker = plot.LogScale{}, plot.LogTicks{Prec: -1}
	first = math.Pow(10, math.Floor(math.Log10(first)))
	last = max(last, 10*first)
	return r.saveCurves(stem, p, curves, first, last, last*math.Pow(last/first, 0.3))
}

// saveCurves draws each curve from x = start to end. The legend has the room
// from there to edge.
func (r *Report) saveCurves(stem string, p *plot.Plot, curves []curve, start, end, edge float64) error {
	for _, c := range curves {
		if err := c.draw(p, start, end); err != nil {
			return err
		}
	}
	cases := len(r.design.Cases)
	p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = start, edge, 0, float64(cases)
	var ticks plot.ConstantTicks
	for n := 0; n <= cases; n += (cases + 4) / 5 {
		ticks = append(ticks, plot.Tick{Value: float64(n), Label: fmt.Sprint(n)})
	}
	p.Y.Tick.Marker = ticks
	return chart.Save(stem, p)
}

func (c curve) draw(p *plot.Plot, start, end float64) error {
	slices.Sort(c.values)
	steps := plotter.XYs{{X: start}}
	for i, v := range c.values {
		if i == len(c.values)-1 || c.values[i+1] > v {
			steps = append(steps, plotter.XY{X: v, Y: float64(i + 1)})
		}
	}
	var marked plotter.XYs
	for i := 1; i < len(steps); i += 1 + len(steps)/12 {
		marked = append(marked, steps[i])
	}
	line, err := plotter.NewLine(append(steps, plotter.XY{X: end, Y: float64(len(c.values))}))
	if err != nil {
		return err
	}
	markers, err := plotter.NewScatter(marked)
	if err != nil {
		return err
	}
	line.StepStyle, line.LineStyle, markers.GlyphStyle = plotter.PostStep, c.style.Line, c.style.Marker
	p.Add(line, markers)
	p.Legend.Add(c.label, c.style)
	return nil
}
