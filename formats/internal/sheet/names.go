package sheet

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/relayplan/relayplan/internal/units"
)

// role is what a column holds.
type role int

const (
	roleID role = iota
	roleLat
	roleLon
	roleX
	roleY
	rolePosition
	roleLonLat
	roleRange
	roleTraffic
	roleKind
	roleLoad
	roleRate
	roleBattery
	roleVolts
	roleLimit
	roleCount
)

var roleNames = [roleCount]string{"id", "lat", "lon", "x", "y", "position", "lonlat", "range", "traffic", "role", "load", "rate", "mah", "volts", "limit"}

func (r role) String() string { return roleNames[r] }

// vocabulary is a set of words, as fold writes them.
type vocabulary map[string]bool

func words(text string) vocabulary {
	v := vocabulary{}
	for word := range strings.FieldsSeq(text) {
		v[fold(word)] = true
	}
	return v
}

const (
	// The letter O is east beside the first names and west beside the second.
	germanicLongitudes = "länge laenge längengrad laengengrad lengte lengtegraad längd længde lengde lengdegrad længdegrad"
	romanceLongitudes  = "longitud longitudine"
)

var (
	eastIsO, westIsO = words(germanicLongitudes), words(romanceLongitudes)

	roleWords = [roleCount]vocabulary{
		roleLat: words(`lat latitude latitud latitudine breite breitengrad breedte breedtegraad bredd bredde breddegrad
			szerokość šířka leveysaste szélesség enlem широта πλάτος`),
		roleLon: words(`lon lng long longitude długość délka pituusaste hosszúság boylam долгота довгота μήκος ` +
			germanicLongitudes + " " + romanceLongitudes),
		roleX: words("x easting eastings east rechtswert ostwert ost este est oost abscisse xcoord xpos xloc coordx posx utmx"),
		roleY: words("y northing northings north hochwert nordwert nord norte noord ordonnée ycoord ypos yloc coordy posy utmy"),
		rolePosition: words(`position location coordinates coordinate coords geometry geom thegeom wkt point geopoint geopoint2d
			geolocation gps latlon latlng latlong lonlat lnglat longlat xy koordinaten standort coordonnées coordenadas
			ubicación posición posizione posição locatie`),
		roleRange:   words("range radius reach reichweite portée rayon alcance portata raggio bereik zasięg räckvidd"),
		roleTraffic: words("traffic demand datarate trafic tráfico traffico tráfego verkehr datenmenge verkeer ruch trafik"),
		roleKind:    words("role rolle rol ruolo papel rola"),
		roleLoad:    words("load last charge carga carico belasting obciążenie"),
		roleVolts:   words("volts volt voltage v batteryvolts batteryvoltage spannung tension"),
		roleLimit:   words("limit relaylimit sitelimit maxrelays slots limite"),
	}

	// looseKinds name columns that may mark the base, or may sort sensors by what they measure.
	looseKinds = words("type kind typ tipo soort")

	devices = words("sensor node mote device station site relay capteur knoten nodo estación sensore")
	// fillers qualify a name without changing its meaning.
	fillers = words(`coord coords coordinate coordinates coordenada coordonnée coordinata coördinaat koordinate location loc
		position pos point utm gps geo wgs wgs84 etrs etrs89 nad83 84 89 epsg 4326 deg degree degrees grad grados degrés
		dd dms dec decimal in en de geographische geografische geograficzna zeměpisná γεωγραφικό radio tx transmission max`)

	idWords  = words("id identifier identifiant identificador kennung uid uuid")
	codes    = words("code código codice mac eui deveui serial")
	labels   = words("name label nom nombre nome naam nazwa namn navn bezeichnung название")
	counters = words("index idx no nr num number nummer número fid objectid")

	baseWords   = words("base basestation bs sink gateway basis basisstation stationdebase estaciónbase passerelle")
	relayWords  = words("relay existing existingrelay repeater router relais relé repetidor ripetitore")
	sensorWords = words("sensor node mote capteur sensore czujnik")
)

var (
	bytesAnHour   = regexp.MustCompile(`bytes?(per|an)?(h|hr|hour)$`)
	milliampHours = regexp.MustCompile(`(?i:(^|[^a-z]|battery)mah($|[^a-z]))`)
)

// fold drops letter case, accents and all that is neither letter nor digit.
func fold(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, norm.NFD.String(text))
}

// heading is a header cell taken apart.
type heading struct {
	// words leave out the unit and whatever is in brackets.
	words []string
	// metres is the length of the unit named, or zero.
	metres float64
	// hourly and charge say that it names bytes an hour, or mAh.
	hourly, charge bool
}

func parseHeading(text string) heading {
	h := heading{hourly: bytesAnHour.MatchString(fold(text)), charge: milliampHours.MatchString(text)}
	name, note := text, ""
	if i := strings.IndexAny(text, "(["); i > 0 {
		name, note = text[:i], text[i:]
	}
	h.words = splitWords(name)
	if n := len(h.words); n > 1 {
		if metres, ok := units.Metres(h.words[n-1]); ok {
			h.words, h.metres = h.words[:n-1], metres
		}
	}
	notes := splitWords(note)
	for i, word := range notes {
		if metres, ok := units.Metres(word); ok && (word != "in" || i == len(notes)-1) {
			h.metres = metres
		}
	}
	return h
}

// splitWords splits at punctuation and where camelCase starts a word.
func splitWords(text string) []string {
	var spaced strings.Builder
	previous := ' '
	for _, r := range norm.NFC.String(text) {
		if unicode.IsLower(previous) && unicode.IsUpper(r) {
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(r)
		previous = r
	}
	parts := strings.FieldsFunc(spaced.String(), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	for i, part := range parts {
		parts[i] = fold(part)
	}
	return parts
}

func (h heading) has(v vocabulary) bool {
	return slices.ContainsFunc(h.words, func(w string) bool { return v[w] })
}

// rank says how well the heading names a role: zero for not at all, and more
// for a plainer name.
func (h heading) rank(r role) int {
	switch {
	case r == roleID:
		return h.idRank()
	case r == roleRate && h.hourly, r == roleBattery && h.charge:
		return 3
	case roleWords[r][strings.Join(h.words, "")]:
		return 3
	case r == roleKind && h.isQualified(looseKinds):
		return 1
	case r == rolePosition && h.has(roleWords[roleLat]) && h.has(roleWords[roleLon]):
		return 2
	case h.isQualified(roleWords[r]):
		return 2
	case r == roleLat && h.has(roleWords[r]) && !h.has(roleWords[roleLon]),
		r == roleLon && h.has(roleWords[r]) && !h.has(roleWords[roleLat]):
		return 1
	}
	return 0
}

// isQualified reports whether the heading is a word of v among words that add nothing.
func (h heading) isQualified(v vocabulary) bool {
	return h.has(v) && !slices.ContainsFunc(h.words, func(w string) bool { return !v[w] && !fillers[w] && !devices[w] })
}

func (h heading) idRank() int {
	joined := strings.Join(h.words, "")
	stem, endsInID := strings.CutSuffix(joined, "id")
	switch {
	case endsInID && devices[stem]:
		return 7
	case h.isQualified(idWords):
		return 6
	case counters[joined]:
		return 1
	case h.has(idWords):
		return 5
	case h.isQualified(codes), devices[joined], h.has(devices) && h.isQualified(counters):
		return 4
	case h.isQualified(labels):
		return 3
	case endsInID && len(stem) > 4: // such as KERBSIDEID, but not grid or valid
		return 2
	}
	return 0
}
