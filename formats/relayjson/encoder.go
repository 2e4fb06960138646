package relayjson

import (
	"fmt"
	"io"
	"math"
	"strconv"
	"unicode/utf16"

	"github.com/relayplan/relayplan/model"
)

const flushSize = 1 << 16

// encoder writes JSON text. It keeps its first error for finish.
type encoder struct {
	out io.Writer
	// buf gathers whole lines until it holds flushSize bytes.
	buf   []byte
	depth int
	err   error

	frame frame
	// resolved says that a range of zero is a real range, not an absent one.
	resolved bool
	// everySitePriced says that a site's price of zero must be written too.
	everySitePriced bool
}

func newEncoder(w io.Writer, s *model.Scenario) *encoder {
	e := &encoder{out: w, frame: planar, everySitePriced: len(s.RelayTypes) == 0 && s.Priced()}
	if s.Geographic {
		e.frame = geographic
	}
	return e
}

func (e *encoder) raw(s string) { e.buf = append(e.buf, s...) }

func (e *encoder) flush() {
	if e.err == nil {
		_, e.err = e.out.Write(e.buf)
	}
	e.buf = e.buf[:0]
}

// separate starts an item of a list or object, on a new line if tall.
func (e *encoder) separate(first, tall bool) {
	if !first {
		e.raw(",")
	}
	if tall {
		e.newline()
	} else if !first {
		e.raw(" ")
	}
}

func (e *encoder) newline() {
	if len(e.buf) >= flushSize {
		e.flush()
	}
	e.raw("\n")
	for range e.depth {
		e.raw("  ")
	}
}

// number writes the shortest decimal that reads back as v.
func (e *encoder) number(v float64) {
	format := byte('f')
	switch size := math.Abs(v); {
	case math.IsNaN(v) || math.IsInf(v, 0):
		e.err = fmt.Errorf("JSON cannot hold the number %v", v)
	case size < 1e15 && v == math.Trunc(v):
		e.buf = strconv.AppendInt(e.buf, int64(v), 10)
		return
	case size < 1e-6 || size >= 1e21:
		format = 'e'
	}
	e.buf = strconv.AppendFloat(e.buf, v, format, -1, 64)
}

// quoted writes a string, and escapes all that a terminal would not print.
func (e *encoder) quoted(s string) {
	b := append(e.buf, '"')
	for _, r := range s {
		switch {
		case r == '"' || r == '\\':
			b = append(b, '\\', byte(r))
		case ' ' <= r && r <= '~':
			b = append(b, byte(r))
		case strconv.IsPrint(r):
			b = append(b, string(r)...)
		default:
			for _, unit := range utf16.AppendRune(nil, r) {
				b = fmt.Appendf(b, `\u%04x`, unit)
			}
		}
	}
	e.buf = append(b, '"')
}

func (e *encoder) finish() error {
	e.raw("\n")
	e.flush()
	return e.err
}
