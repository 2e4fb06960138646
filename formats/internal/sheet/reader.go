package sheet

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/relayplan/relayplan/formats/internal/cell"
	"github.com/relayplan/relayplan/model"
)

// device is one row, read.
type device struct {
	id   string
	line int
	kind kind
	at   model.Point
	// amount is a sensor's traffic or a relay's load, and rate the same in bytes an hour.
	reach, amount, rate float64
	battery             model.Charge
	// capacity is an existing relay's own, and weight a sensor's.
	capacity, height float64
	weight           *float64
	// limit, price and stands are a site's.
	limit  int
	price  float64
	priced bool
	stands standing
}

// reader reads the rows of one table whose layout is known.
type reader struct {
	*layout
	sheet     Sheet
	givenMark cell.Mark
	// marks has each role's decimal mark, once a number has needed it.
	marks *[roleCount]cell.Mark
	frame frame
	// lonFirst and wkt describe positions written in one cell.
	lonFirst, wkt bool
	// orderDoubt is the warning to give if those positions prove to be degrees.
	orderDoubt string
	// letterO is the sign of the hemisphere O, or zero if unknown.
	letterO float64
	devices []device
	// zones has each device's UTM zone, if the table gives them.
	zones []zone
	// leftOut names the rows without a position.
	leftOut []string
	// remarks are the lines to warn of, by what happened to them.
	remarks map[string][]int
}

func (r *reader) read() (*Result, error) {
	r.remarks = map[string][]int{}
	r.frame = r.declaredFrame()
	if err := cmp.Or(r.findPlacedColumns(), r.readRows()); err != nil {
		return nil, err
	}
	if r.opt.Placed != nil {
		return r.placed()
	}
	if len(r.devices) == 0 && len(r.leftOut) > 0 {
		return nil, errorf("", "no row has a position in its %s: %s", r.describeUsed(), List(r.leftOut, 5))
	}
	if len(r.devices) == 0 {
		return nil, errorf(r.noun.place(r.headerLine), "there are no rows below the header")
	}
	if err := r.settleFrame(); err != nil {
		return nil, err
	}
	r.makeIDsUnique()
	s, err := r.scenario()
	if err != nil {
		return nil, err
	}
	res := &Result{Scenario: s, Note: r.note(s), LeftOut: r.leftOut}
	if r.opt.Sites {
		res.Scenario, err = r.sites()
		if err != nil {
			return nil, err
		}
	}
	r.warnUnused()
	r.warnLeftOut()
	r.warnRemarks()
	r.warnSuspects(s)
	res.Warnings = r.warnings
	return res, nil
}

func (r *reader) remark(line int, what string) {
	r.remarks[what] = append(r.remarks[what], line)
}

func (r *reader) warnRemarks() {
	var kinds []string
	for what := range r.remarks {
		kinds = append(kinds, what)
	}
	slices.SortFunc(kinds, func(a, b string) int { return cmp.Or(r.remarks[a][0]-r.remarks[b][0], cmp.Compare(a, b)) })
	for _, what := range kinds {
		r.warnLines(r.remarks[what], what)
	}
}

func (r *reader) readRows() error {
	// Rows of prose are a footer if no data follows them.
	var prose []Row
	for row, err := range r.sheet.Rows {
		if err != nil {
			return err
		}
		if r.skips(row) {
			continue
		}
		d, err := r.device(row)
		switch {
		case err != nil && len(r.devices) > 0 && r.isProse(row):
			row.Cells = slices.Clone(row.Cells)
			prose = append(prose, row)
		case err != nil:
			if !r.leaveOut(row) {
				return err
			}
		default:
			for _, above := range prose {
				if !r.leaveOut(above) {
					_, err := r.device(above)
					return err
				}
			}
			prose, r.devices = nil, append(r.devices, d)
		}
	}
	for _, row := range prose {
		if !r.mayBeID(row) || !r.leaveOut(row) {
			r.remark(row.Line, "skipped as a footer below the table")
		}
	}
	return nil
}

