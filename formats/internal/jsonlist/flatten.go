package jsonlist

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/relayplan/relayplan/formats/internal/sheet"
	"github.com/relayplan/relayplan/model"
)

const (
	maxColumns = 2000
	// maxPath bounds a column's name, which repeats those of the objects round it.
	maxPath = 200
)

var (
	// wrappers only group an item's own fields, so their names are left out of the columns'.
	wrappers = regexp.MustCompile(`(?i)^(properties|attributes|fields|user|position|pos|location|loc|geo|gps|geometry|coords?|coordinates?|cent(er|re))$`)
	// scaled names degrees times ten million, as Meshtastic and Google write them.
	scaled = regexp.MustCompile(`^(latitude|longitude|lat|lon|lng)(I|_i|E7|_e7)$`)
)

// field is a cell with the name of its column.
type field struct{ name, text string }

// item collects the fields of one object.
type item struct {
	fields []field
	taken  map[string]bool
}

// add names a field briefly, or else by its whole path.
func (it *item) add(short, path, text string) {
	text = sheet.Trim(text)
	for _, name := range []string{short, path} {
		if !it.taken[name] {
			it.taken[name] = text != ""
			it.fields = append(it.fields, field{name, text})
			return
		}
	}
}

// flatten adds an object's values, and then those of the objects in it, so that the outer keep their names.
func (it *item) flatten(v value, short, path string) {
	var nested []value
	for _, m := range v.members {
		text, isCell := m.cell()
		switch {
		case !isCell:
			nested = append(nested, m)
		case m.kind == number && scaled.MatchString(m.key):
			name := scaled.FindStringSubmatch(m.key)[1]
			degrees, _ := strconv.ParseFloat(text, 64)
			if v.get(name).text == "" {
				it.add(short+name, path+name, strconv.FormatFloat(degrees/1e7, 'f', 7, 64))
			}
		default:
			it.add(short+m.key, path+m.key, text)
		}
	}
	for _, m := range nested {
		switch {
		case m.kind != object, len(path)+len(m.key) > maxPath:
		case wrappers.MatchString(m.key):
			it.flatten(m, short, path+m.key+".")
		default:
			it.flatten(m, short+m.key+".", path+m.key+".")
		}
	}
}

// cell gives a plain value, or a position as a list or a GeoJSON point, as text.
func (v value) cell() (string, bool) {
	switch v.kind {
	case array:
		if !v.allAre(number) || len(v.members) < 2 || len(v.members) > 3 {
			return "", false
		}
		return fmt.Sprintf("[%s, %s]", v.members[0].text, v.members[1].text), true
	case object:
		at := v.get("coordinates")
		if !strings.EqualFold(v.get("type").text, "Point") || len(at.members) < 2 {
			return "", false
		}
		return fmt.Sprintf("POINT (%s %s)", at.members[0].text, at.members[1].text), true
	}
	return v.text, true
}

// table presents a list as rows. Objects get a header, as row 0, with a column for each field.
func table(list value) (sheet.Sheet, error) {
	var header []string
	column := map[string]int{}
	items := make([][]field, len(list.members))
	for i, v := range list.members {
		it := item{taken: map[string]bool{}}
		if v.kind == object {
			it.flatten(v, "", "")
		}
		if list.kind == object {
			it.add("id", "key", v.key)
		}
		for _, f := range it.fields {
			if _, known := column[f.name]; !known {
				column[f.name] = len(header)
				header = append(header, f.name)
			}
		}
		if len(header) > maxColumns {
			return sheet.Sheet{}, &model.InputError{Place: fmt.Sprint("item ", i+1), Cause: fmt.Sprintf("the items have more than the limit of %d different fields", maxColumns)}
		}
		items[i] = it.fields
	}
	rows := func(yield func(sheet.Row, error) bool) {
		if header != nil && !yield(sheet.Row{Cells: slices.Clone(header)}, nil) {
			return
		}
		for i, v := range list.members {
			cells := make([]string, len(header))
			for _, f := range items[i] {
				cells[column[f.name]] = f.text
			}
			if header == nil {
				cells = v.cells()
			}
			if len(cells) > 0 && !yield(sheet.Row{Line: i + 1, Cells: cells}, nil) {
				return
			}
		}
	}
	return sheet.Sheet{Rows: rows, Typed: true, Noun: "item"}, nil
}

// cells gives a list of plain values as a row.
func (v value) cells() []string {
	var cells []string
	for _, m := range v.members {
		text, _ := m.cell()
		cells = append(cells, sheet.Trim(text))
	}
	return cells
}
