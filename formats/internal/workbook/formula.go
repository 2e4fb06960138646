package workbook

import (
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/efp"
	"github.com/xuri/excelize/v2"

	"github.com/relayplan/relayplan/formats/internal/sheet"
)

const (
	// maxWork bounds the cells that a workbook's formulas may refer to in all.
	// Each formula counts as formulaWork more.
	maxWork     = 2_000_000
	formulaWork = 10
	// maxChain is the longest chain of formulas that is followed at once.
	maxChain   = 1000
	maxFormula = 1000
	// maxText bounds a result, which formulas could double again and again.
	maxText = 1000
)

// functions are those that are calculated: they depend on their arguments alone,
// and take time in proportion to them.
var functions = strings.Fields(`ABS ACOS AND ASIN ATAN ATAN2 AVERAGE CONCAT CONCATENATE COS COUNT COUNTA DEGREES EXP
	HLOOKUP IF IFERROR INDEX INT ISBLANK ISNUMBER LEFT LEN LN LOG LOG10 LOWER MATCH MAX MEDIAN MID MIN MOD NOT OR PI POWER
	PRODUCT RADIANS RIGHT ROUND ROUNDDOWN ROUNDUP ROW SIGN SIN SQRT SUM TAN TIME TRIM TRUNC UPPER VALUE VLOOKUP`)

type progress byte

const (
	untried progress = iota
	// failed is also the state while a formula is being calculated, so that a cycle fails.
	failed
	calculated
)

// formula is a cell that has one.
type formula struct {
	// missing says that no value is stored.
	missing        bool
	stored, result string
	progress       progress
	// replaced and refused say what was read in place of the stored value.
	replaced, refused bool
}

// valueOf is what a cell with a formula holds. The stored value is trusted unless
// the workbook gives reason for doubt. A formula that has no value and cannot be
// calculated gives text that names the cell, so only a column in use is refused.
func (b *Book) valueOf(n *notes, place at, stored string) string {
	f := n.formulas[place]
	if f == nil || !f.missing && !b.stale && !n.allZero {
		return stored
	}
	switch {
	case b.calculate(n, place, 0):
		f.replaced = f.missing || !sameValue(f.result, stored)
		if f.replaced {
			return f.result
		}
	case f.missing || f.stored == "0":
		f.refused = true
		return fmt.Sprintf("#%s: uncalculated formula; save it in a spreadsheet", place)
	}
	return stored
}

func sameValue(a, b string) bool {
	x, errA := strconv.ParseFloat(a, 64)
	y, errB := strconv.ParseFloat(b, 64)
	return a == b || errA == nil && errB == nil && math.Abs(x-y) <= 1e-12*math.Abs(y)
}

// calculate works out a formula after all that it refers to, since excelize
// takes a reference that fails, or a circular one, for zero.
func (b *Book) calculate(n *notes, place at, depth int) bool {
	f := n.formulas[place]
	if f == nil || f.progress != untried {
		return f == nil || f.progress == calculated
	}
	f.progress = failed
	// To calculate at all, excelize fills in the sheet's whole rectangle.
	if depth > maxChain || n.last.column*n.last.row > 5*maxWork || !b.spend(formulaWork) {
		return false
	}
	text, err := b.file.GetCellFormula(n.name, place.String())
	if err != nil || text == "" || len(text) > maxFormula {
		return false
	}
	parser := efp.ExcelParser()
	for _, token := range parser.Parse(text) {
		switch {
		case token.TType == efp.TokenTypeFunction && token.TSubType == efp.TokenSubTypeStart:
			if !slices.Contains(functions, strings.TrimPrefix(strings.ToUpper(token.TValue), "_XLFN.")) {
				return false
			}
		case token.TSubType == efp.TokenSubTypeRange:
			if !b.calculateRange(n, token.TValue, depth) {
				return false
			}
		case token.TType == efp.TokenTypeUnknown:
			return false
		}
	}
	f.result, err = b.file.CalcCellValue(n.name, place.String(), excelize.Options{RawCellValue: true})
	if err == nil && len(f.result) <= maxText {
		f.progress = calculated
	}
	return f.progress == calculated
}

func (b *Book) spend(work int) bool {
	if work > b.work {
		return false
	}
	b.work -= work
	return true
}

var wholeColumns = regexp.MustCompile(`^([A-Za-z]{1,3}):([A-Za-z]{1,3})$`)

// calculateRange works out the formulas among the cells that a reference names.
func (b *Book) calculateRange(n *notes, ref string, depth int) bool {
	if i := strings.LastIndexByte(ref, '!'); i >= 0 {
		n, ref = b.notesOn(strings.Trim(ref[:i], "'")), ref[i+1:]
	}
	ref = strings.ReplaceAll(ref, "$", "")
	a, err := parseArea(wholeColumns.ReplaceAllString(ref, fmt.Sprintf("${1}1:${2}%d", excelize.TotalRows)))
	if err != nil || n.err != nil || n.last.column*n.last.row > 5*maxWork || !b.spend((a.last.column-a.first.column+1)*(a.last.row-a.first.row+1)) {
		return false
	}
	for row := a.first.row; row <= min(a.last.row, n.last.row); row++ {
		for column := a.first.column; column <= a.last.column; column++ {
			if !b.calculate(n, at{column, row}, depth+1) {
				return false
			}
		}
	}
	return true
}

// Warnings says which of a sheet's cells, among those read so far, did not give their stored values.
func (b *Book) Warnings(name string) []string {
	n := b.notesOn(name)
	var replaced, refused, doubted []at
	for _, place := range slices.SortedFunc(maps.Keys(n.formulas), func(p, q at) int { return (p.row-q.row)<<15 + p.column - q.column }) {
		switch f := n.formulas[place]; {
		case f.replaced:
			replaced = append(replaced, place)
		case f.refused:
			refused = append(refused, place)
		case f.progress == failed && b.stale:
			doubted = append(doubted, place)
		}
	}
	var warnings []string
	warn := func(places []at, what string) {
		if places != nil {
			warnings = append(warnings, fmt.Sprintf("the formulas in %s %s; to be sure, recalculate and save the workbook in a spreadsheet program", sheet.List(places, 5), what))
		}
	}
	warn(replaced, "had no current value, and were calculated")
	warn(refused, "have no value, and cannot be calculated here")
	warn(doubted, "cannot be calculated here, and their stored values may be out of date")
	return warnings
}
