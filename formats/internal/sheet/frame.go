package sheet

import (
	"fmt"
	"math"
	"slices"

	"github.com/relayplan/relayplan/model"
)

// frame says what coordinates measure.
type frame int

const (
	// open means that the columns do not say, so the values must.
	open frame = iota
	planar
	geographic
)

// declaredFrame reads the frame, and a pair's order, from the columns' roles and names.
func (r *reader) declaredFrame() frame {
	r.letterO = r.signOfO()
	switch {
	case r.has(roleLat):
		return geographic
	case r.has(roleLonLat):
		r.lonFirst = true
		return geographic
	case r.has(roleX) && (r.header != nil || r.chosen.picks(roleX)):
		return planar
	case r.has(roleX):
		return open
	}
	return r.pairFrame()
}

// settleFrame decides an open frame from the values, and checks them against the frame.
func (r *reader) settleFrame() error {
	if r.frame == open {
		if err := r.inferFrame(); err != nil {
			return err
		}
	} else if r.frame == planar && !r.chosen.picks(roleX) && r.planeUnit() == 0 && r.extent().looksLikeDegrees() {
		choice := fmt.Sprintf("lon=%d,lat=%d", r.column[roleX]+1, r.column[roleY]+1)
		if r.has(rolePosition) {
			choice = fmt.Sprintf("lonlat=%d", r.column[rolePosition]+1)
		}
		r.warnf("x and y look like degrees, from %s on %s onward, but were read as lengths; if they are degrees, give --columns %s",
			quote(r.firstName()), r.noun.place(r.devices[0].line), choice)
	}
	if r.frame == geographic {
		if r.orderDoubt != "" {
			r.warnf("%s", r.orderDoubt)
		}
		return r.checkDegrees()
	}
	if r.has(rolePosition) && !r.wkt && r.heading(rolePosition).hasYFirst() {
		r.swapAxes()
	}
	converted, err := r.joinZones()
	if converted || err != nil {
		return err
	}
	if unit := r.planeUnit(); unit != 0 && unit != 1 {
		r.warnf("x and y were converted to metres, so give --base in metres, and ranges in metres or with a unit")
	}
	return nil
}

func (r *reader) inferFrame() error {
	e, paired := r.extent(), r.pairRole() >= 0
	switch {
	case !paired && !e.looksLikeDegrees(), paired && !e.mostlyFit:
		r.frame = planar
		return nil
	case paired && !e.looksLikeDegrees() && (!e.precise || e.nearOrigin()):
		n := r.column[rolePosition] + 1
		return errorf(r.place(r.devices[0].line, rolePosition), "the positions may be degrees or lengths; give --columns lat=%d,lon=%[1]d or --columns x=%[1]d,y=%[1]d; for longitude first, --columns lonlat=%[1]d", n)
	}
	r.frame = geographic
	lonFirst := r.lonFirst || r.wkt
	if !paired {
		lonFirst = beyondPoles(e.low.X, e.high.X)
		if !lonFirst && !beyondPoles(e.low.Y, e.high.Y) {
			return r.orderError()
		}
		r.relabel(lonFirst)
		r.warnf("the table has no header and its values look like degrees, so they were read as such; if they are lengths, say so with --columns x=N,y=N")
	}
	if !lonFirst {
		r.swapAxes()
	}
	return nil
}

func (r *reader) swapAxes() {
	for i, d := range r.devices {
		r.devices[i].at = model.Point{X: d.at.Y, Y: d.at.X}
	}
}

// beyondPoles reports whether no value from low to high can be a latitude.
func beyondPoles(low, high float64) bool { return low > 90 || high < -90 }

func (r *reader) orderError() error {
	a, b := r.column[roleX]+1, r.column[roleY]+1
	return errorf(r.noun.place(r.headerLine+1), "the table has no header and its values look like degrees; give --columns lat=%d,lon=%d, --columns lon=%d,lat=%d or, for lengths, --columns x=%d,y=%d", a, b, a, b, a, b)
}

func (r *reader) checkDegrees() error {
	lat, lon := roleLat, roleLon
	if ro := r.pairRole(); ro >= 0 {
		lat, lon = ro, ro
	}
	i := slices.IndexFunc(r.devices, func(d device) bool { return math.Abs(d.at.Y) > 90 || math.Abs(d.at.X) > 180 })
	if i < 0 {
		return nil
	}
	d := r.devices[i]
	hint := ""
	if x, y := math.Abs(d.at.X), math.Abs(d.at.Y); x <= 90 && y <= 180 {
		hint = "; if latitude and longitude are swapped, set them right with --columns"
		switch n := r.column[lat] + 1; {
		case lat != lon:
			hint += fmt.Sprintf(" lat=%d,lon=%d", r.column[lon]+1, n)
		case r.lonFirst:
			hint += fmt.Sprintf(" lat=%d,lon=%d", n, n)
		case !r.wkt:
			hint += fmt.Sprintf(" lonlat=%d", n)
		}
	} else if max(x, y) > 1000 {
		hint = fmt.Sprintf("; if these are projected metres, give --columns x=%d,y=%d", r.column[lon]+1, r.column[lat]+1)
	}
	if math.Abs(d.at.Y) > 90 {
		return errorf(r.place(d.line, lat), "latitude %.12g is not between -90 and 90%s", d.at.Y, hint)
	}
	return errorf(r.place(d.line, lon), "longitude %.12g is not between -180 and 180%s", d.at.X, hint)
}

// extent sums up the positions.
type extent struct {
	low, high model.Point
	// mostlyFit says that most positions are small enough to be degrees.
	mostlyFit bool
	// precise says that most positions have more than two decimals.
	precise bool
}

func (r *reader) extent() extent {
	return extentOf(len(r.devices), func(i int) model.Point { return r.devices[i].at })
}

// LooksLikeDegrees reports whether n planar positions seem to be degrees.
func LooksLikeDegrees(n int, at func(int) model.Point) bool {
	return n > 0 && extentOf(n, at).looksLikeDegrees()
}

func extentOf(n int, at func(int) model.Point) extent {
	e := extent{low: at(0), high: at(0)}
	fit, precise := 0, 0
	for i := range n {
		p := at(i)
		if p == (model.Point{}) && n > 2 {
			continue // perhaps a placeholder, which must not hide that the rest are degrees
		}
		if e.low == (model.Point{}) && e.high == e.low {
			e.low, e.high = p, p
		}
		e.low = model.Point{X: min(e.low.X, p.X), Y: min(e.low.Y, p.Y)}
		e.high = model.Point{X: max(e.high.X, p.X), Y: max(e.high.Y, p.Y)}
		if x, y := math.Abs(p.X), math.Abs(p.Y); max(x, y) <= 180 && min(x, y) <= 90 {
			fit++
		}
		if isPrecise(p.X) || isPrecise(p.Y) {
			precise++
		}
	}
	e.mostlyFit, e.precise = 2*fit >= n, 2*precise >= n
	return e
}

func isPrecise(v float64) bool {
	return math.Abs(v*100-math.Round(v*100)) > 1e-6
}

func (e extent) span() float64 { return max(e.high.X-e.low.X, e.high.Y-e.low.Y) }

// nearOrigin reports whether the field lies within its own width of 0,0, as
// fields measured from a corner do.
func (e extent) nearOrigin() bool {
	return max(e.low.X, e.low.Y, -e.high.X, -e.high.Y) <= e.span()
}

// looksLikeDegrees reports a small field of precise values far from the origin.
func (e extent) looksLikeDegrees() bool {
	return e.mostlyFit && e.precise && e.span() < 10 && !e.nearOrigin()
}
