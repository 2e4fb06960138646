// Package suspect finds positions that are valid but probably mistaken.
package suspect

import (
	"fmt"
	"math"
	"strings"

	"github.com/relayplan/relayplan/model"
)

const (
	// A stray lies over strayFactor times as far from the middle as the rest of the field.
	strayFactor = 5
	// fewest devices show where a field ends; over mostStrays make a field of their own.
	fewest, mostStrays = 5, 10
	// baseHops is the distance, in ranges, within which any base is plausible.
	baseHops = 100
	// named is how many devices one warning names.
	named = 10
)

// Positions warns of placeholders, swapped coordinates and strays. Place names
// a device's place in its file, given its index among the sensors, then the
// relays, then the base.
func Positions(s *model.Scenario, place func(int) string) (warnings []string) {
	f := survey(s)
	warn := func(devices []int, what string) {
		var names []string
		for _, i := range devices[:min(len(devices), named)] {
			names = append(names, fmt.Sprintf("%s (%.60q)", place(i), f.id(i)))
		}
		if len(devices) > named {
			names = append(names, fmt.Sprintf("and %d more", len(devices)-named))
		}
		if len(names) > 0 {
			warnings = append(warnings, strings.Join(names, ", ")+": "+what)
		}
	}
	warn(f.placeholders, "the position 0,0 looks like a placeholder for a missing one")
	warn(f.swapped, f.axes()+" look swapped; the other way round, the position lies among the others")
	for _, i := range f.strays {
		warn([]int{i}, fmt.Sprintf("far from all the others: %s from their middle, while they lie within %s", f.length(f.distance(f.at(i))), f.length(f.radius)))
	}
	if f.size > 0 && f.seemsMirrored() {
		warn([]int{0}, "the field lies in Antarctica; if it belongs in the Americas, latitude and longitude are swapped throughout")
	}
	if doubt := f.doubtBase(); doubt != "" {
		warnings = append(warnings, place(f.size)+": the base "+doubt)
	}
	return append(warnings, f.doubtBases()...)
}

// Bases warns of those of the scenario's Bases that look misplaced.
func Bases(s *model.Scenario) []string { return survey(s).doubtBases() }

// Base completes a sentence about the scenario's Base if that looks misplaced. Otherwise it is empty.
func Base(s *model.Scenario) string { return survey(s).doubtBase() }

func (f *field) doubtBase() string {
	if f.Base == nil {
		return ""
	}
	return f.doubt(*f.Base)
}

func (f *field) doubtBases() (warnings []string) {
	for _, base := range f.Bases {
		if doubt := f.doubt(base.At); doubt != "" {
			warnings = append(warnings, fmt.Sprintf("the base %.60q %s", base.ID, doubt))
		}
	}
	return warnings
}

// doubt completes a sentence about a base that looks misplaced. One of several may serve outlying devices.
func (f *field) doubt(base model.Point) string {
	hop := f.longestHop()
	d := f.distance(base)
	if f.size == 0 || hop == 0 || d <= 2*strayFactor*f.radius || d <= baseHops*hop {
		return ""
	}
	for i := 0; f.severalBases() && i < f.size; i++ {
		if f.Distance(f.at(i), base) <= baseHops*hop {
			return ""
		}
	}
	doubt := fmt.Sprintf("is far from the field, %s from its middle", f.length(d))
	if f.isSwapped(base, f.radius) {
		doubt += fmt.Sprintf("; %s look swapped, in the base or in all the other positions", f.axes())
	}
	return doubt
}

// seemsMirrored reports a field where one in the Americas lands when its
// coordinates are swapped. Elsewhere a swap gives no latitude, or a likely place.
func (f *field) seemsMirrored() bool {
	p := f.at(0)
	return f.Geographic && f.distance(p) <= f.radius && p.Y < -66 && p.Y > -88 && math.Abs(p.X) < 55
}

func (f *field) axes() string {
	if f.Geographic {
		return "latitude and longitude"
	}
	return "x and y"
}

func (f *field) length(d float64) string {
	switch {
	case !f.Geographic:
		return fmt.Sprintf("%.4g", d)
	case d < 1e4:
		return fmt.Sprintf("%.0f m", d)
	}
	return fmt.Sprintf("%.0f km", d/1000)
}