// skips reports whether a row is no part of the data.
func (r *reader) skips(row Row) bool {
	switch {
	case row.Line <= r.headerLine:
	case row.Comment && (!r.signedIDs || !row.isData()):
		if row.isData() {
			r.remark(row.Line, "skipped as a comment, though it looks like data")
		}
	case len(r.devices) > 0 && totalWords[strings.ToLower(strings.TrimSuffix(row.Cells[0], ":"))]:
		r.remark(row.Line, "skipped as a row of totals")
	case slices.Equal(row.Cells, r.header):
		r.remark(row.Line, "skipped as a repeat of the header")
	default:
		return false
	}
	return true
}

const totals = "total totals sum summe gesamt totale totaal"

var totalWords, footerWords = words(totals), words(totals + " eof source quelle fuente fonte")

// isProse tells a closing remark or total from a device that lacks its position.
func (r *reader) isProse(row Row) bool {
	first := splitWords(row.Cells[0])
	if len(first) > 0 && footerWords[first[0]] {
		return true
	}
	return (len(row.Cells) == 1 || r.sheet.Typed && row.width() == 1) && r.width > 1 && len(first) > 2 && !strings.ContainsAny(row.Cells[0], ",;|\t")
}

// checkWidth refuses a row whose cells may have slipped into other columns.
func (r *reader) checkWidth(row Row) error {
	switch n := row.width(); {
	case n > r.width:
		return errorf(r.noun.place(row.Line), "has %d cells, but the table has %d columns; put quotes round a cell that holds the delimiter, or check --delimiter", n, r.width)
	case row.Packed && n == 1 && r.width > 1 && cell.IsCoordinate(row.Cells[0]):
		return errorf(r.noun.place(row.Line), "has only the number %s, but the table has %d columns; if it starts another set of points, save each set as a file of its own", row.Cells[0], r.width)
	case row.Packed && n < r.width:
		return errorf(r.noun.place(row.Line), "fills %d of the table's %d columns, and spaces do not show which cell is missing", n, r.width)
	}
	return nil
}

func (r *reader) device(row Row) (d device, err error) {
	if err := r.checkWidth(row); err != nil {
		return d, err
	}
	d = device{id: row.at(r.column[roleID]), line: row.Line}
	if row.Part > 0 && d.id != "" {
		d.id += "/" + strconv.Itoa(row.Part)
	}
	d.at, err = r.position(row)
	if err != nil {
		return d, err
	}
	r.noteZone(row, d.at.Y)
	if len(row.Cells) < r.width && r.header != nil && r.header[len(row.Cells)] != "" {
		r.remark(row.Line, "fewer cells than the header; the last columns were taken as empty")
	}
	if r.opt.Placed != nil {
		return d, r.notePlaced(row)
	}
	d.height, err = r.height(row)
	if err != nil {
		return d, err
	}
	if r.opt.Sites {
		err = r.siteFigures(row, &d)
		return d, err
	}
	d.kind, err = r.kind(row)
	if err != nil {
		return d, err
	}
	switch d.kind {
	case kindSensor:
		r.remarkUnused(row, roleLoad, "the load was ignored, as only existing relays have one")
		r.remarkUnused(row, roleCapacity, "the capacity was ignored, as only existing relays have one")
		d.weight, err = r.weight(row)
		if err != nil {
			return d, err
		}
		d.battery, err = r.sensorBattery(row)
		if err != nil {
			return d, err
		}
		d.reach, err = r.sensorRange(row, d.battery)
		if err != nil {
			return d, err
		}
		d.amount, d.rate, err = r.sensorTraffic(row)
	case kindRelay:
		if err := r.ownFigures(row, &d); err != nil {
			return d, err
		}
		r.remarkUnused(row, roleWeight, "a relay's weight was ignored, as every plan serves the existing relays")
		r.remarkUnused(row, roleTraffic, "a relay's traffic was ignored; what it already carries goes in a load column")
		r.remarkUnused(row, roleBattery, "a relay's own battery was ignored; --relay-battery sets it for all")
		d.amount, d.rate, err = r.amountOrRate(row, roleLoad)
	case kindBase:
		r.remarkUnused(row, roleCapacity, "a base's capacity was ignored; a base takes any amount")
	}
	return d, err
}

func (r *reader) remarkUnused(row Row, unused role, what string) {
	if text := row.at(r.column[unused]); !isAbsent(text) && strings.Trim(text, "0.,") != "" {
		r.remark(row.Line, what)
	}
}
