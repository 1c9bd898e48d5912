package files

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/formats"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/numeral"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/text"
)

// A Column is one argument of saveTable. Its matrix is settled.
type Column struct {
	Heading string
	Matrix  *store.Matrix
	IsText  bool // each row is the bytes of a text, unless there is just one column
}

// SaveTable writes columns under their headings to a .csv or .tsv file, or to w
// if that is not nil. A wide matrix of numbers has a column for each of its own.
func SaveTable(env *store.Env, w io.Writer, name string, columns []Column) error {
	ext, _ := input.Extensions(name)
	if name == "-" {
		ext = ".csv"
	}
	if ext != ".csv" && ext != ".tsv" {
		return inOutput(w, name, errors.New("the name of a table must end in .csv or .tsv, which .gz may follow"))
	}
	checkColumns(columns)
	f := NewFunnel(env.Ranks)
	return f.Run(func() error { return f.saveTable(env, w, name, ext, columns) })
}

func (f *Funnel) saveTable(env *store.Env, w io.Writer, name, ext string, columns []Column) error {
	write, err := formats.Packed(name, func(out *bufio.Writer) error { return writeTable(env, out, input.SeparatorOf(ext), columns) })
	if err == nil {
		err = f.writeTo(env.Team, w, name, write)
	}
	if err != nil {
		return fault.As(fault.ErrFile, inOutput(w, name, err))
	}
	return nil
}

func checkColumns(columns []Column) {
	if len(columns) == 0 {
		fault.Raise("saveTable needs a column, as in saveTable(path, rank => r)")
	}
	first := columns[0]
	for _, c := range columns {
		if c.Matrix.Rows != first.Matrix.Rows {
			fault.Raise("the columns of a table must be equally long, but %s is %s and %s is %s", first.Heading, first.Matrix.Shape(), c.Heading, c.Matrix.Shape())
		}
	}
}

func writeTable(env *store.Env, w *bufio.Writer, sep input.Separator, columns []Column) error {
	var line []byte
	var row []algebra.Word
	texts := make([]*text.Rows, len(columns))
	taken := map[string]bool{}
	for k, c := range columns {
		headings := []string{c.Heading}
		if c.IsText && c.Matrix.Cols != 1 {
			texts[k] = text.NewRows(c.Matrix, "the column "+c.Heading)
		} else if c.Matrix.Cols != 1 {
			store.Reserve(env, c.Matrix.Layout, 128*float64(c.Matrix.Cols))
			headings = make([]string, c.Matrix.Cols)
			for j := range headings {
				headings[j] = c.Heading + strconv.Itoa(j)
			}
		}
		for _, heading := range headings {
			if taken[heading] {
				return fmt.Errorf("two columns would be headed %s; rename one of the arguments", heading)
			}
			line, taken[heading] = append(sep.AppendField(line, []byte(heading)), byte(sep)), true
		}
	}
	if len(line) == 0 {
		return errors.New("the table has no columns")
	}
	for i := 0; ; i++ {
		if line[len(line)-1] = '\n'; len(line) == 1 {
			line = append(line[:0], "\"\"\n"...) // an empty line would be no row
		}
		if _, err := w.Write(line); err != nil || i == columns[0].Matrix.Rows {
			return err
		}
		env.Poll()
		line = line[:0]
		for k, c := range columns {
			if texts[k] != nil {
				line = append(sep.AppendField(line, defused(texts[k].At(i))), byte(sep))
				continue
			}
			row = slices.Grow(row[:0], c.Matrix.Cols)[:c.Matrix.Cols]
			c.Matrix.Read(row, int64(i)*int64(len(row)))
			for _, w := range row {
				line = append(numeral.Append(line, w, c.Matrix.Kind == algebra.Float), byte(sep))
			}
		}
	}
}

// defused puts a ' before text that a spreadsheet would run.
func defused(cell []byte) []byte {
	if input.IsFormula(cell) {
		return append([]byte("'"), cell...)
	}
	return cell
}
