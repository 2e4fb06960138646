package sheet

import (
	"fmt"
	"slices"
	"strconv"
)

// idPrefixes start the ids that are made up.
var idPrefixes = [...]string{kindSensor: "s", kindRelay: "f", kindBase: "base"}

// nameID takes the best-named column that tells the rows apart or, if none does, the best-named.
func (l *layout) nameID(body []Row) {
	var passed []int
	usable := func(i int) bool {
		isUnits := slices.Equal(l.headings[i].words, []string{"unit"}) && (!isDistinct(body, i) || sometimes(body, i, isUnit))
		return isFilled(body, i) && !slices.Contains(passed, i) && !isUnits
	}
	for ids := l.candidates(roleID, usable); ids != nil; ids = l.candidates(roleID, usable) {
		best := prefer(ids, func(i int) bool { return isDistinct(body, i) })
		best = prefer(best, func(i int) bool { return l.identifies(body, i) })
		if !l.identifies(body, best[0]) {
			passed = append(passed, ids...)
			continue
		}
		l.column[roleID] = best[0]
		if passed != nil {
			l.warnf("column %s has repeated or missing values, so the ids come from %s, and every row is a device of its own", l.columnName(passed[0]), l.columnName(best[0]))
		}
		return
	}
	if passed != nil {
		l.column[roleID] = passed[0]
	}
}

// identifies reports whether a column gives every device an id of its own. A base
// needs none, and a sensor and a relay may share one.
func (l *layout) identifies(body []Row, column int) bool {
	type key struct {
		id   string
		part int
		kind kind
	}
	seen := map[key]bool{}
	for _, row := range body {
		text, _ := l.kindText(row)
		k, _ := kindOf(fold(text))
		if l.opt.Sites {
			k = kindSensor
		}
		if k == kindBase || l.lacksPosition(row) || slices.Equal(row.Cells, l.header) || totalWords[fold(row.at(0))] {
			continue
		}
		id := key{row.at(column), row.Part, k}
		if id.id == "" || seen[id] {
			return false
		}
		seen[id] = true
	}
	return true
}

// makeIDsUnique numbers the devices whose id is missing or repeated. Other ids stay as they are.
func (r *reader) makeIDsUnique() {
	if !r.has(roleID) {
		return
	}
	// Links name relays and bases alike.
	receivers := map[string]bool{}
	taken := [...]map[string]bool{kindSensor: make(map[string]bool, len(r.devices)), kindRelay: receivers, kindBase: receivers}
	keepsBases := r.keepsBaseIDs()
	var faulty []int
	for i, d := range r.devices {
		switch {
		case d.kind == kindBase && !keepsBases:
		case d.id == "" || taken[d.kind][d.id]:
			faulty = append(faulty, i)
		default:
			taken[d.kind][d.id] = true
		}
	}
	var changes []string
	last := map[string]int{}
	for _, i := range faulty {
		d := &r.devices[i]
		stem, n := d.id+"-", max(2, last[d.id]+1)
		switch {
		case d.id != "":
		case r.opt.Sites:
			stem, n = "site", max(i, last[""])+1
		default:
			stem, n = idPrefixes[d.kind], max(i, last[""])+1
		}
		for taken[d.kind][stem+strconv.Itoa(n)] {
			n++
		}
		last[d.id], d.id = n, stem+strconv.Itoa(n)
		taken[d.kind][d.id] = true
		changes = append(changes, fmt.Sprintf("%s is now %s", r.noun.place(d.line), quote(d.id)))
	}
	if changes != nil {
		r.warnf("column %s has repeated or missing ids, which were made unique: %s; every row is a device of its own, and --columns id=NAME takes ids from another column",
			r.columnName(r.column[roleID]), List(changes, 5))
	}
}
