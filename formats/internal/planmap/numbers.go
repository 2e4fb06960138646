package planmap

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// RoundDown gives the largest of 1, 2 or 5 times a power of ten that is at most v.
func RoundDown(v float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(v)))
	for _, step := range []float64{5, 2} {
		if step*power <= v {
			return step * power
		}
	}
	return power
}

// WholeDays rounds a lifetime down to whole days, or a short one to hundredths.
func WholeDays(days float64) float64 {
	days *= 1 + 1e-6
	if days >= 100 {
		return math.Floor(days)
	}
	return math.Floor(100*days) / 100
}

// Days gives a lifetime, rounded down, with its unit.
func Days(days float64) string {
	days = WholeDays(days)
	if days == 1 {
		return "1 day"
	}
	return Amount(days) + " days"
}

// Money is like Amount, but gives a sum with cents to two decimals.
func Money(v float64) string {
	if v < 1000 && math.Abs(100*v-math.Round(100*v)) > 1e-6*v {
		return Amount(v)
	}
	cents := math.Round(100 * v)
	return Amount(math.Floor(cents/100)) + strings.TrimSuffix(fmt.Sprintf(".%02.0f", math.Mod(cents, 100)), ".00")
}

// Shorten cuts text to at most so many letters.
func Shorten(text string, most int) string {
	if letters := []rune(text); len(letters) > most {
		return string(letters[:most-1]) + "…"
	}
	return text
}

// Count gives a number with its noun, such as "1 relay" or "1,200 relays".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return Amount(float64(n)) + " " + noun
}

// Amount gives v to six digits, and a large v to the unit, with commas between thousands.
func Amount(v float64) string {
	size := math.Abs(v)
	text := strconv.FormatFloat(v, 'g', 6, 64)
	if size >= 1e5 && size < 1e15 {
		text = strconv.FormatFloat(v, 'f', 0, 64)
	}
	end := strings.IndexAny(text+".", ".e")
	for i := end - 3; i > 0 && text[i-1] != '-'; i -= 3 {
		text = text[:i] + "," + text[i:]
	}
	return text
}

// InMetres reports whether the map's lengths are known to be metres.
func (m *Map) InMetres() bool {
	s := m.Plan.Scenario
	return s.Geographic || s.Propagation != nil && m.Rule.Terrain().Unit() == 1
}

// Length gives a distance, with its unit if the scenario has one.
func (m *Map) Length(v float64) string {
	switch {
	case !m.InMetres():
		return Amount(v)
	case v >= 1000:
		return Amount(v/1000) + " km"
	}
	return Amount(v) + " m"
}

// Visible spells out the characters of an id that have no shape, or that would
// reorder the text around it.
func Visible(id string) string {
	var out strings.Builder
	for _, r := range id {
		if strconv.IsGraphic(r) {
			out.WriteRune(r)
		} else {
			out.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		}
	}
	return out.String()
}
