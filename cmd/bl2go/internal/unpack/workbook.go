package unpack

import (
	"encoding/csv"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/blastoff-lang/bl2go/rtlib/filetool"
)

// fromWorkbook returns a sheet of an .xlsx file as CSV. Numbers keep all their digits
// whatever the sheet shows of them, and dates are written like 2024-03-31.
func (c *Contents) fromWorkbook() (io.Reader, error) {
	book, err := excelize.OpenReader(c.Reader)
	if err != nil {
		return nil, err
	}
	c.closers = append(c.closers, func() { book.Close() })
	sheet, err := chooseSheet(book, c.options.Sheet)
	if err != nil {
		return nil, err
	}
	showOnlyDates(book)
	var rows [][]string
	width := 0
	err = eachRow(book, sheet, func(row []string) { rows, width = append(rows, row), max(width, len(row)) })
	// A table need not begin in the first column.
	indent := width
	for _, row := range rows {
		if first := slices.IndexFunc(row, func(cell string) bool { return cell != "" }); first >= 0 {
			indent = min(indent, first)
		}
	}
	reader, writer := io.Pipe()
	c.closers = append(c.closers, func() { reader.Close() })
	go func() {
		out := csv.NewWriter(writer)
		for _, row := range rows {
			out.Write(c.guardedRow(append(row, make([]string, width-len(row))...)[indent:]))
		}
		out.Flush()
		writer.CloseWithError(out.Error())
	}()
	return reader, err
}

func chooseSheet(book *excelize.File, wanted string) (string, error) {
	var filled, quoted []string
	for _, sheet := range book.GetSheetList() {
		if strings.EqualFold(sheet, wanted) {
			return sheet, nil
		}
		if rows, err := book.Rows(sheet); err == nil {
			if shown, _ := book.GetSheetVisible(sheet); rows.Next() && shown {
				filled = append(filled, sheet)
			}
			rows.Close()
		}
		quoted = append(quoted, strconv.Quote(sheet))
	}
	switch all := strings.Join(quoted, ", "); {
	case wanted != "":
		return "", refuse("there is no sheet %q among %s", wanted, all)
	case len(filled) == 0:
		return "", refuse("the workbook has no cells")
	case len(filled) > 1:
		return "", refuse("the workbook has the sheets %s; add sheet => %q, or another", all, filled[0])
	}
	return filled[0], nil
}

var (
	literals    = regexp.MustCompile(`"[^"]*"|\\.|\[[^]]*\]|_.|\*.`)
	dateFormats = [][2]int{{14, 22}, {27, 36}, {45, 47}, {50, 58}} // the built-in ones, as ranges of numbers
	dateCodes   = regexp.MustCompile(`(?i)[ydh]|m.*s|mmm`)
)

// showOnlyDates makes the workbook show a colon in every date or time, and other cells plainly.
// Nothing else tells a date from a number without loading the whole sheet.
func showOnlyDates(book *excelize.File) {
	general, dateAndTime := 0, 22
	for k := 0; ; k++ {
		style, err := book.GetStyle(k)
		if err != nil {
			return
		}
		isDate := slices.ContainsFunc(dateFormats, func(ids [2]int) bool { return ids[0] <= style.NumFmt && style.NumFmt <= ids[1] })
		if style.CustomNumFmt != nil {
			isDate = dateCodes.MatchString(literals.ReplaceAllString(*style.CustomNumFmt, ""))
		}
		if book.Styles.CellXfs.Xf[k].NumFmtID = &general; isDate {
			book.Styles.CellXfs.Xf[k].NumFmtID = &dateAndTime
		}
	}
}

func eachRow(book *excelize.File, sheet string, visit func([]string)) error {
	raw, err := book.Rows(sheet)
	if err != nil {
		return err
	}
	defer raw.Close()
	shown, err := book.Rows(sheet)
	if err != nil {
		return err
	}
	defer shown.Close()
	properties, err := book.GetWorkbookProps()
	for err == nil && raw.Next() && shown.Next() {
		var cells, looks []string
		if cells, err = raw.Columns(excelize.Options{RawCellValue: true}); err == nil {
			looks, err = shown.Columns()
		}
		for k, look := range looks[:min(len(looks), len(cells))] {
			if days, notNumber := strconv.ParseFloat(cells[k], 64); notNumber == nil && strings.Contains(look, ":") {
				cells[k] = spellDate(days, properties.Date1904 != nil && *properties.Date1904)
			}
		}
		visit(cells)
	}
	if err != nil {
		return err
	}
	return raw.Error()
}

func spellDate(days float64, from1904 bool) string {
	t, err := excelize.ExcelDateToTime(days, from1904)
	switch t = t.Round(time.Millisecond); {
	case err != nil:
		return fmt.Sprint(days)
	case days < 1:
		return t.Format("15:04:05.999")
	case t.Equal(t.Truncate(24 * time.Hour)):
		return t.Format(time.DateOnly)
	}
	return t.Format("2006-01-02 15:04:05.999")
}

func (c *Contents) guardedRow(cells []string) []string {
	for k := 0; c.options.Guards && k < len(cells); k++ {
		cells[k] = string(filetool.Guarded([]byte(cells[k])))
	}
	return cells
}
