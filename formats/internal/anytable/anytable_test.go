package anytable

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

func TestEveryFormatGivesTheSameRows(t *testing.T) {
	book := excelize.NewFile()
	_, err := book.NewSheet("Links")
	err = errors.Join(err, book.SetCellValue("Sheet1", "A1", "Notes"),
		book.SetSheetRow("Links", "A1", &[]any{"from", "to", "loss"}), book.SetSheetRow("Links", "A2", &[]any{"Old mill", "Weir", 97}))
	workbook, errWrite := book.WriteToBuffer()
	if err := errors.Join(err, errWrite); err != nil {
		t.Fatal(err)
	}
	for text, place := range map[string]string{
		"from,to,loss\nOld mill,Weir,97\n":                                "line 2",
		"from; to; loss\r\n\r\nOld mill; Weir; 97":                        "line 3",
		"from\tto\tloss\nOld mill\tWeir\t97\n":                            "line 2",
		"from      to    loss\nOld mill  Weir    97\n":                    "line 2",
		"| from | to | loss |\n|---|---|---|\n| Old mill | Weir | 97 |\n": "line 3",
		`{"links":[{"from":"Old mill","to":"Weir","loss":97}]}`:           "item 1",
		workbook.String(): `sheet "Links", row 2`,
	} {
		table, err := Read([]byte(text), Options{IsHeader: func(cells []string) bool { return slices.Contains(cells, "loss") }})
		if err != nil {
			t.Errorf("%.60q: %v", text, err)
			continue
		}
		got, last := "", ""
		for row := range table.Rows {
			got, last = got+fmt.Sprintln(strings.Join(row.Cells, "|")), table.Place(row)
		}
		if got != "from|to|loss\nOld mill|Weir|97\n" || last != place {
			t.Errorf("%.60q: got %q at %s", text, got, last)
		}
	}
}
