package sheet

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/relayplan/relayplan/formats/internal/cell"
	"github.com/relayplan/relayplan/model"
)

var dBmSuffix = regexp.MustCompile(`(?i)\s*dBm?$`)

// bare takes the unit off a figure.
func bare(text string) string {
	if strings.HasSuffix(text, "%") {
		return strings.TrimSpace(text[:len(text)-1])
	}
	if last := text[max(0, len(text)-1):]; hasDigit(last) {
		return text
	}
	return dBmSuffix.ReplaceAllString(text, "")
}

// settleNumbers finds the decimal mark, and whether delivery ratios are percentages.
// Neither figure reaches a thousand, so any mark in one is decimal.
func (t *linkTable) settleNumbers(rows []Row, given cell.Mark) {
	t.mark = given
	column := t.columns[linkPDR]
	if column < 0 {
		return
	}
	t.percent = t.percent || strings.Contains(t.header[column], "%") || t.headings[column].mentions(words("percent pct"))
	over, under := 0, 0
	for _, row := range rows {
		v, ok := roughNumber(row.at(column))
		if ok && v > 1 {
			over++
		} else if ok && v > 0 {
			under++
		}
	}
	// One value over 1 among shares is a slip, and is then refused.
	t.percent = t.percent || over > 0 && over >= under
}

func (t *linkTable) link(row Row) (model.MeasuredLink, error) {
	link := model.MeasuredLink{From: row.at(t.columns[linkFrom]), To: row.at(t.columns[linkTo])}
	var errPDR, errRSSI error
	link.PDR, errPDR = t.figure(row, linkPDR)
	link.RSSI, errRSSI = t.figure(row, linkRSSI)
	return link, cmp.Or(errPDR, errRSSI)
}

// figure is nil if the row gives none.
func (t *linkTable) figure(row Row, key int) (*float64, error) {
	text := row.at(t.columns[key])
	if isAbsent(text) || strings.EqualFold(text, "NaN") {
		return nil, nil
	}
	mark := cell.Point
	if strings.Contains(text, ",") {
		mark = cell.Comma
	}
	v, err := cell.Number(bare(text), cmp.Or(t.mark, mark))
	if key == linkPDR && (t.percent || strings.HasSuffix(text, "%")) {
		v /= 100
	}
	switch {
	case err != nil:
	case key == linkPDR && (v < 0 || v > 1):
		err = errors.New("is no delivery ratio; write the whole column as shares from 0 to 1, or as percentages")
	case key == linkRSSI && (v > 30 || v < -200):
		err = errors.New("is no signal strength in dBm, such as -95")
	}
	if err != nil {
		return nil, errorf(fmt.Sprintf("%s, column %s", t.noun.place(row.Line), t.columnName(t.columns[key])), "%s %v", quote(text), err)
	}
	return &v, nil
}
