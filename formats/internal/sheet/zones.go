package sheet

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/relayplan/relayplan/formats/internal/cell"
	"github.com/relayplan/relayplan/internal/geodesy"
	"github.com/relayplan/relayplan/internal/geom"
)

// zone is a UTM zone as a row gives it.
type zone struct {
	number int
	// sign is 1 in the north, -1 in the south, and 0 if the row leaves it open.
	sign float64
	// marked says that it is written as only a UTM zone would be.
	marked bool
}

var (
	zoneText = regexp.MustCompile(`^(UTM)?(?:ZONE)?(\d\d?)([A-Z]*)$`)
	// zoneCode matches the EPSG codes of UTM on WGS 84, ETRS89 and NAD83.
	zoneCode = regexp.MustCompile(`^(?:EPSG)?(326|327|258|269)(\d\d)$`)
)

// parseZone reads a zone such as "32", "32U", "UTM 33 south" or "EPSG:32632".
// The letter S is south, except at the northings of latitude band S, where it may be either.
func parseZone(text string, northing float64) (z zone, ok bool) {
	text = strings.ToUpper(fold(withoutZeroFraction(text)))
	if m := zoneCode.FindStringSubmatch(text); m != nil {
		z = zone{sign: 1, marked: true}
		z.number, _ = strconv.Atoi(m[2])
		if m[1] == "327" {
			z.sign = -1
		}
		return z, z.number >= 1 && (z.number <= 60 && m[1][0] == '3' || z.number <= 23 && m[1] == "269" || z.number >= 28 && z.number <= 38 && m[1] == "258")
	}
	m := zoneText.FindStringSubmatch(text)
	if m == nil {
		return z, false
	}
	z.number, _ = strconv.Atoi(m[2])
	z.marked, ok = m[1] != "", true
	switch letters := m[3]; {
	case letters == "", letters == "S" && northing > 3.54e6 && northing < 4.44e6:
	case len(letters) > 1 || letters == "S":
		z.sign, ok = hemisphereIn(letters, cell.Latitude)
	case letters >= "N":
		z.sign, ok = 1, letters <= "X"
	default:
		z.sign, ok = -1, letters >= "C"
	}
	z.marked = z.marked || m[3] != "" && z.number > 9
	return z, ok && z.number >= 1 && z.number <= 60
}

func isZone(text string) bool {
	_, ok := parseZone(text, 0)
	return ok
}

// findZone finds the columns that give the UTM zone of eastings and northings.
func (l *layout) findZone(body []Row) {
	isEasting := func(text string) bool {
		if cell.IsPair(text) {
			text = pairOf(text).First
		}
		v, err := cell.Number(text, cell.Comma)
		return err == nil && v >= 1e5 && v < 1e7
	}
	if l.builtIn || !mostly(body, max(l.column[roleX], l.column[rolePosition]), isEasting) {
		return
	}
	var found []int
	for i, h := range l.headings {
		named := h.mentions(roles[roleZone].words) || slices.Contains(h.all, "utm")
		if l.chosen[roleZone] == "" && l.isFree(i) && mostly(body, i, isZone) && (named || always(body, i, isMarkedZone)) {
			found = append(found, i)
		}
	}
	found = prefer(found, func(i int) bool { return l.headings[i].namesUTM() || mostly(body, i, isMarkedZone) })
	found = prefer(found, func(i int) bool { return l.headings[i].mentions(roles[roleZone].words) })
	if found != nil {
		l.column[roleZone] = found[0]
	}
	for i, h := range l.headings {
		switch {
		case !l.has(roleZone) || !l.isFree(i):
		case h.namesHemisphere(axes[1]) && !h.mentions(roles[roleBand].words) && l.chosen[roleNorthSouth] == "" && mostly(body, i, isHemisphere(cell.Latitude)):
			l.column[roleNorthSouth] = i
		case h.mentions(roles[roleBand].words) && l.chosen[roleBand] == "" && always(body, i, func(text string) bool { return len(text) == 1 && !hasDigit(text) }):
			l.column[roleBand] = i
		}
	}
}

func isMarkedZone(text string) bool {
	z, ok := parseZone(text, 0)
	return ok && z.marked
}

func (h heading) namesUTM() bool { return strings.Contains(strings.Join(h.all, ""), "utm") }

// noteZone keeps the zone of the device that is being read. Its number is 0 if the row has none.
func (r *reader) noteZone(row Row, northing float64) {
	var text string
	switch {
	case r.has(roleZone):
		text = row.at(r.column[roleZone]) + row.at(r.column[roleBand])
	case r.frame == planar && r.pairRole() >= 0:
		text = pairOf(row.at(r.column[r.pairRole()])).Zone
	default:
		return
	}
	z, ok := parseZone(text, northing)
	if !ok {
		z = zone{}
	}
	if sign, ok := hemisphereIn(row.at(r.column[roleNorthSouth]), cell.Latitude); ok {
		z.sign = sign
	}
	r.zones = append(r.zones[:len(r.devices)], z)
}

