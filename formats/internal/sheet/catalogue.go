package sheet

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/relayplan/relayplan/formats/internal/cell"
	"github.com/relayplan/relayplan/formats/internal/typename"
	"github.com/relayplan/relayplan/internal/units"
	"github.com/relayplan/relayplan/model"
)

// typeKeys are the columns of a catalogue, under their keys in JSON.
var typeKeys = map[string]vocabulary{
	"name":        words("name type model relay relaytype product nom nombre modell typ"),
	"price":       words("price cost unitprice unitcost priceusd priceeur pricegbp preis kosten prix coût precio coste prezzo preço prijs"),
	"range":       roles[roleRange].words,
	"capacity":    words("capacity kapazität capacité capacidad"),
	"battery":     words("battery batteryj batteryjoules batterywh batterykwh batterykj joules"),
	"battery_mah": nil, // any heading that says mAh
	"volts":       roles[roleVolts].words,
	"idle_ma":     words("idlema idlecurrentma idle idlecurrent idleua idlecurrentua"),
	"radio":       words("radio"),
	"max_sensors": words("maxsensors sensors maxchildren children"),
}

const typeColumns = "name, price, range, capacity, battery_mah, volts, battery, radio, max_sensors, height and idle_ma"

var noLimit = words("unlimited mains")

// catalogue reads a table of relay types.
type catalogue struct {
	layout
	// keys has each column's key, which is empty if it is unknown.
	keys []string
	mark cell.Mark
}

// ReadCatalogue returns a scenario that holds only the relay types in the first
// of the sheets that has a header with a price, and a name or a range.
func ReadCatalogue(opt Options, sheets ...Sheet) (*Result, error) {
	mark, err := decimalMark(opt.Decimal)
	if err != nil {
		return nil, err
	}
	for _, s := range sheets {
		top, _ := sample(s) // read reports the error, if this is the sheet
		for _, row := range top {
			c := &catalogue{layout: layout{noun: s.Noun, header: headerCells(row), headerLine: row.Line}, mark: mark}
			c.headings, c.width = parseHeadings(c.header), len(c.header)
			c.findKeys()
			if slices.Contains(c.keys, "price") && (slices.Contains(c.keys, "name") || slices.Contains(c.keys, "range")) {
				return c.read(s)
			}
		}
	}
	return nil, errorf("", "found no header with a name and a price; the columns of a catalogue are %s", typeColumns)
}

func (h heading) typeKey() string {
	if h.charge || h.batteryUnit() == "ah" {
		return "battery_mah"
	}
	if h.rank(roleHeight) > 0 {
		return "height"
	}
	for _, key := range slices.Sorted(maps.Keys(typeKeys)) {
		if typeKeys[key][strings.Join(h.words, "")] || key == "range" && h.rank(roleRange) > 0 {
			return key
		}
	}
	return ""
}

func (c *catalogue) read(s Sheet) (*Result, error) {
	rows, err := c.body(s)
	if err != nil {
		return nil, err
	}
	used, err := c.chooseColumns(rows)
	if err != nil {
		return nil, err
	}
	c.settleMark(rows, s.Typed)
	types, lines := make([]model.RelayType, len(rows)), map[string]int{}
	for i, row := range rows {
		types[i], err = c.relayType(row)
		if err != nil {
			return nil, err
		}
		if first, ok := lines[types[i].Name]; ok && types[i].Name != "" {
			return nil, errorf(c.noun.place(row.Line), "the name %s is repeated from %s", quote(types[i].Name), c.noun.place(first))
		}
		lines[types[i].Name] = row.Line
	}
	typename.Fill(types)
	return &Result{Scenario: &model.Scenario{RelayTypes: types}, Note: "columns " + strings.Join(used, ", "), Warnings: c.warnings}, nil
}

