package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/relayplan/relayplan/model"
)

// mostPlaced limits the relays that a column of counts can ask for.
const mostPlaced = 10_000_000

// The columns that only a table of placed relays has.
const (
	placedType = iota
	placedSite
	placedCount
	placedColumns
)

var (
	placedNames = [placedColumns]string{"type", "site", "count"}
	placedWords = [placedColumns]vocabulary{
		words("hardware relaytype type model typ tipo modell modèle modelo"),
		words("site siteid sitename"),
		words("count quantity qty relays copies anzahl cantidad quantité"),
	}
	addedWords = words("added add new planned proposed neu geplant nouveau nuevo")
	// otherFeatures are the points of a written plan that are no relays.
	otherFeatures = words("candidatesite site")
)

// Placed asks for the rows of a table as relays, and receives them.
type Placed struct {
	// Types has the names in the catalogue.
	Types []string
	// Geographic is the scenario's. Bare columns of numbers come as x and y even so.
	Geographic bool
	// Relays have an ID only if the table gives one, and a Role only if it says Existing or added (First).
	Relays []model.Relay

	chosen map[string]string
	column [placedColumns]int
	// roleColumns may say what a row is.
	roleColumns []int
	// written says that the table is a plan as we write it, where only relays have a role.
	written bool
	rows    map[[2]int]placedRow
	parts   map[int]int
}

type placedRow struct {
	model.Relay
	// count is zero for a row that is no relay.
	count int
}

// Options returns the options that read a table into p. Columns may name the roles type, site and count too.
func (p *Placed) Options(columns map[string]string, decimal string) Options {
	opt := Options{Sites: true, Placed: p, Decimal: decimal, Columns: map[string]string{}}
	p.chosen = map[string]string{}
	for name, column := range columns {
		if name := strings.ToLower(strings.TrimSpace(name)); slices.Contains(placedNames[:], name) {
			p.chosen[name] = strings.TrimSpace(column)
		} else {
			opt.Columns[name] = column
		}
	}
	return opt
}

func (r *reader) findPlacedColumns() error {
	p := r.opt.Placed
	if p == nil {
		return nil
	}
	p.rows, p.parts, p.roleColumns = map[[2]int]placedRow{}, map[int]int{}, nil
	for ro := range roleCount {
		if ro.isAmount() {
			r.column[ro] = -1
		}
	}
	for k, name := range placedNames {
		choice := p.chosen[name]
		n, err := strconv.Atoi(choice)
		switch found := namedColumns(r.header, choice); {
		case choice == "":
			p.column[k] = r.placedColumn(k)
		case choice == ignored:
			p.column[k] = -1
		case err == nil && n >= 1 && n <= r.width:
			p.column[k] = n - 1
		case len(found) == 1:
			p.column[k] = found[0]
		default:
			return errorf("--columns", "%s=%s must match one column; %s", name, quote(choice), r.describeColumns())
		}
	}
	for i := range r.headings {
		if i == r.column[roleKind] || r.chosen[roleKind] == "" && (r.headings[i].has(otherKinds) || fold(r.header[i]) == "status") {
			p.roleColumns = append(p.roleColumns, i)
		}
	}
	if r.column[roleID] == p.column[placedType] && r.chosen[roleID] == "" {
		r.column[roleID] = -1
	}
	r.explained = slices.Concat(r.explained, p.column[:], p.roleColumns)
	p.written = slices.Contains(r.header, "sends_to") && slices.Contains(r.header, "role") && slices.Contains(r.header, "workload")
	if p.written { // its other columns follow from the plan
		for i := range r.header {
			r.explained = append(r.explained, i)
		}
	}
	return nil
}

// placedColumn finds a column by its heading. That of the types is first sought by its values.
func (r *reader) placedColumn(k int) int {
	isType := func(text string) bool {
		return slices.ContainsFunc(r.opt.Placed.Types, func(name string) bool { return strings.EqualFold(name, text) })
	}
	var headed, valued []int
	for i := range r.width {
		if i < len(r.header) && placedWords[k][fold(r.header[i])] && (k != placedType || !always(r.body, i, isRoleWord)) {
			headed = append(headed, i)
		}
		if k == placedType && r.isFree(i) && always(r.body, i, isType) && (r.header == nil || !always(r.body, i, startsWithNumber)) {
			valued = append(valued, i)
		}
	}
	both := slices.DeleteFunc(slices.Clone(valued), func(i int) bool { return !slices.Contains(headed, i) })
	return slices.Concat(both, valued, headed, []int{-1})[0]
}

