package workbook

import (
	"archive/zip"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/relayplan/relayplan/formats/internal/archive"
	"github.com/relayplan/relayplan/formats/internal/xmltree"
)

// at is a cell's place, counted from 1.
type at struct{ column, row int }

func (a at) String() string {
	name, _ := excelize.CoordinatesToCellName(a.column, a.row)
	return name
}

func parseCell(name string) (at, error) {
	column, row, err := excelize.CellNameToCoordinates(name)
	return at{column, row}, err
}

// area is a block of cells, from its top left to its bottom right.
type area struct{ first, last at }

func parseArea(ref string) (area, error) {
	from, to, isRange := strings.Cut(ref, ":")
	if !isRange {
		to = from
	}
	a, errFrom := parseCell(from)
	b, errTo := parseCell(to)
	return area{at{min(a.column, b.column), min(a.row, b.row)}, at{max(a.column, b.column), max(a.row, b.row)}}, errors.Join(errFrom, errTo)
}

// styled is a cell whose number format changes what its number means.
type styled struct {
	column int
	format numberFormat
}

// notes hold what excelize's stream of rows leaves out of a sheet.
type notes struct {
	name string
	// merged are in the order of their first rows.
	merged   []area
	formulas map[at]*formula
	// styles are by row.
	styles map[int][]styled
	// last is the furthest column and row in use.
	last at
	// allZero says that no formula has a value other than 0, as some libraries write them.
	allZero bool
	err     error
}

// notesOn reads a sheet's notes, once.
func (b *Book) notesOn(name string) *notes {
	key := strings.ToLower(name)
	if b.notes[key] != nil {
		return b.notes[key]
	}
	n := &notes{name: name, formulas: map[at]*formula{}, styles: map[int][]styled{}, allZero: true}
	b.notes[key] = n
	i := slices.IndexFunc(b.zipped.File, func(f *zip.File) bool { return strings.EqualFold(strings.ReplaceAll(f.Name, `\`, "/"), b.parts[key]) })
	if i < 0 {
		n.err = archive.Damaged(errors.New("a sheet is missing"))
		return n
	}
	row := 0
	n.err = walk(b.zipped.File[i], func(e *xmltree.Node) error {
		if e.Is("mergeCell") {
			a, err := parseArea(e.Attr("ref"))
			n.merged = append(n.merged, a)
			return err
		}
		row++
		if given, err := strconv.Atoi(e.Attr("r")); err == nil && given > 0 {
			row = given
		}
		return n.noteRow(e, row, b.formats)
	}, "row", "mergeCell")
	slices.SortFunc(n.merged, func(a, b area) int { return a.first.row - b.first.row })
	return n
}

func (n *notes) noteRow(e *xmltree.Node, row int, formats []numberFormat) error {
	if row > excelize.TotalRows {
		return excelize.ErrMaxRows
	}
	place := at{0, row}
	for _, c := range e.Children {
		place.column++
		if name := c.Attr("r"); name != "" {
			given, err := parseCell(name)
			if err != nil {
				return err
			}
			place.column = given.column
		}
		n.last = at{max(n.last.column, place.column), max(n.last.row, row)}
		kind, value := c.Attr("t"), c.Child("v")
		hasFormula := c.Child("f").Name != ""
		if hasFormula {
			// Excel stores a result of "" as an empty string.
			missing := value.Text() == "" && (kind != "str" || value.Name == "") && c.Child("is").Name == ""
			n.formulas[place] = &formula{missing: missing, stored: value.Text()}
			n.allZero = n.allZero && (missing || value.Text() == "0")
		}
		style, _ := strconv.Atoi(c.Attr("s"))
		if style >= 0 && style < len(formats) && formats[style] != (numberFormat{}) && (kind == "" || kind == "n" || hasFormula) {
			n.styles[row] = append(n.styles[row], styled{place.column, formats[style]})
		}
	}
	return nil
}
