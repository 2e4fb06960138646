package sheet

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/relayplan/relayplan/formats/internal/cell"
)

// question is a role that several columns suit equally.
type question struct {
	role    role
	columns []int
}

// take gives a role the first of its candidates. More than one raises a question.
func (l *layout) take(r role, candidates []int) {
	if len(candidates) > 0 {
		l.column[r] = candidates[0]
	}
	if len(candidates) > 1 {
		l.questions = append(l.questions, question{r, candidates})
	}
}

// ask puts all the questions in one error.
func (l *layout) ask() error {
	if l.questions == nil {
		return nil
	}
	var doubts, first, second []string
	for _, q := range l.questions {
		doubts = append(doubts, fmt.Sprintf("%s be %s", l.couldBe(q.columns), q.role))
		first = append(first, fmt.Sprintf("%s=%d", q.role, q.columns[0]+1))
		second = append(second, fmt.Sprintf("%s=%d", q.role, q.columns[1]+1))
	}
	return errorf(l.noun.place(l.headerLine), "%s; choose with --columns %s or --columns %s", strings.Join(doubts, "; "), strings.Join(first, ","), strings.Join(second, ","))
}

func (l *layout) couldBe(columns []int) string {
	if len(columns) == 2 {
		return fmt.Sprintf("columns %s and %s could both", l.columnName(columns[0]), l.columnName(columns[1]))
	}
	var names []string
	for _, i := range columns {
		names = append(names, l.columnName(i))
	}
	return fmt.Sprintf("columns %s could all", List(names, 10))
}

// prefer returns the columns that pass the test, or all if none does.
func prefer(columns []int, is func(int) bool) []int {
	passed := slices.DeleteFunc(slices.Clone(columns), func(i int) bool { return !is(i) })
	if len(passed) == 0 {
		return columns
	}
	return passed
}

func hasDigit(text string) bool { return strings.ContainsAny(text, "0123456789") }

func startsWithNumber(text string) bool { return hasDigit(text[:min(2, len(text))]) }

// narrowAmounts keeps the candidates that hold numbers, and only the first if they say the same.
func (l *layout) narrowAmounts(body []Row, columns []int) []int {
	columns = prefer(columns, func(i int) bool { return mostly(body, i, startsWithNumber) })
	if slices.ContainsFunc(columns, func(i int) bool { return l.headings[i].metres != l.headings[columns[0]].metres }) {
		return columns
	}
	return l.withoutCopies(columns)
}

// withoutCopies returns just the first of the columns if they are the same in every row.
func (l *layout) withoutCopies(columns []int) []int {
	if len(columns) < 2 {
		return columns
	}
	for row := range l.allRows {
		if slices.ContainsFunc(columns, func(i int) bool { return row.at(i) != row.at(columns[0]) }) {
			return columns
		}
	}
	return columns[:1]
}

// thatEverHold returns the columns in which any row, even beyond the sample, passes the test.
func (l *layout) thatEverHold(columns []int, is func(string) bool) []int {
	lacking := slices.Clone(columns)
	for row := range l.allRows {
		lacking = slices.DeleteFunc(lacking, func(i int) bool { return is(row.at(i)) })
		if len(lacking) == 0 {
			break
		}
	}
	return slices.DeleteFunc(slices.Clone(columns), func(i int) bool { return slices.Contains(lacking, i) })
}

// allRows yields the rows below the header. An error ends them, and is reported when the reading gets there.
func (l *layout) allRows(yield func(Row) bool) {
	for row, err := range l.rows {
		if err != nil || row.Line > l.headerLine && !yield(row) {
			return
		}
	}
}

// narrowCoordinates returns the best candidates for a part of the position.
func (l *layout) narrowCoordinates(body []Row, r role, usable func(int) bool) []int {
	if r != roleLat && r != roleLon {
		return l.withoutCopies(prefer(l.candidates(r, usable), func(i int) bool { return mostly(body, i, hasDigit) && sometimes(body, i, isNotZero) }))
	}
	columns := l.candidates(r, func(i int) bool { return l.headings[i].part == whole && mostly(body, i, isDegrees) })
	if columns == nil {
		return prefer(l.candidates(r, usable), func(i int) bool { return mostly(body, i, cell.IsCoordinate) })
	}
	columns = prefer(columns, func(i int) bool { return sometimes(body, i, isNotZero) })
	if r == roleLat {
		columns = prefer(columns, func(i int) bool { return mostly(body, i, within(90)) })
	}
	// One heading may span degrees, minutes and seconds.
	first := columns[0]
	if len(columns) <= 3 && columns[len(columns)-1] == first+len(columns)-1 && sexagesimalRun(body, first) >= len(columns)-1 &&
		(len(columns) == 1 || !agree(body, first, columns[1], 1)) {
		return columns[:1]
	}
	columns = prefer(columns, func(i int) bool { return !always(body, i, isWhole) })
	if slices.ContainsFunc(columns[1:], func(i int) bool { return !agree(body, i, columns[0], sameAngle) }) {
		return columns
	}
	return columns[:1]
}

// sameAngle is how far, in degrees, two spellings of one angle may differ: about a metre.
const sameAngle = 1e-5

// agree reports whether two columns hold angles in the same rows, and the same within a tolerance.
func agree(body []Row, a, b int, tolerance float64) bool {
	return !slices.ContainsFunc(body, func(row Row) bool {
		u, okU := degreesOf(row.at(a))
		v, okV := degreesOf(row.at(b))
		return okU != okV || math.Abs(u-v) > tolerance
	})
}

// degreesOf reads an angle in order to judge a column. It takes O for west.
func degreesOf(text string) (float64, bool) {
	a, err := cell.ParseAngle(text, -1)
	return a.Degrees, err == nil
}

func within(limit float64) func(string) bool {
	return func(text string) bool {
		v, ok := degreesOf(text)
		return ok && math.Abs(v) <= limit
	}
}

func isDegrees(text string) bool { return within(360)(text) }

func isNotZero(text string) bool { return strings.ContainsAny(text, "123456789") }

func isWhole(text string) bool {
	v, ok := degreesOf(text)
	return ok && v == math.Trunc(v)
}
