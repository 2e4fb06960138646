// Package charset turns the bytes of a text file into UTF-8.
package charset

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/relayplan/relayplan/model"
)

// Decode returns data as UTF-8 with LF line ends and no byte-order mark.
//
// A byte-order mark decides the encoding, then name if it is not empty, then
// an XML declaration, then the bytes themselves. For text that is not Unicode
// the warning names the code page that was guessed. Data that is not text is an error.
func Decode(data []byte, name string) (text, warning string, err error) {
	enc, err := choose(data, name)
	if err != nil {
		return "", "", err
	}
	if enc == nil && !utf8.Valid(data) {
		line := firstInvalidLine(data)
		if name != "" || bytes.HasPrefix(data, []byte(bom)) {
			return "", "", &model.InputError{
				Place: fmt.Sprintf("line %d", line),
				Cause: "the file is declared to be UTF-8, but this line is not; save it again as UTF-8, or name its code page with --encoding",
			}
		}
		how := "its stray bytes were read as Windows-1252"
		if mended, ok := mend(data); ok {
			data = mended
		} else {
			page := guess(data)
			enc, how = page.table, "the file was read as "+page.name
		}
		warning = fmt.Sprintf("line %d is not UTF-8, so %s; if names look wrong, give its code page with --encoding", line, how)
	}
	if enc != nil {
		data, err = enc.NewDecoder().Bytes(data)
		if err != nil {
			return "", "", &model.InputError{Cause: "the text cannot be decoded (" + err.Error() + "); check --encoding"}
		}
	}
	// DOS programs end a file with Ctrl-Z.
	text = strings.TrimRight(strings.TrimLeft(string(data), bom), "\x1a")
	if isBinary(text) {
		return "", "", &model.InputError{Cause: "this is a binary file, not text; save the table as CSV, or name an unusual encoding with --encoding"}
	}
	return strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n"), warning, nil
}

const bom = "\uFEFF"

var declaration = regexp.MustCompile(`^\s*<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)`)

// choose returns the declared or evident encoding, or nil to try UTF-8.
func choose(data []byte, name string) (encoding.Encoding, error) {
	named, err := lookUp(name)
	if err != nil {
		return nil, err
	}
	switch head := string(data[:min(len(data), 4)]); {
	case strings.HasPrefix(head, bom):
		return nil, nil
	case head == "\xff\xfe\x00\x00", head == "\x00\x00\xfe\xff":
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), nil
	case strings.HasPrefix(head, "\xff\xfe"), strings.HasPrefix(head, "\xfe\xff"):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), nil
	case name != "":
		return named, nil
	}
	// Editors that save as UTF-8 leave the old declaration in place.
	if m := declaration.FindSubmatch(data[:min(len(data), 200)]); m != nil && !utf8.Valid(data) {
		if declared, err := lookUp(string(m[1])); err == nil && !bytes.HasPrefix(bytes.ToLower(m[1]), []byte("utf")) {
			return declared, nil
		}
	}
	return unmarkedUTF16(data), nil
}

// lookUp finds an encoding by its web or IANA name. UTF-8 and no name give nil.
func lookUp(name string) (encoding.Encoding, error) {
	if name == "" {
		return nil, nil
	}
	for _, find := range []func(string) (encoding.Encoding, error){htmlindex.Get, ianaindex.IANA.Encoding} {
		if enc, err := find(name); err == nil && enc != nil {
			if enc == unicode.UTF8 {
				return nil, nil
			}
			return enc, nil
		}
	}
	return nil, &model.InputError{
		Place: "--encoding",
		Cause: fmt.Sprintf("%q is no known encoding; try utf-8, utf-16le, windows-1252, windows-1251, cp850, macintosh or shift_jis", name),
	}
}

// unmarkedUTF16 recognises UTF-16 by the zero half of its digits and punctuation.
func unmarkedUTF16(data []byte) encoding.Encoding {
	head := data[:min(len(data), 4096)]
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch many := len(head) / 8; {
	case zeros[1] > many && zeros[1] > 8*zeros[0]:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case zeros[0] > many && zeros[0] > 8*zeros[1]:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

func firstInvalidLine(data []byte) int {
	n := 1
	for line := range bytes.Lines(data) {
		if !utf8.Valid(line) {
			break
		}
		n++
	}
	return n
}

// isBinary looks for a zero byte, or more control characters than text has.
func isBinary(text string) bool {
	head := text[:min(len(text), 4096)]
	controls := 0
	for i := range len(head) {
		if head[i] < '\t' || head[i] > '\r' && head[i] < ' ' {
			controls++
		}
	}
	return controls > 4+len(head)/32 || strings.Contains(text, "\x00")
}
