package sheet

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/relayplan/relayplan/formats/internal/cell"
	"github.com/relayplan/relayplan/model"
)

// The columns of a table of measured links.
const (
	linkFrom = iota
	linkTo
	linkPDR
	linkRSSI
)

var (
	linkKeys  = []string{"from", "to", "pdr", "rssi"}
	linkWords = []vocabulary{
		words("from source src sender tx transmitter origin a 1 node1 nodea id1 von quelle origen"),
		words("to target dst dest destination receiver rx neighbor neighbour peer b 2 node2 nodeb id2 nach ziel destino"),
		words("pdr prr psr delivery deliveryratio deliveryrate packetdeliveryratio packetdeliveryrate packetreceptionratio packetreceptionrate successrate"),
		words("rssi rss signal signalstrength rxpower receivedpower"),
	}
	// linkFillers qualify a heading without changing its meaning.
	linkFillers = words("id node name device mote mean avg average median db dbm m percent pct")
	// linkBearing marks other measures of a link's quality.
	linkBearing = words("pdr prr rssi snr lqi etx per loss lost sent received quality status ok up success margin")
)

// linkTable reads a table of measured links.
type linkTable struct {
	layout
	columns [4]int
	mark    cell.Mark
	// percent says that a pdr without a % sign is a percentage.
	percent bool
}

func (h heading) isLinkKey(key int) bool {
	rest := slices.DeleteFunc(slices.Clone(h.words), func(w string) bool { return linkFillers[w] })
	return linkWords[key][strings.Join(rest, "")]
}

// linkColumns returns the columns that a key may have, by the user's choice or else by name.
func linkColumns(header []string, key int, chosen map[string]string) []int {
	name := strings.TrimSpace(chosen[linkKeys[key]])
	n, err := strconv.Atoi(name)
	switch {
	case name == ignored:
		return nil
	case err == nil && n >= 1 && n <= len(header):
		return []int{n - 1}
	case name != "":
		return namedColumns(header, name)
	}
	var found []int
	for i, h := range parseHeadings(header) {
		if h.isLinkKey(key) && (key > linkTo || len(header[i]) > 1 || !hasDigit(header[i])) {
			found = append(found, i)
		}
	}
	// "from" beats "tx", which may be a power or a count of packets.
	return prefer(found, func(i int) bool { return fold(header[i]) == linkKeys[key] })
}

// IsLinksHeader reports whether cells name both ends of a link.
func IsLinksHeader(cells []string, chosen map[string]string) bool {
	return linkColumns(cells, linkFrom, chosen) != nil && linkColumns(cells, linkTo, chosen) != nil
}

// ReadLinks returns a scenario that holds only the measured links in the first of the sheets that
// has a header for them. Known tells the ids that a link may name. Of the options it uses Columns and Decimal.
func ReadLinks(opt Options, known func(id string) bool, sheets ...Sheet) (*Result, error) {
	mark, err := decimalMark(opt.Decimal)
	if err != nil {
		return nil, err
	}
	for _, key := range slices.Sorted(maps.Keys(opt.Columns)) {
		if !slices.Contains(linkKeys, key) {
			return nil, errorf("--columns", "%q is not a role; the roles are %s", key, strings.Join(linkKeys, ", "))
		}
	}
	for _, s := range sheets {
		top, _ := sample(s) // read reports the error, if this is the sheet
		for _, row := range top {
			if header := headerCells(row); IsLinksHeader(header, opt.Columns) {
				t := &linkTable{layout: layout{opt: opt, noun: s.Noun, header: header, headerLine: row.Line, width: len(header)}}
				t.headings = parseHeadings(header)
				if known(row.at(linkColumns(header, linkFrom, opt.Columns)[0])) && opt.Columns["from"] != "" {
					// The columns were given by number, and this row is a link.
					t.headerLine--
					t.header = make([]string, t.width)
				}
				return t.read(s, mark, known)
			}
		}
	}
	return nil, errorf("", "found no header that names both ends of a link; the columns are from, to and optionally pdr or rssi, and --columns from=NAME,to=NAME picks others")
}

