package workbook

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/relayplan/relayplan/formats/internal/xmltree"
	"github.com/relayplan/relayplan/internal/units"
)

// numberFormat is what a cell's format adds to the meaning of its number. The zero value adds nothing.
type numberFormat struct {
	// perDay is 24 for hours, minutes and seconds, or 1440 for minutes and seconds.
	perDay float64
	// packed is how many of minutes and seconds are the number's last pairs of digits.
	packed int
	// angle says that the format shows a degree sign.
	angle bool
	// suffix is a hemisphere or a unit of length.
	suffix string
}

// builtinTimes are the formats of time that a workbook need not spell out.
var builtinTimes = map[string]string{"20": "h:mm", "21": "h:mm:ss", "45": "mm:ss", "46": "[h]:mm:ss", "47": "mm:ss.0"}

func readFormats(styleSheet *xmltree.Node) []numberFormat {
	byID := map[string]numberFormat{}
	for id, code := range builtinTimes {
		byID[id] = parseFormat(code)
	}
	for _, n := range styleSheet.Child("numFmts").Children {
		byID[n.Attr("numFmtId")] = parseFormat(n.Attr("formatCode"))
	}
	var formats []numberFormat
	for _, n := range styleSheet.Child("cellXfs").Children {
		formats = append(formats, byID[n.Attr("numFmtId")])
	}
	return formats
}

var (
	// formatToken is quoted text, an escaped character, padding, a bracket or one character.
	formatToken = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]|.`)
	// packedAngle shows 480813 as 48°08'13".
	packedAngle = regexp.MustCompile(`[0#][°º˚] ?00(['′] ?00)?`)
)

// parseFormat reads the section of a format code that shows positive numbers.
func parseFormat(code string) numberFormat {
	var symbols, literal, shown strings.Builder
	for _, token := range formatToken.FindAllString(code, 256) {
		if token == ";" {
			break
		}
		switch lower := strings.ToLower(token); {
		case token[0] == '"' || token[0] == '\\' || strings.Contains("°º˚'′NW", token):
			text := strings.Trim(token, `"\`)
			literal.WriteString(text)
			shown.WriteString(text)
		case token[0] == '_' || token[0] == '*' || token[0] == '[' && strings.Trim(lower, "[]hm") != "":
		default:
			symbols.WriteString(lower)
			shown.WriteString(token)
		}
	}
	f, s := numberFormat{angle: strings.ContainsAny(literal.String(), "°º˚")}, symbols.String()
	switch m := packedAngle.FindStringSubmatch(shown.String()); {
	case strings.Contains(s, "general"):
	case strings.ContainsAny(s, "yd") || strings.Contains(s, "/"):
		return numberFormat{}
	case strings.Contains(s, "h"):
		f.perDay = 24
	case strings.Contains(s, "m") && strings.Contains(s, "s"):
		f.perDay = 1440
	case m != nil && !strings.HasSuffix(shown.String()[:strings.Index(shown.String(), m[0])], "."):
		f.packed = 1 + min(1, len(m[1]))
	}
	word := strings.Trim(literal.String(), "°º˚'′″’”: ")
	metres, isLength := units.Metres(word)
	switch {
	case (word == "S" || word == "W") && (f.angle || f.perDay > 0 || strings.Contains(s, ".000")):
		f.suffix = " " + word
	case isLength && metres != 1 && !f.angle && f.perDay == 0 && !strings.HasSuffix(strings.TrimSpace(s), ","):
		f.suffix = " " + word
	case f.perDay == 0 && f.packed == 0:
		return numberFormat{}
	}
	return f
}

// show writes a stored number with the meaning that the format gives it, unrounded.
func (f numberFormat) show(stored string) string {
	v, err := strconv.ParseFloat(stored, 64)
	if err != nil || !(math.Abs(v) < 1e8) {
		return stored
	}
	sign, suffix := "", f.suffix
	if v < 0 {
		sign = "-"
	}
	v = math.Abs(v)
	switch {
	case f.packed == 1:
		return fmt.Sprintf("%s%.0f°%09.6f'%s", sign, math.Floor(v/100), math.Mod(v, 100), suffix)
	case f.packed == 2:
		return fmt.Sprintf(`%s%.0f°%02.0f'%09.6f"%s`, sign, math.Floor(v/1e4), math.Floor(math.Mod(v, 1e4)/100), math.Mod(v, 100), suffix)
	case f.perDay == 0:
		return stored + suffix
	case v*f.perDay > 360: // a date, or a duration that is no angle
		return stored
	}
	micros := int64(math.Round(v * 86400e6))
	minutes, seconds := micros/60e6, float64(micros%60e6)/1e6
	switch {
	case f.perDay == 1440:
		return fmt.Sprintf("%s%d:%09.6f%s", sign, minutes, seconds, suffix)
	case f.angle:
		return fmt.Sprintf(`%s%d°%02d'%09.6f"%s`, sign, minutes/60, minutes%60, seconds, suffix)
	}
	return fmt.Sprintf("%s%d:%02d:%09.6f%s", sign, minutes/60, minutes%60, seconds, suffix)
}
