package paper

import (
	"fmt"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"

	"github.com/relayplan/relayplan/benchmarks/internal/chart"
)

// panel is a quarter of Fig. 7.
type panel struct {
	title, yLabel string
	// measures are one for all relays, or one for each phase.
	measures []measure
	// legendLeft and legendTop choose a corner that the curves leave free.
	legendLeft, legendTop bool
}

var panels = []panel{
	{"(a) Second-phase relays (SPRNs)", "relays added", []measure{sprns}, false, true},
	{"(b) Composite energy cost", "sum of all relays' capacities", []measure{energy}, true, true},
	{"(c) Mean utilisation", "workload / capacity", []measure{firstUtilisation, secondUtilisation}, true, false},
	{"(d) Variation of utilisation", "coefficient of variation", []measure{firstCV, secondCV}, true, true},
}

func drawPanels(stem string, rows []studyRow) error {
	plots := make([]*plot.Plot, len(panels))
	for i, panel := range panels {
		var err error
		plots[i], err = panel.plot(rows)
		if err != nil {
			return err
		}
	}
	return chart.SaveGrid(stem, 10*vg.Inch, 8*vg.Inch, [][]*plot.Plot{plots[:2], plots[2:]})
}

func (pl panel) plot(rows []studyRow) (*plot.Plot, error) {
	p := chart.New(pl.title, "relay capacity C", pl.yLabel)
	for phase, m := range pl.measures {
		for _, name := range seriesNames() {
			legend := label(name)
			if len(pl.measures) > 1 {
				legend += []string{", FPRNs", ", SPRNs"}[phase]
			}
			// First-phase curves are dashed, so that a solid one always counts SPRNs.
			style := chart.StyleOf(name).Dashed(len(pl.measures) - 1 - phase)
			if err := curveOf(rows, name, m).addTo(p, legend, style); err != nil {
				return nil, err
			}
		}
	}
	var ticks plot.ConstantTicks
	for _, capacity := range capacities {
		ticks = append(ticks, plot.Tick{Value: capacity, Label: fmt.Sprint(capacity)})
	}
	p.X.Tick.Marker, p.Legend.Left, p.Legend.Top = ticks, pl.legendLeft, pl.legendTop
	roundOut(&p.Y)
	return p, nil
}

// roundOut widens an axis to round values, and ticks it at round steps.
func roundOut(axis *plot.Axis) {
	span := axis.Max - axis.Min
	step := math.Pow(10, math.Floor(math.Log10(span)))
	if span < 3*step {
		step /= 2
	}
	first, last := math.Floor(axis.Min/step), math.Ceil(axis.Max/step)
	var ticks plot.ConstantTicks
	for k := first; k <= last; k++ {
		ticks = append(ticks, plot.Tick{Value: k * step, Label: fmt.Sprintf("%.6g", k*step)})
	}
	axis.Min, axis.Max, axis.Tick.Marker = first*step, last*step, ticks
}

// curve is a measure's means against the capacity, with their intervals.
type curve struct {
	plotter.XYs
	plotter.YErrors
}

func curveOf(rows []studyRow, series string, m measure) curve {
	var c curve
	for _, r := range rows {
		e := r.estimates[m]
		if r.method != series || math.IsNaN(e.mean) {
			continue
		}
		c.XYs = append(c.XYs, plotter.XY{X: r.capacity, Y: e.mean})
		if !math.IsNaN(e.halfWidth) {
			c.YErrors = append(c.YErrors, struct{ Low, High float64 }{e.halfWidth, e.halfWidth})
		}
	}
	return c
}

func (c curve) addTo(p *plot.Plot, legend string, style chart.Style) error {
	if len(c.XYs) == 0 {
		return nil
	}
	if len(c.YErrors) == len(c.XYs) {
		bars, err := plotter.NewYErrorBars(c)
		if err != nil {
			return err
		}
		bars.Color, bars.Width, bars.CapWidth = style.Line.Color, 0.7, 4
		p.Add(bars)
	}
	return chart.AddSeries(p, legend, style, c)
}