func (t *linkTable) read(s Sheet, mark cell.Mark, known func(string) bool) (*Result, error) {
	note, err := t.chooseColumns()
	if err != nil {
		return nil, err
	}
	rows, err := t.linkRows(s, known)
	if err != nil {
		return nil, err
	}
	t.settleNumbers(rows, mark)
	m := &model.Measurements{Links: make([]model.MeasuredLink, 0, len(rows))}
	var blank []int
	for _, row := range rows {
		link, err := t.link(row)
		switch {
		case err != nil:
			return nil, err
		case link.PDR == nil && link.RSSI == nil && max(t.columns[linkPDR], t.columns[linkRSSI]) >= 0:
			blank = append(blank, row.Line)
		default:
			m.Links = append(m.Links, link)
		}
	}
	t.warnLines(blank, "skipped as not measured; for a pair that heard nothing, write a pdr of 0")
	if t.percent {
		note += "; pdr in percent"
	}
	return &Result{Scenario: &model.Scenario{Measurements: m}, Note: note, Warnings: t.warnings}, nil
}

// chooseColumns gives each key its column, and describes those in use.
func (t *linkTable) chooseColumns() (string, error) {
	var used, unused []string
	for key, name := range linkKeys {
		found := linkColumns(t.header, key, t.opt.Columns)
		t.columns[key] = -1
		switch choice := t.opt.Columns[name]; {
		case len(found) > 1:
			return "", errorf(t.noun.place(t.headerLine), "%s be %s; choose with --columns %s=%d", t.couldBe(found), name, name, found[0]+1)
		case len(found) == 1:
			t.columns[key] = found[0]
			used = append(used, name+"="+t.columnName(found[0]))
		case choice != "" && choice != ignored:
			return "", errorf("--columns", "%s=%s matches no column; %s", name, quote(choice), t.describeColumns())
		}
	}
	for i, h := range t.headings {
		if h.has(linkBearing) && !slices.Contains(t.columns[:], i) {
			unused = append(unused, t.columnName(i))
		}
	}
	if unused != nil {
		t.warnf("%s; a link is judged by pdr and rssi alone", notRead(unused))
	}
	return "columns " + strings.Join(used, ", "), nil
}

// linkRows returns the rows that join two known ids.
func (t *linkTable) linkRows(s Sheet, known func(string) bool) (rows []Row, err error) {
	var skipped, loops, strange []int
	var strangers []string
	seen := map[string]bool{}
	for row, err := range s.Rows {
		if err != nil {
			return nil, err
		}
		from, to := row.at(t.columns[linkFrom]), row.at(t.columns[linkTo])
		switch {
		case row.Line <= t.headerLine:
		case !known(from) && !known(to) && (row.Comment || row.width() == 1 || from == "" && to == "" || footerWords[fold(row.at(0))] || slices.Equal(row.Cells, t.header)):
			skipped = append(skipped, row.Line)
			if len(rows) == 0 && strings.Contains(row.at(t.columns[linkPDR]), "%") {
				t.percent = true
			}
		case row.width() > t.width || row.Packed && row.width() < t.width:
			return nil, errorf(t.noun.place(row.Line), "has %d cells, but the table has %d columns", row.width(), t.width)
		case from == "" || to == "":
			return nil, errorf(t.noun.place(row.Line), "a link needs an id at both ends; fill it in or remove the row")
		case !known(from) || !known(to):
			strange = append(strange, row.Line)
			for _, id := range []string{from, to} {
				if !known(id) && !seen[id] {
					seen[id] = true
					strangers = append(strangers, quote(id))
				}
			}
		case from == to:
			loops = append(loops, row.Line)
		default:
			row.Cells = slices.Clone(row.Cells)
			rows = append(rows, row)
		}
	}
	if strangers != nil {
		return nil, errorf(t.noun.place(strange[0]), "no sensor, site, relay or base has the id %s; places for new relays come from --sites", List(strangers, 10))
	}
	if rows == nil {
		return nil, errorf(t.noun.place(t.headerLine), "there are no links below the header")
	}
	t.warnLines(skipped, "skipped as a comment, a row of units, a total or a repeat of the header")
	t.warnLines(loops, "skipped, as both ends are the same")
	return rows, nil
}
