package sweep

import (
	"io"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"

	"github.com/relayplan/relayplan/benchmarks/internal/chart"
	"github.com/relayplan/relayplan/model"
)

// WriteSVG plots the relays, and with prices the cost, against the value. With a budget it plots the weight served.
func WriteSVG(w io.Writer, r *Result) error { return r.draw(w, chart.WriteSVG) }

// WritePNG is WriteSVG as a bitmap.
func WritePNG(w io.Writer, r *Result) error { return r.draw(w, chart.WritePNG) }

func (r *Result) draw(w io.Writer, write chart.Writer) error {
	if r.budgeted() {
		served, err := r.panel("Weight served", "upper bound", func(p *model.Plan) (float64, float64) { return p.Served, p.ServedBound })
		if err != nil {
			return err
		}
		return write(w, 7*vg.Inch, 4.5*vg.Inch, [][]*plot.Plot{{served}})
	}
	relays, err := r.panel("Relays added", "lower bound", func(p *model.Plan) (float64, float64) { return float64(p.Added), float64(p.LowerBound) })
	if err != nil {
		return err
	}
	relays.Y.Tick.Marker = ticks{least: 1}
	if !r.Priced {
		return write(w, 7*vg.Inch, 4.5*vg.Inch, [][]*plot.Plot{{relays}})
	}
	cost, err := r.panel("Cost", "lower bound", func(p *model.Plan) (float64, float64) { return p.Cost, p.CostBound })
	if err != nil {
		return err
	}
	return write(w, 10*vg.Inch, 4*vg.Inch, [][]*plot.Plot{{relays, cost}})
}

// panel plots a figure and its bound. Values without a plan are marked on the axis.
func (r *Result) panel(name, boundName string, figures func(*model.Plan) (found, bound float64)) (*plot.Plot, error) {
	var plans, bounds, none plotter.XYs
	top := 0.0
	for _, row := range r.Rows {
		if row.Plan != nil {
			found, bound := figures(row.Plan)
			plans, bounds = append(plans, plotter.XY{X: row.Value, Y: found}), append(bounds, plotter.XY{X: row.Value, Y: bound})
			top = max(top, found, bound)
		} else if row.Status() != "skipped" {
			none = append(none, plotter.XY{X: row.Value})
		}
	}
	p := chart.New("", r.axis(), name)
	ring, cross := chart.StyleOf("shell_bound").Dashed(1), chart.StyleOf("mrcf")
	ring.Marker.Radius, cross.Line.Width = 5, 0
	for _, series := range []struct {
		label  string
		style  chart.Style
		points plotter.XYs
	}{{"best plan", chart.StyleOf("auto"), plans}, {boundName, ring, bounds}, {"no plan", cross, none}} {
		if series.points == nil {
			continue
		}
		if err := chart.AddSeries(p, series.label, series.style, series.points); err != nil {
			return nil, err
		}
	}
	p.Legend.Left = len(plans) > 0 && plans[0].Y < plans[len(plans)-1].Y
	if top == 0 {
		top = 1
	}
	p.X.Min, p.X.Max = r.Rows[0].Value, r.Rows[len(r.Rows)-1].Value
	p.Y.Min, p.Y.Max = 0, 1.25*top // which leaves room for the legend
	p.X.Tick.Marker, p.Y.Tick.Marker = ticks{}, ticks{}
	if r.Over == MaxHops || r.Over == Budget && !r.Priced {
		p.X.Tick.Marker = ticks{least: 1}
	}
	return p, nil
}

func (r *Result) axis() string {
	label := strings.ToUpper(string(r.Over[:1])) + strings.ReplaceAll(string(r.Over[1:]), "-", " ")
	if r.Type != "" {
		label += " of " + strconv.Quote(r.Type)
	}
	switch {
	case r.Over == Lifetime:
		return "Required lifetime (days)"
	case r.Over == Budget && r.Priced:
		return "Budget (cost)"
	case r.Over == Budget:
		return "Budget (relays)"
	case r.Unit() != "":
		return label + " (" + r.Unit() + ")"
	}
	return label
}

// ticks marks an axis at round numbers that are at least so far apart.
type ticks struct{ least float64 }

func (t ticks) Ticks(from, to float64) (marks []plot.Tick) {
	rough := max((to-from)/8, t.least, 1e-9*to)
	step := math.Pow(10, math.Floor(math.Log10(rough)))
	for _, factor := range []float64{1, 2, 5, 10} {
		if factor*step >= rough {
			step *= factor
			break
		}
	}
	for k := math.Ceil(from/step - 1e-6); k <= to/step+1e-6; k++ {
		value := k * step
		if value == 0 {
			value = 0 // and not its negative
		}
		label := strconv.FormatFloat(value, 'g', 10, 64)
		if step >= 1e6 {
			label = strconv.FormatFloat(value, 'g', -1, 32)
		}
		marks = append(marks, plot.Tick{Value: max(from, min(to, value)), Label: label})
	}
	return marks
}
