package relayjson

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"

	"github.com/relayplan/relayplan/model"
)

// decoder scans JSON text. It keeps its first error and then sees only the end
// of the input, so callers need not check after each step.
type decoder struct {
	data []byte
	pos  int
	path []step
	err  error

	defaults Defaults
	// frame is the kind of the positions read so far.
	frame frame
	// pairFault is what is wrong with the first [x, y], unless the document proves planar.
	pairFault error
	// rangeFault is that of the first sensor without a range. It counts unless the scenario needs none.
	rangeFault  error
	pricedSites int
}

// step is a key, or else an index, on the way to the value being read.
type step struct {
	key   string
	index int
}

// maxBytes leaves room for the largest plan that is attempted. Nesting needs no
// limit, as the decoder descends only where the format does.
const maxBytes = 2 << 30

// newDecoder reads all of r: UTF-8, or UTF-16 with a byte order mark.
func newDecoder(r io.Reader) (*decoder, error) {
	data, err := io.ReadAll(io.LimitReader(r, maxBytes+1))
	if err != nil {
		return nil, err
	}
	if len(data) > maxBytes {
		return nil, &model.InputError{Cause: "the file is larger than the limit of 2 GiB"}
	}
	if bytes.HasPrefix(data, []byte("\xff\xfe")) || bytes.HasPrefix(data, []byte("\xfe\xff")) {
		data, err = unicode.UTF16(unicode.BigEndian, unicode.ExpectBOM).NewDecoder().Bytes(data)
		if err != nil {
			return nil, &model.InputError{Cause: err.Error()}
		}
	}
	return &decoder{data: bytes.TrimPrefix(data, []byte("\ufeff"))}, nil
}

// failf records a fault at a byte offset, unless there is one already.
func (d *decoder) failf(offset int, format string, args ...any) {
	if d.err == nil {
		d.err, d.pos = d.fault(offset, fmt.Sprintf(format, args...)), len(d.data)
	}
}

func (d *decoder) fault(offset int, cause string) error {
	before := d.data[:offset]
	line := before[bytes.LastIndexByte(before, '\n')+1:]
	place := fmt.Sprintf("line %d, column %d", 1+bytes.Count(before, []byte("\n")), 1+utf8.RuneCount(line))
	if len(d.path) > 0 {
		place += ", " + d.pathText()
	}
	return &model.InputError{Place: place, Cause: cause}
}

func (d *decoder) pathText() string {
	var text strings.Builder
	for _, s := range d.path {
		if s.key == "" {
			fmt.Fprintf(&text, "[%d]", s.index)
		} else {
			text.WriteString("." + s.key)
		}
	}
	return strings.TrimPrefix(text.String(), ".")
}

func (d *decoder) enter(s step) { d.path = append(d.path, s) }
func (d *decoder) leave()       { d.path = d.path[:len(d.path)-1] }

// peek skips white space and returns the next byte, or 0 at the end.
func (d *decoder) peek() byte {
	for ; d.pos < len(d.data); d.pos++ {
		if c := d.data[d.pos]; c != ' ' && c != '\n' && c != '\t' && c != '\r' {
			return c
		}
	}
	return 0
}

// offset is where the next value starts.
func (d *decoder) offset() int {
	d.peek()
	return d.pos
}

// accept consumes c if it comes next.
func (d *decoder) accept(c byte) bool {
	if d.peek() != c {
		return false
	}
	d.pos++
	return true
}

// acceptWord consumes a literal such as null if it comes next.
func (d *decoder) acceptWord(word string) bool {
	if d.peek() != word[0] || string(d.word()) != word {
		return false
	}
	d.pos += len(word)
	return true
}

// word returns, without consuming it, the number or literal that comes next.
func (d *decoder) word() []byte {
	rest := d.data[d.offset():]
	for i, c := range rest {
		if !isDigit(c) && c != '.' && c != '-' && c != '+' && (c|0x20 < 'a' || c|0x20 > 'z') {
			return rest[:i]
		}
	}
	return rest
}

// found describes what comes next, for an error.
func (d *decoder) found() string {
	switch c, word := d.peek(), d.word(); {
	case d.pos == len(d.data):
		return "the end of the file"
	case len(word) > 0:
		return fmt.Sprintf("%.40s", word)
	case c == '"':
		return "text in quotes"
	case c == '[':
		return "a list"
	case c == '{':
		return "an object"
	}
	r, _ := utf8.DecodeRune(d.data[d.pos:])
	return strconv.QuoteRune(r)
}

func (d *decoder) expected(what string) {
	d.failf(d.offset(), "expected %s, found %s", what, d.found())
}

// more reports whether an object or list has another item, and consumes the
// comma before it or the closing bracket.
func (d *decoder) more(closing byte, first bool) bool {
	if d.accept(closing) {
		return false
	}
	if !first {
		if comma := d.pos; !d.accept(',') {
			d.expected(fmt.Sprintf("',' or %q", closing))
		} else if d.peek() == closing {
			d.failf(comma, "JSON allows no comma before %q", closing)
		}
	}
	return d.err == nil
}

// numberText consumes a number and returns it as written.
func (d *decoder) numberText(what string) []byte {
	word := d.word()
	if !isNumber(word) {
		d.expected(what)
		return nil
	}
	d.pos += len(word)
	return word
}

func (d *decoder) number() float64 {
	start := d.offset()
	text := d.numberText("a finite number")
	v, err := strconv.ParseFloat(string(text), 64)
	if err != nil {
		d.failf(start, "%.40s is too large", text)
	}
	return v
}

// quoted consumes a string. The result may share memory with the input.
func (d *decoder) quoted(what string) []byte {
	start := d.offset()
	if !d.accept('"') {
		d.expected(what)
		return nil
	}
	plain := true
	for i := d.pos; i < len(d.data) && d.data[i] != '\n'; i++ {
		switch c := d.data[i]; {
		case c == '"':
			d.pos = i + 1
			if plain {
				return d.data[start+1 : i]
			}
			return d.unescape(start)
		case c == '\\':
			plain = false
			i++
		case c < ' ' || c >= utf8.RuneSelf:
			plain = false
		}
	}
	d.failf(start, "the closing quote is missing")
	return nil
}

// unescape decodes the string that runs from start to the current position.
func (d *decoder) unescape(start int) []byte {
	var text string
	if raw := d.data[start:d.pos]; !utf8.Valid(raw) {
		d.failf(start, "the text is not UTF-8; save the file as UTF-8")
	} else if err := json.Unmarshal(raw, &text); err != nil {
		d.failf(start, "%v", err)
	}
	return []byte(text)
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

// isNumber reports whether b is a number in JSON's grammar.
func isNumber(b []byte) bool {
	skip := func(c, other byte) bool {
		if len(b) == 0 || b[0] != c && b[0] != other {
			return false
		}
		b = b[1:]
		return true
	}
	digits := func() bool {
		before := len(b)
		for len(b) > 0 && isDigit(b[0]) {
			b = b[1:]
		}
		return len(b) < before
	}
	skip('-', '-')
	if !skip('0', '0') && !digits() || skip('.', '.') && !digits() {
		return false
	}
	if skip('e', 'E') {
		skip('+', '-')
		return digits() && len(b) == 0
	}
	return len(b) == 0
}