func isRoleWord(text string) bool {
	word := fold(text)
	return isKind(text) || existingWords[word] || addedWords[word] || otherFeatures[word]
}

// notePlaced keeps what a row says beside its id and position.
func (r *reader) notePlaced(row Row) error {
	p := r.opt.Placed
	text := func(k int) string {
		if text := row.at(p.column[k]); !isAbsent(text) {
			return text
		}
		return ""
	}
	placed := placedRow{Relay: model.Relay{Type: text(placedType), Site: text(placedSite)}, count: 1}
	if given := text(placedCount); given != "" {
		n, err := strconv.ParseFloat(strings.ReplaceAll(given, ",", "."), 64)
		if err != nil || n < 0 || n > mostPlaced || n != float64(int(n)) {
			return errorf(fmt.Sprintf("%s, column %s", r.noun.place(row.Line), r.columnName(p.column[placedCount])), "%s is not a whole number of relays", quote(given))
		}
		placed.count = int(n)
	}
	for _, i := range p.roleColumns {
		switch word := fold(row.at(i)); {
		case i == p.column[placedType] && slices.Contains(p.Types, placed.Type):
			continue
		case existingWords[word]:
			placed.Role = model.Existing
		case isAdded(word) || addedWords[word]:
			placed.Role = model.First
		case sensorWords[word] && sometimes(r.body, i, isInfrastructure), word == "sensor", baseWords[word], otherFeatures[word]:
			placed.count = 0
		}
		if i == p.column[placedType] && isRoleWord(placed.Type) {
			placed.Type = ""
		}
	}
	if p.written && row.at(slices.Index(r.header, "role")) == "" && row.at(slices.Index(r.header, "sends_to")) != "" {
		placed.count = 0
	}
	for _, text := range row.Cells {
		if placed.Type == "" && strings.HasPrefix(text, "role: ") {
			placed.Type = describedType(text, p.Types)
		}
	}
	p.rows[[2]int{row.Line, p.parts[row.Line]}] = placed
	p.parts[row.Line]++
	return nil
}

// describedType finds the type in the description of a waypoint that we wrote.
func describedType(description string, types []string) string {
	for _, name := range types {
		if strings.Contains(description, ", hardware: "+name+", price: ") {
			return name
		}
	}
	return ""
}

// placed fills in the relays, and returns a scenario that says only whether they are geographic.
func (r *reader) placed() (*Result, error) {
	p := r.opt.Placed
	if len(r.leftOut) > 0 && len(r.devices) == 0 {
		return nil, errorf("", "no row has a position in its %s: %s", r.describeUsed(), List(r.leftOut, 5))
	}
	if len(r.devices) == 0 {
		return &Result{Scenario: &model.Scenario{}, Warnings: r.warnings}, nil
	}
	if r.frame == open && (r.pairRole() < 0 || !p.Geographic) { // the caller knows better than the values
		r.frame = planar
	}
	if err := r.settleFrame(); err != nil {
		return nil, err
	}
	p.Relays = nil
	clear(p.parts)
	others := 0
	for _, d := range r.devices {
		row := p.rows[[2]int{d.line, p.parts[d.line]}]
		p.parts[d.line]++
		row.ID, row.At = d.id, d.at
		if len(p.Relays)+row.count > mostPlaced {
			return nil, errorf(r.noun.place(d.line), "there are over %d relays", mostPlaced)
		}
		if row.count == 0 {
			others++
		}
		p.Relays = append(p.Relays, slices.Repeat([]model.Relay{row.Relay}, row.count)...)
	}
	note := r.describeUsed()
	for k, column := range p.column {
		if column >= 0 {
			note += fmt.Sprintf(", %s=%s", placedNames[k], r.columnName(column))
		}
	}
	if r.header == nil {
		note += "; no header"
	}
	if others > 0 {
		note += fmt.Sprintf("; rows that are no relays: %d", others)
	}
	if len(p.Relays) > 0 {
		first := p.Relays[0]
		note += fmt.Sprintf("; %s is at %s", quote(cmp.Or(first.ID, "r1")), describePoint(first.At, r.frame == geographic))
	}
	r.warnUnused()
	r.warnLeftOut()
	r.warnRemarks()
	return &Result{Scenario: &model.Scenario{Geographic: r.frame == geographic}, Note: note, Warnings: r.warnings, LeftOut: r.leftOut}, nil
}
