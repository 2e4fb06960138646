// Package geojsondoc reads the features of GeoJSON, and the points of the JSON
// that ArcGIS services give.
package geojsondoc

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/relayplan/relayplan/formats/internal/shapes"
	"github.com/relayplan/relayplan/model"
)

const maxDepth = 100

// reader streams features, so that each keeps its line.
type reader struct {
	shapes.Collection
	text    string
	decoder *json.Decoder
	// crs names the coordinate system, if the file does.
	crs string
	// lines counts the line ends before the offset counted.
	lines, counted int
}

// Read reads every feature, whatever its shape. Errors are *model.InputError.
func Read(text string) (*shapes.Collection, error) {
	// A text sequence has a record separator before each feature.
	r := &reader{text: strings.ReplaceAll(text, "\x1e", " ")}
	if err := r.checkDepth(); err != nil {
		return nil, err
	}
	r.decoder = json.NewDecoder(strings.NewReader(r.text))
	for r.next() < len(r.text) {
		read := r.object
		if r.text[r.next()] == '[' {
			read = r.features
		}
		if err := read(); err != nil {
			return nil, r.explain(err)
		}
	}
	return &r.Collection, applyCRS(r.crs, &r.Collection)
}

func (r *reader) checkDepth() error {
	depth, quoted := 0, false
	for i := 0; i < len(r.text); i++ {
		switch c := r.text[i]; {
		case c == '"':
			quoted = !quoted
		case quoted && c == '\\':
			i++
		case quoted:
		case c == '}' || c == ']':
			depth = max(0, depth-1)
		case c == '{' || c == '[':
			depth++
			if depth > maxDepth {
				return r.errorAt(i, fmt.Sprintf("values are nested deeper than the limit of %d", maxDepth))
			}
		}
	}
	return nil
}

// next is the offset of the next value.
func (r *reader) next() int {
	return len(r.text) - len(strings.TrimLeft(r.text[r.decoder.InputOffset():], " \t\r\n,"))
}

func (r *reader) errorAt(offset int, cause string) error {
	before := r.text[:offset]
	return &model.InputError{Cause: cause, Place: fmt.Sprintf("line %d, column %d",
		1+strings.Count(before, "\n"), 1+len([]rune(before[strings.LastIndexByte(before, '\n')+1:])))}
}

func (r *reader) explain(err error) error {
	if _, ok := errors.AsType[*model.InputError](err); ok {
		return err
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return r.errorAt(len(r.text), "the file is cut short")
	}
	return r.errorAt(r.next(), "malformed JSON in the value that starts here: "+err.Error())
}

// object reads an outermost object, whose members may come in any order.
func (r *reader) object() error {
	start, isCollection := r.next(), false
	if err := r.expect('{', "a GeoJSON object in { }"); err != nil {
		return err
	}
	for r.decoder.More() {
		key, err := r.decoder.Token()
		if err != nil {
			return err
		}
		switch key {
		case "features":
			isCollection, err = true, r.features()
		case "crs", "spatialReference":
			var raw json.RawMessage
			err = r.decoder.Decode(&raw)
			if err == nil {
				err = r.noteCRS(raw)
			}
		default:
			err = r.decoder.Decode(new(json.RawMessage))
		}
		if err != nil {
			return err
		}
	}
	if _, err := r.decoder.Token(); err != nil || isCollection {
		return err
	}
	return r.add(start, json.NewDecoder(strings.NewReader(r.text[start:])))
}

func (r *reader) expect(opening json.Delim, what string) error {
	start := r.next()
	token, err := r.decoder.Token()
	if err == nil && token != opening {
		return r.errorAt(start, "expected "+what)
	}
	return err
}

func (r *reader) features() error {
	if err := r.expect('[', "a list of features in [ ]"); err != nil {
		return err
	}
	for r.decoder.More() {
		if err := r.add(r.next(), r.decoder); err != nil {
			return err
		}
	}
	_, err := r.decoder.Token()
	return err
}

// add reads a feature, or a bare geometry, that starts at the given offset.
func (r *reader) add(start int, from *json.Decoder) error {
	var v struct {
		readShape
		ID         json.RawMessage
		Geometry   *readShape
		Properties json.RawMessage
		// Attributes are the properties in ArcGIS.
		Attributes json.RawMessage
	}
	err := from.Decode(&v)
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return r.errorAt(start, fmt.Sprintf("this is no GeoJSON feature: a JSON %s is out of place in it", wrong.Value))
	} else if err != nil {
		return err
	}
	r.lines, r.counted = r.lines+strings.Count(r.text[r.counted:start], "\n"), start
	f := shapes.Feature{Line: r.lines + 1}
	if v.Geometry == nil && !strings.EqualFold(v.Type, "Feature") {
		v.Geometry = &v.readShape
	}
	f.Geometry, err = v.Geometry.geometry()
	if err != nil {
		return r.errorAt(start, err.Error())
	}
	if v.Geometry != nil {
		if err := cmp.Or(r.noteCRS(v.CRS), r.noteCRS(v.Geometry.CRS)); err != nil {
			return err
		}
	}
	if v.Properties == nil {
		v.Properties = v.Attributes
	}
	if err := readProperties(v.Properties, &f); err != nil {
		return r.errorAt(start, "the feature's properties are not an object")
	}
	if !slices.ContainsFunc(f.Properties, func(p shapes.Property) bool { return strings.EqualFold(p.Name, "id") }) {
		f.Set("id", readText(v.ID))
	}
	r.Features = append(r.Features, f)
	return nil
}

// readProperties sorts by name, so that the order of members changes nothing.
func readProperties(raw json.RawMessage, f *shapes.Feature) error {
	var values map[string]json.RawMessage
	if len(raw) == 0 || string(raw) == "[]" {
		return nil
	}
	if err := json.Unmarshal(raw, &values); err != nil {
		return err
	}
	for name, value := range values {
		f.Set(name, readText(value))
	}
	slices.SortFunc(f.Properties, func(a, b shapes.Property) int { return strings.Compare(a.Name, b.Name) })
	return nil
}

// readText is a string's content, nothing for null, and any other value as written.
func readText(raw json.RawMessage) string {
	var text string
	if len(raw) == 0 || (raw[0] == '"' || raw[0] == 'n') && json.Unmarshal(raw, &text) == nil {
		return text
	}
	return string(raw)
}