// zonesFromEastings splits off the zone that German and other surveys write
// before the easting, as in 32723000, if it changes within the table.
func (r *reader) zonesFromEastings() (zones []zone, at []geom.Point) {
	e := r.extent()
	if e.low.X < 1e7 || e.high.X >= 61e6 || math.Floor(e.high.X/1e6)-math.Floor(e.low.X/1e6) != 1 {
		return nil, nil
	}
	for _, d := range r.devices {
		easting := math.Mod(d.at.X, 1e6)
		if easting < 160e3 || easting > 840e3 {
			return nil, nil
		}
		zones, at = append(zones, zone{number: int(d.at.X / 1e6)}), append(at, geom.Point{X: easting, Y: d.at.Y})
	}
	return zones, at
}

// joinZones converts eastings and northings to degrees if they lie in several
// zones. Within one zone they stay lengths.
func (r *reader) joinZones() (converted bool, err error) {
	zones, at := r.zonesFromEastings()
	if zones == nil {
		zones = r.zones[:min(len(r.zones), len(r.devices))]
		for _, d := range r.devices[:len(zones)] {
			at = append(at, geom.Point(d.at))
		}
	}
	north := slices.ContainsFunc(zones, func(z zone) bool { return z.sign > 0 })
	south := slices.ContainsFunc(zones, func(z zone) bool { return z.sign < 0 })
	known := slices.DeleteFunc(slices.Clone(zones), func(z zone) bool { return z.number == 0 })
	if (!north || !south) && !slices.ContainsFunc(known, func(z zone) bool { return z.number != known[0].number }) {
		for i, z := range zones {
			if z.number == 0 && len(known) > 0 && known[0].marked {
				r.remark(r.devices[i].line, "no UTM zone, so that of the other rows was assumed")
			}
		}
		return false, nil
	}
	// An open hemisphere is that of the other rows, or else the one that brings the zones closer together.
	degrees, spread := toDegrees(zones, at, south && !north)
	if other, otherSpread := toDegrees(zones, at, true); !north && !south && otherSpread < spread {
		degrees, spread = other, otherSpread
	}
	// A plain "zone" may number a farm's blocks. UTM zones bring the points together, or say what they are.
	e := r.extent()
	isUTM := r.chosen.picks(roleZone) || r.heading(roleZone).namesUTM() || !r.has(roleZone) && r.zones != nil ||
		spread < math.Hypot(e.high.X-e.low.X, e.high.Y-e.low.Y) || known[0].marked && e.span() > 100e3
	if !isUTM {
		r.column[roleZone], r.column[roleBand], r.column[roleNorthSouth] = -1, -1, -1
		return false, nil
	}
	for i, z := range zones {
		if z.number == 0 || !(math.Abs(at[i].X-500e3) <= 1e6 && math.Abs(at[i].Y) <= 11e6) {
			return false, errorf(r.noun.place(r.devices[i].line), "has no UTM zone, easting and northing such as 32U, 723000, 5320500, and the other rows lie in several zones")
		}
		r.devices[i].at.X, r.devices[i].at.Y = degrees[i].X, degrees[i].Y
	}
	r.frame, r.zones = geographic, zones
	r.warnf("the positions lie in several UTM zones, so they were converted to degrees on WGS 84; give --base as LAT,LON")
	if !north && !south {
		r.warnf("the zones do not show their hemisphere, so the one in which they fit together best was assumed; a column named hemisphere, with N or S, settles it")
	}
	return true, nil
}

// toDegrees converts the points, and returns roughly how many metres they span.
func toDegrees(zones []zone, at []geom.Point, southIfOpen bool) (degrees []geom.Point, spread float64) {
	const metresPerDegree = 111e3
	var first *geom.Point
	degrees = make([]geom.Point, len(at))
	for i, z := range zones {
		if z.number == 0 {
			continue
		}
		degrees[i] = geodesy.UTM(z.number, z.sign < 0 || z.sign == 0 && southIfOpen).Inverse(at[i])
		if first == nil {
			first = &degrees[i]
		}
		east := math.Remainder(degrees[i].X-first.X, 360) * math.Cos(first.Y*math.Pi/180)
		spread = max(spread, metresPerDegree*math.Hypot(east, degrees[i].Y-first.Y))
	}
	return degrees, spread
}
