package raster

import (
	"math"
	"regexp"
	"strconv"
	"strings"
)

var (
	wktRoot      = regexp.MustCompile(`(?i)\b(PROJCS|PROJCRS|GEOGCS|GEOGCRS|GEODCRS)\s*\[\s*"([^"]*)"`)
	wktVertical  = regexp.MustCompile(`(?i)\b(VERT_?CS|VERTCRS)\s*\[`)
	wktUpAxis    = regexp.MustCompile(`(?i),\s*AXIS\s*\[\s*"[^"]*"\s*,\s*up\b`)
	wktThreeAxes = regexp.MustCompile(`(?i)(\bCS\s*\[\s*\w+\s*,\s*)3`)
	wktUnit      = regexp.MustCompile(`(?i)\b(?:LENGTH)?UNIT\s*\[\s*"[^"]*"\s*,\s*([-+.\de]+)`)
	wktDatum     = regexp.MustCompile(`(?i)\b(?:DATUM|ENSEMBLE)\s*\[\s*"([^"]*)"`)
	wktNumber    = regexp.MustCompile(`(?i)\bPARAMETER\s*\[\s*"([^"]*)"\s*,\s*([-+.\de]+)`)
	wktMethod    = regexp.MustCompile(`(?i)\b(?:PROJECTION|METHOD)\s*\[\s*"([^"]*)"`)
	// These match names that went through squash.
	modernDatum = regexp.MustCompile(`wgs(19)?84|worldgeodeticsystem1984|nad(19)?83|northamerican(datum)?1983|etrs|europeanterrestrial|` +
		`gda(19)?94|gda2020|geocentricdatumofaustralia|sirgas|sistemadereferenciageocentrico|nzgd2000|newzealandgeodeticdatum2000|` +
		`jgd20|japanesegeodeticdatum20|itrf|china2000|sweref99|rgf(19)?93|rdn2008|eureffin`)
	webMercator = regexp.MustCompile(`pseudomercator|webmercator|mercatorauxiliarysphere|worldmercator|googlemaps`)
	separators  = regexp.MustCompile(`[^a-z0-9]+`)
)

func squash(name string) string { return separators.ReplaceAllString(strings.ToLower(name), "") }

// lastUnit returns the factor of the last unit in well-known text, or 1.
func lastUnit(wkt string) float64 {
	units := wktUnit.FindAllStringSubmatch(wkt, -1)
	if len(units) == 0 {
		return 1
	}
	unit, err := strconv.ParseFloat(units[len(units)-1][1], 64)
	if err != nil || unit <= 0 {
		return 1
	}
	return unit
}

func firstName(pattern *regexp.Regexp, wkt string) string {
	match := pattern.FindStringSubmatch(wkt)
	if match == nil {
		return ""
	}
	return squash(match[1])
}

// parsePRJ reads well-known text, or ArcInfo's older keywords. It returns the system,
// and the unit of heights in metres.
func parsePRJ(text string) (system, float64) {
	vertical := 1.0
	at := wktVertical.FindStringIndex(text)
	if at != nil {
		vertical = lastUnit(text[at[0]:])
		text = text[:at[0]]
	}
	at = wktUpAxis.FindStringIndex(text)
	if at != nil { // Heights are the third axis of one system.
		vertical = lastUnit(text[at[0]:])
		text = wktThreeAxes.ReplaceAllString(text[:at[0]], "${1}2") + "]"
	}
	root := wktRoot.FindStringSubmatch(text)
	if root == nil {
		return parseArcInfo(text)
	}
	s := system{kind: geographic, name: strconv.Quote(root[2]), unit: 1}
	s.wkt = strings.Join(strings.Fields(strings.TrimRight(text[strings.Index(text, root[0]):], ", \t\r\n")), " ")
	modern := modernDatum.MatchString(firstName(wktDatum, text))
	if strings.HasPrefix(strings.ToUpper(root[1]), "GEO") {
		s.takesDegrees = modern
		return s, vertical
	}
	s.kind = projected
	s.unit = lastUnit(text)
	method := firstName(wktMethod, text)
	s.mercator = webMercator.MatchString(squash(root[2]) + method)
	if modern && method == "transversemercator" {
		p := map[string]float64{}
		for _, match := range wktNumber.FindAllStringSubmatch(text, -1) {
			p[squash(match[1])], _ = strconv.ParseFloat(match[2], 64) // A bad number is 0, which is not UTM.
		}
		// A text has one of each pair of names.
		s.detectUTM(p["centralmeridian"]+p["longitudeofnaturalorigin"], p["latitudeoforigin"]+p["latitudeofnaturalorigin"],
			p["scalefactor"]+p["scalefactoratnaturalorigin"], p["falseeasting"], p["falsenorthing"])
	}
	return s, vertical
}

// detectUTM sets the zone if a transverse Mercator on a modern datum has the parameters of one.
func (s *system) detectUTM(meridian, latitude, scale, easting, northing float64) {
	zone := (meridian + 183) / 6
	isZone := zone >= 1 && zone <= 60 && math.Abs(zone-math.Round(zone)) < 1e-9
	if isZone && s.unit == 1 && latitude == 0 && math.Abs(scale-0.9996) < 1e-9 && easting == 500e3 && (northing == 0 || northing == 10000e3) {
		s.takesDegrees = true
		s.zone = int(math.Round(zone))
		s.south = northing != 0
	}
}

func parseArcInfo(text string) (system, float64) {
	keys := map[string]string{}
	for line := range strings.Lines(strings.ToLower(text)) {
		words := strings.Fields(line)
		if len(words) >= 2 {
			keys[words[0]] = words[1]
		}
	}
	if keys["projection"] == "" {
		return noSystem, 1
	}
	s := system{kind: projected, name: strconv.Quote(strings.TrimSpace(keys["projection"] + " " + keys["zone"])), unit: 1}
	if keys["units"] == "feet" {
		s.unit = surveyFoot
	}
	modern := modernDatum.MatchString(squash(keys["datum"]))
	zone, _ := strconv.ParseFloat(keys["zone"], 64)
	northing, _ := strconv.ParseFloat(keys["yshift"], 64)
	if zone < 0 {
		northing = 10000e3
	}
	switch {
	case keys["projection"] == "geographic":
		s.kind = geographic
		s.takesDegrees = modern
	case keys["projection"] == "utm" && modern:
		s.detectUTM(6*math.Abs(zone)-183, 0, 0.9996, 500e3, northing)
	}
	return s, unitByName(keys["zunits"])
}

var feetName = regexp.MustCompile(`(?i)(^|[^a-z])(ft|ftus|feet|foot|footus)($|[^a-z])`)

// unitByName returns the metres in a unit of length. An unknown one is taken for the metre.
func unitByName(name string) float64 {
	short := squash(name)
	switch {
	case feetName.MatchString(name) && (strings.Contains(short, "ftus") || strings.Contains(short, "footus") || strings.Contains(short, "survey")):
		return surveyFoot
	case feetName.MatchString(name):
		return foot
	case short == "dm" || strings.HasPrefix(short, "decimet"):
		return 0.1
	case short == "cm" || strings.HasPrefix(short, "centimet"):
		return 0.01
	case short == "mm" || strings.HasPrefix(short, "millimet"):
		return 0.001
	}
	return 1
}
