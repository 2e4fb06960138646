package charset

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// codePage is a legacy encoding, with the letters beyond ASCII that are common
// in each language written in it.
type codePage struct {
	name      string
	table     *charmap.Charmap
	alphabets []string
}

var (
	western  = []string{"äöüß", "àâçéèêëîïôùûœ", "áéíóúñü", "àèéìòù", "áàâãçéêíóôõú", "åäöé", "åæøé", "áðéíóúýþæö"}
	cyrillic = []string{"оеаинтсрвлкмдпуяыьгзбчйі"}

	// codePages has the likeliest first, as a tie goes to the earlier.
	codePages = []codePage{
		{"Windows-1252", charmap.Windows1252, western},
		{"Windows-1250", charmap.Windows1250, []string{"ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áéíóöőúüű", "čćđšž", "ăâîşţ"}},
		{"Windows-1251", charmap.Windows1251, cyrillic},
		{"Windows-1253", charmap.Windows1253, []string{"αοιετσνηυρπκμλςάέήίόύώγδθ"}},
		{"Windows-1254", charmap.Windows1254, []string{"çğıİöşü"}},
		{"CP850", charmap.CodePage850, western},
		{"Macintosh", charmap.Macintosh, western},
		{"KOI8-R", charmap.KOI8R, cyrillic},
		{"CP866", charmap.CodePage866, cyrillic},
	}
)

// guess returns the code page in which the text reads most like one language.
func guess(data []byte) codePage {
	var high []int
	for i := 0; i < len(data) && len(high) < 2000; i++ {
		if data[i] >= utf8.RuneSelf {
			high = append(high, i)
		}
	}
	// The first page stands unless another does clearly better.
	best, bestScore := codePages[0], codePages[0].score(data, high)+len(high)/4
	for _, page := range codePages[1:] {
		if score := page.score(data, high); score > bestScore {
			best, bestScore = page, score
		}
	}
	return best
}

// score counts the bytes at the given offsets that are in keeping with their neighbours.
func (p codePage) score(data []byte, offsets []int) (best int) {
	at := func(i int) rune {
		if i < 0 || i >= len(data) {
			return ' '
		}
		return p.table.DecodeByte(data[i])
	}
	for _, alphabet := range p.alphabets {
		score := 0
		for _, i := range offsets {
			if fits(at(i-1), at(i), at(i+1), alphabet) {
				score++
			}
		}
		best = max(best, score)
	}
	return best
}

func fits(before, r, after rune, alphabet string) bool {
	besideASCII := isASCIILetter(before) || isASCIILetter(after)
	switch {
	case strings.ContainsRune("°ºª²³µ€£±×·–—‘’“”«»\u00a0", r):
		return r == '’' || !unicode.IsLetter(before) || !unicode.IsLetter(after)
	case !strings.ContainsRune(alphabet, unicode.ToLower(r)) && !strings.ContainsRune(alphabet, r),
		unicode.IsUpper(r) && unicode.IsLower(before):
		return false
	case unicode.Is(unicode.Latin, r):
		return besideASCII || !unicode.IsLetter(before) && !unicode.IsLetter(after)
	}
	return !besideASCII && (unicode.IsLetter(before) || unicode.IsLetter(after))
}

func isASCIILetter(r rune) bool { return r < utf8.RuneSelf && unicode.IsLetter(r) }

// mend reads the stray bytes in UTF-8 as Windows-1252. It reports false if
// they are too many for the text to be UTF-8.
func mend(data []byte) ([]byte, bool) {
	mended := make([]byte, 0, len(data))
	sound, stray := 0, 0
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if size > 1 {
			sound++
		} else if r == utf8.RuneError {
			r = charmap.Windows1252.DecodeByte(data[0])
			stray++
		}
		mended, data = utf8.AppendRune(mended, r), data[size:]
	}
	return mended, sound > 2*stray
}
