package unpack

import (
	"io"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
)

// workbook has a table that begins at B2 on the sheet Sales, and another sheet if twoSheets is set.
func workbook(t *testing.T, twoSheets bool) string {
	book := excelize.NewFile()
	money, day := "#,##0.00 [$€-407]", "dd/mm/yy"
	style := func(cell string, s excelize.Style) error {
		id, err := book.NewStyle(&s)
		if err != nil {
			return err
		}
		return book.SetCellStyle("Sales", cell, cell, id)
	}
	steps := []error{
		book.SetSheetName("Sheet1", "Sales"),
		book.SetSheetRow("Sales", "B2", &[]any{"when", "who", "amount", "share"}),
		book.SetSheetRow("Sales", "B3", &[]any{45352, "Lee, Al", 1234.5678, 0.25}),
		book.SetSheetRow("Sales", "B4", &[]any{time.Date(2024, 3, 2, 14, 30, 0, 0, time.UTC), "007"}),
		style("B3", excelize.Style{CustomNumFmt: &day}),
		style("D3", excelize.Style{CustomNumFmt: &money}),
		style("E3", excelize.Style{NumFmt: 9}),
	}
	if _, err := book.NewSheet("Notes"); twoSheets {
		steps = append(steps, err, book.SetCellValue("Notes", "A1", "none"))
	}
	var file strings.Builder
	for _, err := range append(steps, book.Write(&file)) {
		if err != nil {
			t.Fatal(err)
		}
	}
	return file.String()
}

func TestWorkbooks(t *testing.T) {
	const sales = ",,,\nwhen,who,amount,share\n2024-03-01,\"Lee, Al\",1234.5678,0.25\n2024-03-02 14:30:00,007,,\n"
	one, two := workbook(t, false), workbook(t, true)
	for _, e := range []struct{ data, sheet, want string }{
		{one, "", sales},
		{two, "sales", sales},
		{inZstd(two), "Notes", "none\n"},
		{two, "", `the workbook has the sheets "Sales", "Notes"; add sheet => "Sales", or another`},
		{two, "Costs", `there is no sheet "Costs" among "Sales", "Notes"`},
		{edges, "Sales", "sheet is for a workbook, and this is none"},
	} {
		c := &Contents{Name: "-", Reader: strings.NewReader(e.data), options: Options{Sheet: e.sheet}}
		var got []byte
		err := c.unpack("")
		if err == nil {
			got, err = io.ReadAll(c.Reader)
		}
		if c.Close(); err != nil {
			got = []byte(err.Error())
		}
		if string(got) != e.want {
			t.Errorf("sheet %q: got %q, want %q", e.sheet, got, e.want)
		}
	}
}
