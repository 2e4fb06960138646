package units

import (
	"errors"
	"strconv"
	"strings"
	"unicode"
)

// hertzIn has the powers of ten.
var hertzIn = map[string]string{"": "", "hz": "", "khz": "e3", "k": "e3", "mhz": "e6", "m": "e6", "ghz": "e9", "g": "e9"}

// Hertz reads a radio frequency such as "868MHz" or "2.44 GHz". A bare number is in hertz.
func Hertz(text string) (float64, error) {
	text = strings.ToLower(strings.TrimSpace(text))
	number := strings.TrimRightFunc(text, unicode.IsLetter)
	exponent, known := hertzIn[text[len(number):]]
	v, err := strconv.ParseFloat(strings.TrimSpace(number)+exponent, 64)
	if !known || err != nil || !(v >= 1e6 && v <= 1e11) {
		return 0, errors.New("must be a frequency from 1 MHz to 100 GHz with its unit, such as 868MHz or 2.44GHz")
	}
	return v, nil
}
