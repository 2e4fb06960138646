package units

import (
	"errors"
	"math"
	"strconv"
	"strings"
	"unicode"
)

// daysIn has no "m", which could be minutes or months.
var daysIn = map[string]float64{
	"": 1, "d": 1, "day": 1, "h": 1.0 / 24, "hour": 1.0 / 24, "w": 7, "week": 7,
	"mo": 365.0 / 12, "month": 365.0 / 12, "y": 365, "yr": 365, "year": 365,
}

// Days reads a positive time such as "2y" or "400 days", in days. A bare number
// is days, and a year has 365.
func Days(text string) (float64, error) {
	text = strings.ToLower(strings.TrimSpace(text))
	number := strings.TrimRightFunc(text, unicode.IsLetter)
	unit := text[len(number):]
	if len(unit) > 2 {
		unit = strings.TrimSuffix(unit, "s")
	}
	v, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	v *= daysIn[unit]
	if err != nil || v <= 0 || math.IsInf(v, 0) || math.IsNaN(v) {
		return 0, errors.New("must be a positive time, such as 2y, 18mo, 6w, 400d or a number of days")
	}
	return v, nil
}
