package sheet

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/relayplan/relayplan/formats/internal/cell"
	"github.com/relayplan/relayplan/internal/units"
)

// vocabulary is a set of words, as fold writes them.
type vocabulary map[string]bool

func words(text string) vocabulary {
	v := vocabulary{}
	for word := range strings.FieldsSeq(text) {
		v[fold(word)] = true
	}
	return v
}

var (
	eastIsO, westIsO = words(germanicLongitudes), words(romanceLongitudes)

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
	// all has every word, those in brackets too.
	all []string
	// part is what the column holds if it is part of an angle.
	part anglePart
	// inDegrees says that it names that unit.
	inDegrees bool
	// signed says that it explains the values' signs, as "(-W)" does.
	signed bool
	// reversed is the axis whose south or west it calls positive, or Either.
	reversed cell.Axis
	// packing is how minutes and seconds share a number with the degrees.
	packing packing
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
	h.words = splitCompounds(splitWords(name))
	h.all = slices.Concat(h.words, splitWords(note))
	h.part, h.packing = partOf(text, h.all), packingOf(text)
	h.signed, h.reversed = minusSign.MatchString(note) || h.mentions(negativeWords), reversedAxis(text)
	h.inDegrees = strings.Contains(text, "°") || h.mentions(degreeWords)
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

// mentions is as has, but looks in the brackets too.
func (h heading) mentions(v vocabulary) bool {
	return slices.ContainsFunc(h.all, func(w string) bool { return v[w] })
}

// rank says how well the heading names a role: zero for not at all, and more
// for a plainer name.
func (h heading) rank(r role) int {
	switch {
	case r == roleID:
		return h.idRank()
	case r == roleHeight:
		return h.heightRank()
	case r == roleRate && h.hourly, r == roleBattery && h.charge:
		return 3
	case roles[r].words[strings.Join(h.words, "")]:
		return 3
	case r == roleKind && h.isQualified(looseKinds):
		return 1
	case r == rolePosition && h.has(roles[roleLat].words) && h.has(roles[roleLon].words):
		return 2
	case h.isQualified(roles[r].words):
		return 2
	case r == roleLat && h.has(roles[r].words) && !h.has(roles[roleLon].words),
		r == roleLon && h.has(roles[r].words) && !h.has(roles[roleLat].words):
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
	case joined == "unit":
		return 1
	case endsInID && len(stem) > 4: // such as KERBSIDEID, but not grid or valid
		return 2
	}
	return 0
}
