package cell

import (
	"errors"
	"math"
	"strings"
	"unicode"
)

// Axis says which coordinate an angle is.
type Axis int

// The axes. Either stands for an angle that does not say.
const (
	Either Axis = iota
	Latitude
	Longitude
)

// Angle is a latitude or longitude.
type Angle struct {
	Degrees float64
	// Axis is known when the text names a hemisphere.
	Axis Axis
	// Marked says that the text is more than a plain number, so surely an angle.
	Marked bool
}

// ErrEastOrWest is the error for an angle marked O when the language is unknown.
var ErrEastOrWest = errors.New("is marked O, which is west in Spanish or French but east in German or Dutch; write E or W")

var errNotAngle = errors.New(`is not an angle such as -3.7122 or 3°42'44"W`)

const angleSigns = "°º˚'′’‘´\"″”“:"

// ParseAngle reads decimal degrees, or degrees, minutes and perhaps seconds,
// with a sign or with a hemisphere at either end. The letter O takes the sign
// of letterO: 1 for east, -1 for west, 0 if that is not known.
func ParseAngle(text string, letterO float64) (Angle, error) {
	v, err := decimal(text)
	if err == nil || errors.Is(err, errNotFinite) {
		return Angle{Degrees: v}, err
	}
	body, letter := cutHemisphere(text)
	body = minusSigns.Replace(body)
	body, negative := strings.CutPrefix(strings.TrimPrefix(body, "+"), "-")
	degrees, ok := sexagesimal(body)
	if !ok {
		return Angle{}, errNotAngle
	}
	axis, sign := hemisphere(letter, letterO)
	switch {
	case sign == 0:
		return Angle{}, ErrEastOrWest
	case negative && axis != Either && sign > 0:
		return Angle{}, errors.New("has a minus sign that contradicts its hemisphere")
	case negative:
		sign = -1
	}
	return Angle{Degrees: sign * degrees, Axis: axis, Marked: true}, nil
}

const hemispheres = "NSEWOnsewo"

func cutHemisphere(text string) (body string, letter rune) {
	last := len(text) - 1
	switch {
	case last < 1:
	case strings.IndexByte(hemispheres, text[0]) >= 0:
		return strings.TrimSpace(text[1:]), unicode.ToUpper(rune(text[0]))
	case strings.IndexByte(hemispheres, text[last]) >= 0:
		return strings.TrimSpace(text[:last]), unicode.ToUpper(rune(text[last]))
	}
	return text, 0
}

func hemisphere(letter rune, letterO float64) (axis Axis, sign float64) {
	switch letter {
	case 'N':
		return Latitude, 1
	case 'S':
		return Latitude, -1
	case 'E':
		return Longitude, 1
	case 'W':
		return Longitude, -1
	case 'O':
		return Longitude, letterO
	}
	return Either, 1
}

// sexagesimal adds up to three unsigned parts, of which only the last may have a fraction.
func sexagesimal(text string) (float64, bool) {
	if skipsMinutes(text) {
		return 0, false
	}
	parts := strings.FieldsFunc(text, func(r rune) bool {
		return unicode.IsSpace(r) || r == 'd' || strings.ContainsRune(angleSigns, r)
	})
	sum := 0.0
	for i, part := range parts {
		v, err := decimal(part)
		if err != nil || !isDigits(part[:1]) || i > 0 && v > 60 || i < len(parts)-1 && !isDigits(part) {
			return 0, false
		}
		sum += v / math.Pow(60, float64(i))
	}
	return sum, len(parts) >= 1 && len(parts) <= 3
}

// skipsMinutes catches 40°25", whose seconds would otherwise count as minutes.
func skipsMinutes(text string) bool {
	return strings.ContainsAny(text, `"″”`) && !strings.ContainsAny(text, "'′’‘´")
}

// IsCoordinate reports whether text is a number or clearly an angle. A name
// such as "s1" or "N12" and a time such as 12:30 are neither.
func IsCoordinate(text string) bool {
	if _, err := Number(text, Point); err == nil {
		return true
	}
	_, err := ParseAngle(text, 1)
	return err == nil && strings.ContainsAny(text, "°º˚.,")
}
