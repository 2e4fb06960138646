package relayjson

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"strconv"
	"unicode/utf16"
)

// encoder writes JSON text. It keeps its first error for finish.
type encoder struct {
	out   *bufio.Writer
	depth int
	err   error

	frame frame
	// resolved says that a range of zero is a real range, not an absent one.
	resolved bool
}

func newEncoder(w io.Writer, isGeographic bool) *encoder {
	e := &encoder{out: bufio.NewWriterSize(w, 1<<16), frame: planar}
	if isGeographic {
		e.frame = geographic
	}
	return e
}

// raw and bytes drop the error, which the buffer repeats on Flush.
func (e *encoder) raw(s string)   { _, _ = e.out.WriteString(s) }
func (e *encoder) bytes(b []byte) { _, _ = e.out.Write(b) }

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
	case size != 0 && (size < 1e-6 || size >= 1e21):
		format = 'e'
	}
	e.bytes(strconv.AppendFloat(e.out.AvailableBuffer(), v, format, -1, 64))
}

// quoted writes a string, and escapes all that a terminal would not print.
func (e *encoder) quoted(s string) {
	b := append(e.out.AvailableBuffer(), '"')
	for _, r := range s {
		switch {
		case r == '"' || r == '\\':
			b = append(b, '\\', byte(r))
		case strconv.IsPrint(r):
			b = append(b, string(r)...)
		default:
			for _, unit := range utf16.AppendRune(nil, r) {
				b = fmt.Appendf(b, `\u%04x`, unit)
			}
		}
	}
	e.bytes(append(b, '"'))
}

func (e *encoder) finish() error {
	if e.err != nil {
		return e.err
	}
	e.raw("\n")
	return e.out.Flush()
}
