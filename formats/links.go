package formats

import (
	"io"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/relayplan/relayplan/formats/internal/anytable"
	"github.com/relayplan/relayplan/formats/internal/sheet"
	"github.com/relayplan/relayplan/formats/internal/texttable"
	"github.com/relayplan/relayplan/model"
)

// ReadLinks returns a scenario that holds only Measurements: the rows of a text table, workbook
// or JSON list, with the columns from, to and optionally pdr and rssi. The links must name devices
// or sites of field, which is not changed. Of the options it uses those that say how to read a table.
func ReadLinks(name string, r io.Reader, opt Options, field *model.Scenario) (*Input, error) {
	src, err := open(name, r, opt.Encoding)
	if err != nil {
		return nil, err
	}
	sheets, err := src.linkSheets(opt)
	if err != nil {
		return nil, err
	}
	ids := newIDIndex(field)
	res, err := sheet.ReadLinks(opt.columns(), func(name string) bool { return ids.find(name) != "" }, sheets...)
	if err != nil {
		return nil, err
	}
	for i := range res.Scenario.Measurements.Links {
		link := &res.Scenario.Measurements.Links[i]
		link.From, link.To = ids.find(link.From), ids.find(link.To)
	}
	res.Warnings = slices.Concat(src.warnings, res.Warnings)
	return (*Input)(res), nil
}

// linkSheets returns the ways in which the source may be a table.
func (src *source) linkSheets(opt Options) ([]sheet.Sheet, error) {
	switch {
	case src.format == formatTable && opt.Delimiter == "":
		return texttable.Candidates(src.content), nil
	case !slices.Contains([]format{formatTable, formatWorkbook, formatList, formatScenario}, src.format):
		return nil, &model.InputError{Cause: "this is " + string(src.format) + "; measured links are read from a text table, xlsx or a JSON list"}
	}
	isHeader := func(cells []string) bool { return sheet.IsLinksHeader(cells, opt.Columns) }
	t, err := anytable.Read([]byte(src.content), anytable.Options{Delimiter: opt.Delimiter, Sheet: opt.Sheet, IsHeader: isHeader})
	if err != nil {
		return nil, err
	}
	src.warnings = append(src.warnings, t.Warnings...)
	return []sheet.Sheet{t.Sheet}, nil
}

// idIndex finds an id as it is written or, if only one fits, whatever its letter case and Unicode form.
type idIndex struct{ exact, folded map[string]string }

func newIDIndex(s *model.Scenario) idIndex {
	x := idIndex{exact: linkIDs(s), folded: map[string]string{}}
	for name, id := range x.exact {
		key := foldID(name)
		if other, taken := x.folded[key]; taken && other != id {
			id = ""
		}
		x.folded[key] = id
	}
	return x
}

func foldID(name string) string { return strings.ToLower(norm.NFKC.String(name)) }

// find is empty if no id fits.
func (x idIndex) find(name string) string {
	if id, ok := x.exact[name]; ok {
		return id
	}
	return x.folded[foldID(name)]
}

// linkIDs maps each name that a link may use to its id in s. An only base also answers to "base".
func linkIDs(s *model.Scenario) map[string]string {
	ids := map[string]string{}
	bases := s.AllBases()
	if len(bases) == 1 {
		ids[model.BaseID] = bases[0].ID
	}
	for _, base := range bases {
		ids[base.ID] = base.ID
	}
	for _, sensor := range s.Sensors {
		ids[sensor.ID] = sensor.ID
	}
	for _, relay := range s.Relays {
		ids[relay.ID] = relay.ID
	}
	for _, site := range s.Sites {
		ids[site.ID] = site.ID
	}
	return ids
}
