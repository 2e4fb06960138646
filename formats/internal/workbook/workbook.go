// Package workbook presents the sheets of an xlsx file as rows, with the values
// that a person sees in them: merged cells filled in, formulas calculated, and
// angles that are stored as times.
package workbook

import (
	"archive/zip"
	"bytes"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/relayplan/relayplan/formats/internal/archive"
	"github.com/relayplan/relayplan/formats/internal/choice"
	"github.com/relayplan/relayplan/formats/internal/sheet"
	"github.com/relayplan/relayplan/formats/internal/xmltree"
	"github.com/relayplan/relayplan/model"
)

// unzipped is above what package archive lets through, so that nothing goes to temporary files.
const unzipped = 1<<30 + 1

// Book is an open workbook. Its errors are *model.InputError.
type Book struct {
	file   *excelize.File
	zipped *zip.Reader
	// parts gives the path of each sheet's XML, by its name in lower case.
	parts map[string]string
	// formats holds what each cell style's number format means.
	formats []numberFormat
	// stale says that the workbook does not vouch for its formulas' stored values.
	stale bool
	notes map[string]*notes
	// work is what formulas may still cost, in cells.
	work int
}

// Open checks the workbook against the limits on size and nesting, and opens it.
func Open(data []byte) (b *Book, err error) {
	defer recoverDamage(&err)
	b = &Book{parts: map[string]string{}, notes: map[string]*notes{}, work: maxWork}
	b.zipped, err = archive.Open(data)
	if err != nil {
		return nil, err
	}
	err = b.readParts()
	if err != nil {
		return nil, err
	}
	b.file, err = excelize.OpenReader(bytes.NewReader(data), excelize.Options{RawCellValue: true, UnzipSizeLimit: unzipped, UnzipXMLSizeLimit: unzipped})
	if err != nil {
		return nil, archive.Damaged(err)
	}
	return b, nil
}

// recoverDamage turns a panic of excelize on a malformed file into an error.
func recoverDamage(err *error) {
	if cause := recover(); cause != nil {
		*err = archive.Damaged(fmt.Errorf("%.100v", cause))
	}
}

// Close releases the workbook.
func (b *Book) Close() error { return b.file.Close() }

// Names lists the sheets.
func (b *Book) Names() []string { return b.file.GetSheetList() }

// readParts finds malformed XML, at which excelize would end a sheet in silence,
// and takes note of the sheets' parts, the number formats and the calculation mode.
func (b *Book) readParts() error {
	ids, targets := map[string]string{}, map[string]string{}
	for _, f := range b.zipped.File {
		if ext := strings.ToLower(path.Ext(f.Name)); ext != ".xml" && ext != ".rels" || strings.HasPrefix(f.Name, "customXml/") {
			continue
		}
		elements := map[string][]string{"workbook.xml": {"sheet", "calcPr"}, "workbook.xml.rels": {"Relationship"}, "styles.xml": {"styleSheet"}}
		err := walk(f, func(n *xmltree.Node) error {
			switch {
			case n.Is("sheet"):
				ids[strings.ToLower(n.Attr("name"))] = n.Attr("id")
			case n.Is("calcPr"):
				b.stale = isTrue(n.Attr("fullCalcOnLoad")) || n.Attr("calcMode") == "manual" || slices.Contains([]string{"0", "false"}, n.Attr("calcCompleted"))
			case n.Is("styleSheet"):
				b.formats = readFormats(n)
			case path.IsAbs(n.Attr("Target")):
				targets[n.Attr("Id")] = path.Clean(n.Attr("Target"))[1:]
			default:
				targets[n.Attr("Id")] = path.Join(path.Dir(f.Name), "..", strings.ReplaceAll(n.Attr("Target"), `\`, "/"))
			}
			return nil
		}, elements[strings.ToLower(path.Base(f.Name))]...)
		if err != nil {
			return err
		}
	}
	for name, id := range ids {
		b.parts[name] = targets[id]
	}
	return nil
}

func isTrue(attribute string) bool { return attribute == "1" || attribute == "true" }

func walk(f *zip.File, visit func(*xmltree.Node) error, names ...string) error {
	part, err := f.Open()
	if err == nil {
		err = xmltree.Walk(part, visit, names...)
		part.Close()
	}
	if err != nil {
		return archive.Damaged(fmt.Errorf("%.60q: %w", f.Name, err))
	}
	return nil
}

// Choose returns the sheet with the wanted name or number. If that is empty, it
// returns the only visible sheet of the highest rank, and warns of the others. A
// rank of zero is an empty sheet's.
func (b *Book) Choose(wanted string, rank func(sheet.Sheet) int) (name string, warnings []string, err error) {
	names := b.Names()
	if wanted != "" {
		i, err := choice.Named("sheet", names, wanted)
		if err != nil {
			return "", nil, err
		}
		return names[i], nil, nil
	}
	var best, filled []string
	bestRank := 0
	for _, name := range names {
		r := rank(b.Rows(name))
		if r == 0 {
			continue
		}
		filled = append(filled, name)
		if visible, _ := b.file.GetSheetVisible(name); !visible {
			r = 1
		}
		if r > bestRank {
			best, bestRank = nil, r
		}
		if r == bestRank {
			best = append(best, name)
		}
	}
	switch {
	case len(best) == 0:
		return "", nil, &model.InputError{Cause: "the workbook is empty: it has no rows"}
	case len(best) > 1:
		return "", nil, choice.Ask("sheet", best)
	}
	return best[0], choice.Unread("sheet", slices.DeleteFunc(filled, func(s string) bool { return s == best[0] })), nil
}
