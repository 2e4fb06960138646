// Package sheet turns rows of cells, from any format, into a scenario. It
// finds the header, gives each column its role and reads the values.
package sheet

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"strings"
	"unicode"

	"github.com/relayplan/relayplan/formats/internal/cell"
	"github.com/relayplan/relayplan/model"
)

// Row is one row that is not blank.
type Row struct {
	// Line counts from 1.
	Line int
	// Cells have no space around them. They last until the next row is read.
	Cells []string
	// Comment says that the first cell began with a comment sign such as #.
	Comment bool
	// Packed says that runs of spaces separated the cells, so none can be empty.
	Packed bool
	// Part counts, from 1, the rows that share one id. It is added to that id.
	Part int
}

// Sheet is a table whose meaning is not yet known.
type Sheet struct {
	// Rows starts from the top each time, even within another pass.
	Rows iter.Seq2[Row, error]
	// Continental says that 1.234 may be over a thousand, as in text with
	// semicolons between its cells.
	Continental bool
	// Typed says that the format stores numbers, which are given with a point.
	Typed bool
	Noun  Noun
	// Records is nil unless the format itself says what its columns are.
	Records *Records
}

// Records describes a sheet whose every row is a device, with its x and y, or
// its longitude and latitude, in the first two cells.
type Records struct {
	Header []string
	Planar bool
}

// Options supply what a table does not say.
type Options struct {
	// SensorRange and Traffic serve sensors that give none. Traffic defaults to 1.
	SensorRange, Traffic *float64
	// Columns maps a role to a header name, a number counted from 1, or "none".
	Columns map[string]string
	// Decimal is "point", "comma", the mark itself, or empty to detect it.
	Decimal string
	// LifetimeDays, if positive, is the required lifetime. With it, columns of
	// rates are read, and BytesPerHour, if positive, takes the place of Traffic.
	LifetimeDays, BytesPerHour float64
	// Energy, if set, is the radio model. With it, columns of batteries are read.
	Energy *model.Energy
	// SensorBattery serves sensors that give none.
	SensorBattery model.Charge
	// Sites makes every row a site, and none a device.
	Sites bool
	// RangeOptional lets a sensor have no range. Heights and Weights ask for those columns.
	RangeOptional, Heights, Weights bool
	// Batteries asks for those columns without Energy.
	Batteries bool
	// BaseID keeps the id of a table's only base, which then goes into Scenario.Bases.
	BaseID bool
	// Catalogue lets some sites have a price and others none.
	Catalogue bool
	// Placed, beside Sites, takes the rows as relays that someone has placed.
	Placed *Placed
}

// Result is a scenario with an account of how it was read.
type Result struct {
	Scenario *model.Scenario
	// Note says in one line which columns were used.
	Note     string
	Warnings []string
	// LeftOut names the rows that have no position, such as "barn" (line 3).
	LeftOut []string
}

// Read builds the scenario in s. Its errors are *model.InputError.
func Read(s Sheet, opt Options) (*Result, error) {
	mark, err := decimalMark(opt.Decimal)
	if err != nil {
		return nil, err
	}
	if err := checkDefaults(opt); err != nil {
		return nil, err
	}
	chosen, err := parseChoices(opt.Columns)
	if err != nil {
		return nil, err
	}
	top, err := sample(s)
	if err != nil {
		return nil, err
	}
	l, err := findLayout(s, top, chosen, opt)
	if err != nil {
		return nil, err
	}
	r := &reader{layout: l, sheet: s, givenMark: mark}
	return r.read()
}

func decimalMark(name string) (cell.Mark, error) {
	switch strings.ToLower(name) {
	case "", "auto":
		return cell.Unknown, nil
	case ".", "point", "dot":
		return cell.Point, nil
	case ",", "comma":
		return cell.Comma, nil
	}
	return cell.Unknown, errorf("--decimal", "%q is neither point nor comma", name)
}

func checkDefaults(opt Options) error {
	if v := opt.SensorRange; v != nil && (math.IsNaN(*v) || math.IsInf(*v, 0) || *v <= 0) {
		return errorf("--sensor-range", "must be a positive number, not %v", *v)
	}
	if v := opt.Traffic; v != nil && (math.IsNaN(*v) || math.IsInf(*v, 0) || *v < 0) {
		return errorf("--traffic", "must be zero or a positive number, not %v", *v)
	}
	return nil
}

// at returns the cell in column i, which is empty if the row has none there.
func (r Row) at(i int) string {
	if i < 0 || i >= len(r.Cells) {
		return ""
	}
	return r.Cells[i]
}

// width counts the cells up to the last that is not empty.
func (r Row) width() int {
	n := len(r.Cells)
	for n > 0 && r.Cells[n-1] == "" {
		n--
	}
	return n
}

func errorf(place, format string, args ...any) error {
	return &model.InputError{Place: place, Cause: fmt.Sprintf(format, args...)}
}

// Noun is what a format calls its rows, such as "feature". Empty means "line".
type Noun string

func (n Noun) String() string { return cmp.Or(string(n), "line") }

// place is empty for line 0, the header of a format that has none of its own.
func (n Noun) place(line int) string {
	if line == 0 {
		return ""
	}
	return fmt.Sprintf("%s %d", n, line)
}

// quote shows a user's text briefly, with control characters escaped.
func quote(text string) string {
	if short := fmt.Sprintf("%.60s", text); short != text {
		text = short + "…"
	}
	return fmt.Sprintf("%q", text)
}

// List joins the first few items and counts the rest.
func List[T any](items []T, most int) string {
	var words []string
	for _, item := range items[:min(len(items), most)] {
		words = append(words, fmt.Sprint(item))
	}
	if len(items) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(words, ", "), len(items)-most)
	}
	return strings.Join(words, ", ")
}

// Trim removes spaces, including invisible ones, from both ends of a cell.
func Trim(text string) string {
	return strings.TrimFunc(text, func(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' })
}
