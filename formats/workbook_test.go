package formats

import (
	"fmt"
	"strings"
	"testing"
)

// book is a workbook of one sheet, written by hand to control what is stored.
type book struct {
	// rows has cells parted by bars. A formula is "=2*2" with no value, or "=2*2→4" with one.
	// A cell that starts with @ has the number format.
	rows           []string
	merged, format string
	calculation    string
}

func (b book) sheet() string {
	text := "<sheetData>"
	for i, row := range b.rows {
		text += fmt.Sprintf(`<row r="%d">`, i+1)
		for k, c := range strings.Split(row, "|") {
			text += fmt.Sprintf(`<c r="%c%d"`, 'A'+k, i+1)
			c, isStyled := strings.CutPrefix(c, "@")
			if isStyled {
				text += ` s="1"`
			}
			switch formula, value, _ := strings.Cut(c, "→"); {
			case strings.HasPrefix(c, "="):
				text += "><f>" + formula[1:] + "</f><v>" + value + "</v></c>"
			case strings.Trim(c, "-.0123456789") == "":
				text += "><v>" + c + "</v></c>"
			default:
				text += ` t="inlineStr"><is><t>` + c + "</t></is></c>"
			}
		}
		text += "</row>"
	}
	text += "</sheetData><mergeCells>"
	for ref := range strings.FieldsSeq(b.merged) {
		text += `<mergeCell ref="` + ref + `"/>`
	}
	return text + "</mergeCells>"
}

func (b book) String() string { return workbookOf(b.sheet(), b.format, b.calculation) }

func workbookOf(sheet, format, calculation string) string {
	const (
		main      = ` xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"`
		relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
		start     = `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"><Relationship Id="r1" Type="` + relations
	)
	return archiveOf(
		"_rels/.rels", start+`/officeDocument" Target="xl/workbook.xml"/></Relationships>`,
		"xl/_rels/workbook.xml.rels", start+`/worksheet" Target="worksheets/sheet1.xml"/></Relationships>`,
		"xl/workbook.xml", `<workbook`+main+` xmlns:r="`+relations+`"><sheets><sheet name="S" sheetId="1" r:id="r1"/></sheets><calcPr `+calculation+`/></workbook>`,
		"xl/styles.xml", `<styleSheet`+main+`><numFmts><numFmt numFmtId="164" formatCode="`+strings.ReplaceAll(format, `"`, "&quot;")+
			`"/></numFmts><cellXfs><xf numFmtId="0"/><xf numFmtId="164"/></cellXfs></styleSheet>`,
		"xl/worksheets/sheet1.xml", `<worksheet`+main+`>`+sheet+`</worksheet>`)
}

const (
	recalculate = `fullCalcOnLoad="1"`
	trafficHead = "id|x|y|traffic"
	fours       = "geo=false a(0 5 r5 t4) b(10 5 r5 t4)"
)

var books = []struct {
	name string
	book book
	want string
}{
	{"merged down", book{rows: []string{trafficHead, "a|0|5|4", "b|10|5"}, merged: "D2:D3"}, fours},
	{"merged over a hidden value", book{rows: []string{trafficHead, "a|0|5|4", "b|10||9"}, merged: "C2:C3 D2:D3"}, fours},
	{"a device in two rows", book{rows: []string{"Survey", trafficHead, "a|0|5|4", "", "b|10|5|4"}, merged: "A1:D1 A3:A4 B3:B4 C3:C4 D3:D4"}, fours},
	{"a header in two rows", book{rows: []string{"id|Position||traffic", "|x|y", "a|0|5|4", "b|10|5|4"}, merged: "A1:A2 B1:C1 D1:D2"}, fours},
	{"a row of units", book{rows: []string{"id|x|y", "|km|km", "a|1|2"}, merged: "A1:A2"}, "geo=false a(1000 2000 r5 t1)"},
	{"no value", book{rows: []string{trafficHead, "a|0|5|=D3", "b|=SUM(C2:C3)|5|=2*2"}}, fours + "the formulas in D2, B3, D3 had no current value"},
	{"zeros", book{rows: []string{trafficHead, "a|0|5|=2*2→0", "b|10|5|=$C$2-1→0"}}, fours},
	{"stale", book{rows: []string{trafficHead, "a|0|5|=2*2→7", "b|10|5|=S!D2→7"}, calculation: recalculate}, fours},
	{"current", book{rows: []string{trafficHead, "a|0|5|=RAND()→4", "b|10|5|=2*2→4"}}, fours},
	{"not needed", book{rows: []string{trafficHead + "|seen", "a|0|5|4|=NOW()", "b|10|5|4"}}, fours + "the formulas in E2 have no value"},
	{"degrees as time", book{rows: []string{"lat|lon", "@2.0078125|@0.46875"}, format: `[h]"°"mm"'"ss.0\"`}, "geo=true s1(11.25 48.1875 "},
	{"plain time", book{rows: []string{"lat|lon", "@2.0078125|@=11.25/24"}, format: `[h]:mm:ss`}, "geo=true s1(11.25 48.1875 "},
	{"packed digits", book{rows: []string{"lat|lon", "@481115|@111500"}, format: `00\°00\'00\"`}, "geo=true s1(11.25 48.1875 "},
	{"a hemisphere", book{rows: []string{"lat|lon", "48.1875|@11.25"}, format: `0.0000"°W"`}, "geo=true s1(-11.25 48.1875 "},
	{"a degree sign", book{rows: []string{"lat|lon", "@48.1875|@11.25"}, format: `0.00"°"`}, "geo=true s1(11.25 48.1875 "},
	{"a unit", book{rows: []string{"x|y|range", "1|2|@0.25"}, format: `0.00" km"`}, "geo=false s1(1 2 r250 "},
}

func TestWorkbookCells(t *testing.T) {
	for _, c := range books {
		in, err := read(c.book.String())
		if err != nil {
			t.Errorf("%s: %v", c.name, err)
		} else if got := describe(in); !strings.HasPrefix(got, c.want) {
			t.Errorf("%s:\n got %s\nwant %s", c.name, got, c.want)
		}
	}
}

func TestFormulasThatCannotBeCalculated(t *testing.T) {
	for _, formula := range []string{"=UNKNOWN(1)", "=UNKNOWN(1)→0", "=D2+1", "=1+F2", "=SUM(G1:XFD1000000)", "=[1]Other!A1", "=1/0"} {
		checkRefusal(t, book{rows: []string{trafficHead + "||spare", "a|0|5|" + formula + "||=UNKNOWN(2)"}, calculation: recalculate}.String(), "#D2: uncalculated formula")
		// A position must not be taken for one that is missing.
		checkRefusal(t, book{rows: []string{"id|x|z|y||spare", "a|0|5|" + formula + "||=UNKNOWN(2)", "b|1|2|3"}, calculation: recalculate}.String(), "#D2: uncalculated formula")
	}
}

// FuzzWorkbook varies the XML, since a changed archive fails its checksum.
func FuzzWorkbook(f *testing.F) {
	for _, c := range books {
		f.Add(c.book.sheet(), c.book.format, c.book.calculation)
	}
	f.Fuzz(func(t *testing.T, sheet, format, calculation string) {
		checkRead(t, workbookOf(sheet, format, calculation))
	})
}
