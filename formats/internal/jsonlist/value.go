package jsonlist

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/relayplan/relayplan/model"
)

const maxDepth = 100

type kind byte

const (
	text kind = iota
	number
	object
	array
)

// value is a JSON value that keeps the order of its members and the digits of its numbers.
type value struct {
	kind kind
	// key is its name in the object that holds it.
	key string
	// text is empty for null.
	text    string
	members []value
}

// get returns an object's member, which is empty if there is none.
func (v value) get(key string) value {
	for _, m := range v.members {
		if m.key == key {
			return m
		}
	}
	return value{}
}

// allAre reports whether v has members, and all of one kind but for nulls.
func (v value) allAre(k kind) bool {
	found := false
	for _, m := range v.members {
		if m.kind != k && (m.kind != text || m.text != "") {
			return false
		}
		found = found || m.kind == k
	}
	return found
}

// parse reads one value, or several in a row as JSON Lines has them.
func parse(source string) ([]value, error) {
	d := json.NewDecoder(strings.NewReader(source))
	d.UseNumber()
	var values []value
	for strings.TrimSpace(source[d.InputOffset():]) != "" {
		v, err := parseValue(d, 1)
		if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
			return nil, errorAt(source, len(source), "the file is cut short")
		}
		if err != nil {
			next := len(source) - len(strings.TrimLeft(source[d.InputOffset():], " \t\n"))
			return nil, errorAt(source, next, "malformed JSON: "+err.Error())
		}
		values = append(values, v)
	}
	return values, nil
}

func errorAt(source string, offset int, cause string) error {
	return &model.InputError{Place: fmt.Sprint("line ", 1+strings.Count(source[:offset], "\n")), Cause: cause}
}

func parseValue(d *json.Decoder, depth int) (value, error) {
	token, err := d.Token()
	if err != nil {
		return value{}, err
	}
	switch t := token.(type) {
	case nil:
		return value{}, nil
	case json.Number:
		return value{kind: number, text: string(t)}, nil
	case json.Delim:
		if t == '{' {
			return parseMembers(d, object, depth)
		}
		return parseMembers(d, array, depth)
	}
	return value{text: fmt.Sprint(token)}, nil
}

func parseMembers(d *json.Decoder, k kind, depth int) (value, error) {
	v := value{kind: k}
	if depth > maxDepth {
		return v, fmt.Errorf("values are nested deeper than the limit of %d", maxDepth)
	}
	for d.More() {
		key := ""
		if k == object {
			token, err := d.Token()
			if err != nil {
				return v, err
			}
			key, _ = token.(string)
		}
		member, err := parseValue(d, depth+1)
		if err != nil {
			return v, err
		}
		member.key = key
		v.members = append(v.members, member)
	}
	_, err := d.Token()
	return v, err
}
