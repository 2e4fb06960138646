package cell

import (
	"regexp"
	"strings"
)

// Pair is the two coordinates of a position written in one cell, not yet read.
type Pair struct {
	First, Second string
	// WKT says that the cell is a well-known-text point, so x or longitude is first.
	WKT bool
	// Zone is the UTM zone written before an easting and a northing, or empty.
	Zone string
}

var (
	wktPoint = regexp.MustCompile(`(?i)^(?:SRID=\d+;\s*)?POINT\s*(?:ZM|Z|M)?\s*\(\s*([^\s,()]+)\s+([^\s,()]+)(?:\s+[^\s,()]+){0,2}\s*\)$`)
	utmPoint = regexp.MustCompile(`^(?:UTM )?(\d\d? ?[C-X])[ ,;]+(\d{6,7}(?:\.\d+)?) ?m?E?[ ,;]+(\d{1,8}(?:\.\d+)?) ?m?N?$`)
	// The hemisphere letters show where one angle ends and the other begins.
	lettersAfter  = regexp.MustCompile(`^(\d[^NSEWO]*[NSEWO])\s*(\d[^NSEWO]*[NSEWO])$`)
	lettersBefore = regexp.MustCompile(`^([NSEWO][^NSEWO]+?)\s*([NSEWO][^NSEWO]+)$`)
)

// SplitPair splits "-37.81, 144.96", "48,1; 11,5", "40°25'N 3°42'W",
// "POINT (144.96 -37.81)" or "32U 723000 5320500". It reports false if text is not two coordinates.
func SplitPair(text string) (Pair, bool) {
	if strings.HasSuffix(text, ")") {
		if m := wktPoint.FindStringSubmatch(text); m != nil {
			return Pair{First: m[1], Second: m[2], WKT: true}, true
		}
	}
	if strings.HasPrefix(text, "[") && strings.Count(text, ",") == 2 && strings.Count(text, ".") >= 2 {
		text = text[:strings.LastIndexByte(text, ',')] // GeoJSON's third number is a height
	}
	text = strings.Trim(text, "()[] ")
	for _, separator := range []string{";", ", ", ",", " "} {
		first, second, found := strings.Cut(text, separator)
		first, second = strings.TrimSpace(first), strings.TrimSpace(second)
		if found && !strings.Contains(second, separator) && IsCoordinate(first) && IsCoordinate(second) {
			return Pair{First: first, Second: second}, true
		}
	}
	if m := utmPoint.FindStringSubmatch(text); m != nil {
		return Pair{First: m[2], Second: m[3], Zone: m[1]}, true
	}
	for _, re := range []*regexp.Regexp{lettersAfter, lettersBefore} {
		if m := re.FindStringSubmatch(text); m != nil && IsCoordinate(m[1]) && IsCoordinate(m[2]) {
			return Pair{First: m[1], Second: m[2]}, true
		}
	}
	return Pair{}, false
}

// IsPair reports whether text is two coordinates and cannot be one, as 12,5 can.
func IsPair(text string) bool {
	_, ok := SplitPair(text)
	return ok && !IsCoordinate(text)
}