// body returns the rows of types.
func (c *catalogue) body(s Sheet) (rows []Row, err error) {
	for row, err := range s.Rows {
		switch {
		case err != nil:
			return nil, err
		case row.Line <= c.headerLine, row.width() == 1 && row.at(0) == "```": // which ends a table pasted from Markdown
			continue
		case row.Comment || slices.Equal(row.Cells, c.header) || len(rows) > 0 && totalWords[fold(row.Cells[0])]:
			c.warnLines([]int{row.Line}, "skipped as a comment, a total or a repeat of the header")
			continue
		case len(rows) == 0 && c.isUnits(row):
			c.addUnits(row)
			c.findKeys()
			continue
		case row.width() > len(c.keys) || len(row.Cells) < len(c.keys) && !s.Typed:
			// A missing cell would lift a limit.
			return nil, errorf(c.noun.place(row.Line), "has %d cells, but the table has %d columns", len(row.Cells), len(c.keys))
		}
		row.Cells = slices.Clone(row.Cells)
		rows = append(rows, row)
	}
	return rows, nil
}

// settleMark finds the decimal mark, unless it was given.
func (c *catalogue) settleMark(rows []Row, typed bool) {
	marks := 0
	for _, row := range rows {
		for i, key := range c.keys {
			if key != "" && key != "name" {
				marks |= markBit(withoutCurrency(row.at(i)))
			}
		}
	}
	if marks == 0 && typed {
		marks = 1
	}
	c.mark = cmp.Or(c.mark, [4]cell.Mark{1: cell.Point, 2: cell.Comma}[marks])
}

func withoutCurrency(text string) string {
	return strings.TrimFunc(text, func(r rune) bool { return unicode.Is(unicode.Sc, r) || unicode.IsSpace(r) })
}

func (c *catalogue) relayType(row Row) (t model.RelayType, err error) {
	var sensors float64
	numbers := map[string]*float64{
		"price": &t.Price, "range": &t.Range, "capacity": &t.Capacity, "battery": &t.Battery,
		"battery_mah": &t.Charge.MilliampHours, "volts": &t.Charge.Volts, "max_sensors": &sensors, "height": &t.Height, "idle_ma": &t.IdleMilliamps,
	}
	for i, key := range c.keys {
		switch text := row.at(i); {
		case key == "name":
			t.Name = text
		case key == "" || isAbsent(text) || noLimit[fold(text)]:
		case key == "radio":
			t.Radio = model.Radio(fold(text))
			if t.Radio != model.FixedRadio && t.Radio != model.AdaptiveRadio {
				err = errors.New("is neither fixed nor adaptive")
			}
		default:
			*numbers[key], err = c.number(text, i)
		}
		if err != nil {
			return t, errorf(fmt.Sprintf("%s, column %s", c.noun.place(row.Line), c.columnName(i)), "%s %v", quote(row.at(i)), err)
		}
	}
	t.MaxSensors = int(sensors)
	switch {
	case t.Name == "" && slices.Contains(c.keys, "name") || t.Price == 0:
		return t, errorf(c.noun.place(row.Line), "a type needs a name and a price")
	case t.Charge.MilliampHours > 0 && t.Charge.Volts == 0, t.Battery > 0 && t.Charge.MilliampHours == 0 && t.Charge.Volts > 0:
		return t, errorf(c.noun.place(row.Line), "a battery is given by battery_mah and volts together, or by battery alone, in joules")
	case t.Charge.MilliampHours == 0:
		t.Charge.Volts = 0 // that of a mains supply
	}
	return t, nil
}

func (c *catalogue) number(text string, column int) (float64, error) {
	key, scale := c.keys[column], 1.0
	if key == "range" || key == "height" {
		text, scale = units.Cut(feetMark.Replace(text))
		scale = cmp.Or(scale, c.headings[column].metres, 1)
	}
	if key == "idle_ma" && batteryScales[key][c.headings[column].batteryUnit()] == 0 {
		return 0, errors.New("has no unit; name the column idle_ma or idle_ua")
	}
	scale = cmp.Or(batteryScales[key][c.headings[column].batteryUnit()], scale)
	v, err := cell.Number(withoutCurrency(text), cell.Unknown)
	if errors.Is(err, cell.ErrAmbiguous) {
		v, err = cell.Number(withoutCurrency(text), c.mark)
	}
	switch {
	case err != nil:
		return 0, err
	case v <= 0 && (key == "price" || key == "height"):
		return 0, errors.New("is not positive")
	case v <= 0:
		return 0, errors.New("is not positive; an empty cell means no limit")
	case key == "max_sensors" && (v != math.Trunc(v) || v > math.MaxInt32):
		return 0, errors.New("is not a whole number of sensors")
	}
	return v * scale, nil
}
