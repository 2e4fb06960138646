package sheet

import (
	"math"
	"slices"
	"strings"
)

var (
	// bearingWords mark a heading, wherever they stand in it, as bearing on the plan.
	bearingWords = words(`bandwidth throughput bitrate baud bps kbps bytes payload interval lifetime budget rent fee hops
		txpower eirp sensitivity battery batterie batería batteria akku maxsensors maxchildren active aktiv
		existing installed forbidden allowed permitted excluded exclude usable enabled disabled required optional idle sleep
		priority priorität priorité prioridad prioridade priorità prioriteit`)
	writtenFigures = words("hops rangemargin")
	signWords      = words("sign signo signe vorzeichen")
	yesWords       = words("1 x y yes true ja oui sí")
	// systemWords name a coordinate system.
	systemWords = words("crs srs srid epsg datum projection projektion")
	// commonWords name a role only as a whole heading: "last" is also in "last seen".
	commonWords = words("last charge v limit limite tension demand reach ruch pris")
	// stateWords are values that may take a row out of the plan, or put a relay into it.
	stateWords = words(existingNames + ` inactive removed retired decommissioned disabled forbidden excluded unavailable denied
		inaktiv abgebaut gesperrt inactif interdit inactivo prohibido`)
)

// warnUnused names, in one warning, the columns without a role that seem to bear on the plan.
func (r *reader) warnUnused() {
	var unused []int
	for i := range r.headings {
		if r.isFree(i) && !r.isWaived(i) && !slices.Contains(r.explained, i) && r.bears(i) {
			unused = append(unused, i)
		}
	}
	if unused == nil {
		return
	}
	var clauses, rest []string
	for _, i := range r.thatEverHold(unused, func(text string) bool { return !isAbsent(text) || text == "-" }) {
		switch h := r.headings[i]; {
		case h.hourly && !r.opt.Sites && r.opt.LifetimeDays == 0:
			clauses = append(clauses, notRead([]string{r.columnName(i)})+", as rates need --lifetime")
		case h.charge && !r.opt.Sites && r.opt.Energy == nil && !r.opt.Batteries:
			clauses = append(clauses, notRead([]string{r.columnName(i)})+", as batteries need --energy")
		default:
			rest = append(rest, r.columnName(i))
		}
	}
	if rest != nil {
		clauses = append(clauses, notRead(rest)+", but may bear on the plan")
		clauses = append(clauses, r.needs(unused)...)
	}
	if clauses != nil {
		r.warnf("%s", strings.Join(clauses, "; "))
	}
}

// needs says what would give some unused columns a use.
func (r *reader) needs(unused []int) (clauses []string) {
	names := func(ro role) bool {
		return slices.ContainsFunc(unused, func(i int) bool { return r.headings[i].rank(ro) > 0 })
	}
	if names(roleHeight) && !r.opt.Heights {
		clauses = append(clauses, "heights need --preset, or --frequency and --max-loss")
	}
	if names(roleWeight) && !r.opt.Weights && !r.opt.Sites {
		clauses = append(clauses, "weights need --budget")
	}
	return clauses
}

func notRead(columns []string) string {
	if len(columns) == 1 {
		return "column " + columns[0] + " was not read"
	}
	return "columns " + List(columns, 50) + " were not read"
}

// isWaived reports whether the user left the column's role without a column.
func (l *layout) isWaived(i int) bool {
	for r, choice := range l.chosen {
		if choice == ignored && (l.headings[i].rank(r) > 0 || l.headings[i].has(roles[r].words)) {
			return true
		}
	}
	return false
}

// bears reports whether a column's heading or values suggest that it would change the plan.
func (r *reader) bears(i int) bool {
	h, body := r.headings[i], r.body
	// A plan that we wrote reports these.
	if writtenFigures[strings.Join(h.words, "")] && slices.Contains(r.header, "sends_to") {
		return false
	}
	if h.has(roles[roleHeight].words) && h.mentions(elevationWords) {
		return false
	}
	if r.namesAmount(i) || h.has(bearingWords) || bearingWords[strings.Join(h.words, "")] || h.has(signWords) && h.has(stems) {
		return true
	}
	if h.rank(roleID) > 0 {
		return false
	}
	return r.bearsOnPosition(i) ||
		(h.has(baseWords) || h.has(relayWords)) && sometimes(body, i, func(text string) bool { return yesWords[fold(text)] }) ||
		sometimes(body, i, isInfrastructure) && (h.has(otherKinds) || mostly(body, i, isKind)) ||
		sometimes(body, i, func(text string) bool { return stateWords[fold(text)] })
}

func (l *layout) namesAmount(i int) bool {
	h := l.headings[i]
	for r := range roleCount {
		// "Cost centre" and "Mountain range" name none, as their values show.
		within := slices.ContainsFunc(h.words, func(w string) bool { return roles[r].words[w] && !commonWords[w] })
		if r.isAmount() && (h.rank(r) > 0 || within && mostly(l.body, i, isPriceOrNumber)) {
			return true
		}
	}
	return false
}

func isPriceOrNumber(text string) bool { return startsWithNumber(withoutCurrency(text)) }

// bearsOnPosition reports a column that qualifies the position in a way that was not applied, or gives another.
func (r *reader) bearsOnPosition(i int) bool {
	h, body := r.headings[i], r.body
	isOtherUnit := func(text string) bool { return lengthUnit(text) != 1 }
	switch {
	case always(body, i, func(text string) bool { return !hasDigit(text) && lengthUnit(text) > 0 }):
		return sometimes(body, i, isOtherUnit)
	case h.has(systemWords) && !h.has(stems) && !mostly(body, i, isDate):
		return sometimes(body, i, func(text string) bool {
			return !strings.Contains(fold(text), "wgs") && !strings.Contains(text, "4326") && r.frame == geographic || text != body[0].at(i)
		})
	case r.frame != geographic:
		return h.mentions(roles[roleZone].words) && r.extent().low.X >= 1e5 && sometimes(body, i, func(text string) bool { return text != body[0].at(i) })
	case r.builtIn && h.part != whole:
		return false
	case holdsSigns(body, i):
		return !r.builtIn
	}
	for _, a := range axes {
		if h.rank(a.degrees) > 0 && h.part == whole && mostly(body, i, isDegrees) && !always(body, i, isWhole) {
			return r.differs(i, a)
		}
		if h.part != whole && r.has(a.degrees) && always(body, r.column[a.degrees], isWhole) && always(body, i, within(60)) {
			return true
		}
	}
	return false
}

// isDate tells the German "Datum" from a geodetic one.
func isDate(text string) bool {
	return startsWithNumber(text) && strings.ContainsAny(text, "./-") || len(text) == 5 && isWhole(text)
}

// differs reports whether a column of angles puts any of the first devices 100 m or more from where they were read.
func (r *reader) differs(column int, a axis) bool {
	next := 0
	for _, row := range r.body {
		if next == len(r.devices) || r.devices[next].line != row.Line {
			continue
		}
		read := r.devices[next].at.X
		if a.degrees == roleLat {
			read = r.devices[next].at.Y
		}
		next++
		v, ok := degreesOf(row.at(column))
		if ok && row.Part == 0 && math.Abs(math.Abs(v)-math.Abs(read)) > 1e-3 {
			return true
		}
	}
	return false
}
