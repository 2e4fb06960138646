package sheet

import (
	"math"
	"regexp"
	"slices"
	"strings"
)

// anglePart is the share of an angle that a column holds.
type anglePart byte

const (
	whole anglePart = iota
	minutes
	seconds
)

const (
	degreeNames = "d dd deg degs degree degrees grad grado grados grau graus degré degrés gradi graden grader stopnie градусы"
	minuteNames = "m mm min mins minute minutes minuten minuto minutos minuti minuut minuter minuty мин минуты"
	secondNames = "ss sec secs sek seg second seconds sekunde sekunden seconde secondes seconden segundo segundos secondi sekunder sekundy сек секунды"
)

var (
	degreeWords, minuteWords, secondWords = words(degreeNames), words(minuteNames), words(secondNames)

	germanicStems = words("längen laengen")
	stems         = words(latitudes + " " + longitudes + " breiten längen laengen")
	endings       = words(degreeNames + " " + minuteNames + " " + secondNames + " s ns ew dir hem hemi ref")

	// angleScales are the other units of angle. Whole numbers of 1e-7° are how phones and Meshtastic store positions.
	angleScales = map[string]float64{
		"rad": 180 / math.Pi, "radian": 180 / math.Pi, "radians": 180 / math.Pi, "radianes": 180 / math.Pi, "gon": 0.9,
		"e7": 1e-7, "i": 1e-7, "e6": 1e-6, "microdegrees": 1e-6,
	}
)

// splitCompounds parts words such as LATMIN, GPSLatitude and Breitensekunden.
func splitCompounds(list []string) []string {
	var parted []string
	for _, word := range list {
		if rest := strings.TrimPrefix(word, "gps"); rest != word && stems[rest] {
			parted, word = append(parted, "gps"), rest
		}
		cut := 0
		for i := 3; i < min(len(word), 24) && !stems[word]; i++ {
			if stems[word[:i]] && endings[word[i:]] {
				cut = i
			}
		}
		switch stem := word[:cut]; {
		case cut == 0:
			parted = append(parted, word)
		case word[cut:] == "s":
			parted = append(parted, stem, "sec") // never south
		case stem == "breiten" || germanicStems[stem]:
			parted = append(parted, strings.TrimSuffix(stem, "n"), word[cut:])
		default:
			parted = append(parted, stem, word[cut:])
		}
	}
	return parted
}

// partOf reads minutes or seconds from a heading. One that also names degrees describes a whole angle.
func partOf(text string, all []string) anglePart {
	h := heading{all: all}
	text = strings.TrimRight(text, ")] ")
	hasSeconds := h.mentions(secondWords) || hasSuffix(text, `"`, "″", "”", "''")
	hasMinutes := h.mentions(minuteWords) || hasSuffix(text, "'", "′", "’") && !hasSeconds
	switch {
	case strings.Contains(text, "°") || h.mentions(degreeWords) || hasMinutes == hasSeconds:
		return whole
	case hasMinutes:
		return minutes
	}
	return seconds
}

func hasSuffix(text string, suffixes ...string) bool {
	return slices.ContainsFunc(suffixes, func(s string) bool { return strings.HasSuffix(text, s) })
}

// packing is a way of writing degrees, minutes and seconds as one number.
type packing byte

const (
	unpacked packing = iota
	// packedMinutes is NMEA's ddmm.mm, packedSeconds is ddmmss, and pointMinutesSeconds is dd.mmss.
	packedMinutes
	packedSeconds
	pointMinutesSeconds
)

var packingName = regexp.MustCompile(`(?i)dd(mm|mmss|\.mmss)(\.[ms]+|s*)(\PL|$)`)

func packingOf(text string) packing {
	m := packingName.FindStringSubmatch(text)
	switch {
	case m == nil:
		return unpacked
	case m[1][0] == '.':
		return pointMinutesSeconds
	case strings.ContainsAny(m[0], "sS"):
		return packedSeconds
	}
	return packedMinutes
}

// degrees unpacks v. It reports false if the minutes or seconds reach 60.
func (p packing) degrees(v float64) (float64, bool) {
	size := math.Abs(v)
	if p == pointMinutesSeconds {
		size = math.Round(size*1e10) / 1e6
	}
	secs := 0.0
	if p != packedMinutes {
		size, secs = math.Floor(size/100), math.Mod(size, 100)
	}
	mins := math.Mod(size, 100)
	return math.Copysign(math.Floor(size/100)+mins/60+secs/3600, v), mins < 60 && secs < 60
}
