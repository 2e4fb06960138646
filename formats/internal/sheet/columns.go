package sheet

import (
	"slices"

	"github.com/relayplan/relayplan/formats/internal/cell"
)

const columnsHint = "--columns x=NAME,y=NAME, --columns lat=NAME,lon=NAME or --columns position=NAME (a column's number will do for its name)"

// nameColumns gives the remaining roles the columns whose headings and values
// suit them. It ends with one error for all that the values leave open.
func (l *layout) nameColumns(body []Row) error {
	wanted, err := l.wantedAmounts()
	if err != nil {
		return err
	}
	l.findQualifiers(body)
	for _, r := range wanted {
		l.take(r, l.narrowAmounts(body, l.candidates(r, nil)))
	}
	l.nameKind(body)
	l.nameFigures(body)
	l.nameID(body)
	return l.ask()
}

// namePosition takes the first form of position that the table has in full.
func (l *layout) namePosition(body []Row) error {
	for _, form := range l.chosen.allowedForms() {
		usable := func(i int) bool { return len(body) == 0 || hasValues(body, i) }
		if len(form) == 1 {
			usable = func(i int) bool { return len(body) == 0 || mostly(body, i, cell.IsPair) }
		}
		if l.takeForm(body, form, usable) {
			return nil
		}
	}
	if len(l.chosen.forms()) == 0 && l.takeOnlyPair(body) {
		return nil
	}
	// The first rows may all lack a position.
	for _, form := range l.chosen.allowedForms() {
		if len(form) == 2 && l.takeForm(body, form, func(int) bool { return true }) {
			return nil
		}
	}
	return errorf(l.noun.place(l.headerLine), "found no columns that hold the positions; %s. Name them with %s", l.describeColumns(), columnsHint)
}

// takeForm gives columns to all the roles of a form, or to none.
func (l *layout) takeForm(body []Row, form []role, usable func(int) bool) bool {
	if slices.ContainsFunc(form, func(r role) bool { return !l.has(r) && l.candidates(r, usable) == nil }) {
		return false
	}
	for _, r := range form {
		l.take(r, l.narrowCoordinates(body, r, usable))
	}
	return true
}

// candidates returns the free, usable columns whose headings suit a role best.
func (l *layout) candidates(r role, usable func(int) bool) []int {
	if l.chosen[r] != "" {
		return nil
	}
	var best []int
	bestRank := 1
	for i, h := range l.headings {
		rank := h.rank(r)
		if rank < bestRank || !l.isFree(i) || usable != nil && !usable(i) {
			continue
		}
		if rank > bestRank {
			best, bestRank = nil, rank
		}
		best = append(best, i)
	}
	return best
}

// freeColumns returns the columns without a role whose cells mostly pass the test.
func (l *layout) freeColumns(body []Row, is func(string) bool) []int {
	var found []int
	for i := range l.width {
		if l.isFree(i) && mostly(body, i, is) {
			found = append(found, i)
		}
	}
	return found
}

// takeOnlyPair uses the column of whole positions, if there is exactly one.
func (l *layout) takeOnlyPair(body []Row) bool {
	pairs := l.freeColumns(body, cell.IsPair)
	if len(pairs) == 1 {
		l.column[rolePosition] = pairs[0]
	}
	return len(pairs) == 1
}

// guessColumns finds the id and position in a table without a header.
func (l *layout) guessColumns(body []Row) error {
	body = slices.DeleteFunc(slices.Clone(body), func(r Row) bool { return !r.isData() })
	forms := l.chosen.forms()
	if len(forms) == 1 {
		if i := slices.IndexFunc(forms[0], func(r role) bool { return !l.has(r) }); i >= 0 {
			return errorf("--columns", "the table has no header, so give the number of the %s column too", forms[0][i])
		}
	}
	placed := len(forms) == 1 || l.takeOnlyPair(body)
	numbers := l.freeColumns(body, cell.IsCoordinate)
	if l.chosen[roleID] == "" {
		if len(numbers) > 0 && numbers[0] == 0 && (placed || len(numbers) == 3) && isIDColumn(body, numbers) {
			l.column[roleID], numbers = 0, numbers[1:]
		} else if names := l.freeColumns(body, func(s string) bool { return !cell.IsCoordinate(s) }); len(names) > 0 && names[0] == 0 {
			l.column[roleID] = 0
		}
	}
	if placed {
		return nil
	}
	if len(numbers) != 2 {
		return errorf(l.noun.place(l.headerLine+1), "the table has no header and %d columns of numbers; say which is which, as in --columns id=1,x=2,y=3 or --columns lat=1,lon=2", len(numbers))
	}
	l.column[roleX], l.column[roleY] = numbers[0], numbers[1]
	l.labelByHemispheres(body)
	return nil
}

// isIDColumn reports whether the first of the columns of numbers names the
// rows: it counts them, or it alone holds nothing but whole numbers.
func isIDColumn(body []Row, numbers []int) bool {
	ids := integers(body, numbers[0])
	if ids == nil {
		return false
	}
	counts := (ids[0] == 0 || ids[0] == 1) && slices.IsSorted(ids) && ids[len(ids)-1] <= 2*len(ids)
	return counts || !slices.ContainsFunc(numbers[1:], func(i int) bool { return integers(body, i) != nil })
}
