package units

import (
	"errors"
	"math"
	"strconv"
	"strings"
	"unicode"
)

// milliampsIn has the powers of ten. Micro is written with the micro sign, the Greek letter, or a u.
var milliampsIn = map[string]string{"a": "e3", "ma": "", "\u00b5a": "e-3", "\u03bca": "e-3", "ua": "e-3", "na": "e-6"}

// Milliamps reads a current such as "4.6mA" or "2 uA". Only zero needs no unit.
func Milliamps(text string) (float64, error) {
	text = strings.ToLower(strings.TrimSpace(text))
	number := strings.TrimRightFunc(text, unicode.IsLetter)
	exponent, known := milliampsIn[text[len(number):]]
	v, err := strconv.ParseFloat(strings.TrimSpace(number)+exponent, 64)
	if !known && text != "0" || err != nil || v < 0 || math.IsInf(v, 0) || math.IsNaN(v) {
		return 0, errors.New("must be a current with its unit, such as 4.6mA or 2uA")
	}
	return v, nil
}
