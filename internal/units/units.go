// Package units reads lengths written with a unit.
package units

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"
)

// Metres returns the length in metres of the named unit, in any letter case.
// It reports false if name is no unit of length.
func Metres(name string) (float64, bool) {
	switch strings.ToLower(name) {
	case "mm":
		return 0.001, true
	case "cm":
		return 0.01, true
	case "m", "metre", "metres", "meter", "meters", "metros", "metri":
		return 1, true
	case "km", "kilometre", "kilometres", "kilometer", "kilometers":
		return 1000, true
	case "in", "inch", "inches":
		return 0.0254, true
	case "ft", "foot", "feet":
		return 0.3048, true
	case "yd", "yard", "yards":
		return 0.9144, true
	case "mi", "mile", "miles":
		return 1609.344, true
	case "nmi":
		return 1852, true
	}
	return 0, false
}

// Cut splits text such as "1.2 km" into its number and its unit's length in
// metres. Text that ends in no unit comes back whole, with a length of zero.
func Cut(text string) (number string, metres float64) {
	number = strings.TrimRightFunc(text, unicode.IsLetter)
	if metres, ok := Metres(text[len(number):]); ok {
		return strings.TrimSpace(number), metres
	}
	return text, 0
}

// Length reads a finite length such as "1.2km" or "300 ft", in metres. A bare
// number is returned as it is. The sign is not checked.
func Length(text string) (float64, error) {
	number, metres := Cut(strings.TrimSpace(text))
	v, err := strconv.ParseFloat(number, 64)
	if metres != 0 {
		v *= metres
	}
	if err != nil || math.IsNaN(v) || math.IsInf(v, 0) {
		return 0, fmt.Errorf("%q is not a length: write a number such as 150 or 1.5, then a unit if you like (mm, cm, m, km, in, ft, yd, mi, nmi)", text)
	}
	return v, nil
}
