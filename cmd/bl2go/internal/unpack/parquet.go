package unpack

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/blastoff-lang/bl2go/rtlib/filetool"
	"github.com/google/uuid"
	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"
	"github.com/x448/float16"
)

// A parquetTable reads a Parquet file as CSV with a header. It leaves out the
// columns that hold lists or maps, which can be no part of an edge.
type parquetTable struct {
	groups  []parquet.RowGroup // those yet to be read
	rows    parquet.Rows       // of the one being read, or nil
	due     int64              // how many more that declares
	batch   []parquet.Row
	columns []parquetColumn // by the index of each leaf
	ready   bytes.Buffer
	lines   int

	dropsEmptyRows     bool
	guards, hasFormula bool
}

type parquetColumn struct {
	kept    bool
	logical format.LogicalTypeValue
}

// survive turns a panic of the library, which a damaged file can cause, into an error.
func survive(err *error) {
	if failure := recover(); failure != nil {
		*err = fmt.Errorf("%v", failure)
	}
}

func (c *Contents) fromParquet() (_ io.Reader, err error) {
	defer survive(&err)
	r, size, err := c.inPlace()
	if err != nil {
		return nil, err
	}
	if err := checkFooter(r, size); err != nil {
		return nil, err
	}
	f, err := parquet.OpenFile(r, size, parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
	if err != nil {
		return nil, err
	}
	t := &parquetTable{groups: f.RowGroups(), batch: make([]parquet.Row, 256), dropsEmptyRows: c.options.DropsEmptyRows}
	var header []byte
	for _, path := range f.Schema().Columns() {
		leaf, _ := f.Schema().Lookup(path...)
		column, name := parquetColumn{kept: leaf.MaxRepetitionLevel == 0}, strings.Join(path, ".")
		if logical := leaf.Node.Type().LogicalType(); logical != nil {
			column.logical = logical.Value
		}
		// pandas stores the numbers of the rows under this name.
		if column.kept = column.kept && !strings.HasPrefix(name, "__index_level_"); column.kept {
			header = append(appendText(header, []byte(name)), ',')
		}
		t.columns = append(t.columns, column)
	}
	if len(header) == 0 {
		return nil, refuse("the Parquet file has no column of single values")
	}
	if c.options.Guards {
		// The header must say whether there are guards, so the rows are gone through once beforehand.
		trial := &parquetTable{groups: t.groups, batch: t.batch, columns: t.columns, dropsEmptyRows: true}
		for !trial.hasFormula && trial.refill() == nil {
			trial.ready.Reset()
		}
		if t.guards = trial.hasFormula; t.guards && header[0] != '"' {
			header = append([]byte(`"`), bytes.Replace(header, []byte(","), []byte(`",`), 1)...)
		}
	}
	t.writeLine(header)
	c.WasParquet = true
	return t, nil
}

// checkFooter refuses a footer longer than its file, which the library would allocate.
func checkFooter(r io.ReaderAt, size int64) error {
	var end [8]byte
	if _, err := r.ReadAt(end[:], max(0, size-8)); err != nil || string(end[4:]) != "PAR1" {
		return io.ErrUnexpectedEOF
	}
	if int64(binary.LittleEndian.Uint32(end[:])) > size {
		return errors.New("its footer is longer than the file")
	}
	return nil
}

// writeLine writes fields that are each followed by a comma.
func (t *parquetTable) writeLine(fields []byte) {
	fields[len(fields)-1] = '\n'
	t.ready.Write(fields)
	t.lines++
}

func (t *parquetTable) Read(p []byte) (n int, err error) {
	defer survive(&err)
	for t.ready.Len() == 0 {
		if err := t.refill(); err != nil {
			return 0, err
		}
	}
	return t.ready.Read(p)
}

func (t *parquetTable) refill() error {
	if t.rows == nil {
		if len(t.groups) == 0 {
			return io.EOF
		}
		t.rows, t.due, t.groups = t.groups[0].Rows(), t.groups[0].NumRows(), t.groups[1:]
	}
	n, err := t.rows.ReadRows(t.batch)
	var line []byte
	for _, row := range t.batch[:n] {
		line = line[:0]
		for _, v := range row {
			if column := t.columns[v.Column()]; column.kept {
				if _, isDecimal := column.logical.(*format.DecimalType); !v.IsNull() && v.Kind() == parquet.ByteArray && !isDecimal {
					guarded := filetool.Guarded(v.ByteArray())
					if t.hasFormula = t.hasFormula || len(guarded) > len(v.ByteArray()); t.guards {
						v = parquet.ByteArrayValue(guarded)
					}
				}
				line = append(column.append(line, v), ',')
			}
		}
		// As text it would be an empty line, which is no row.
		if len(bytes.Trim(line, ", ")) == 0 && !t.dropsEmptyRows {
			return refuse("row %d has nothing but nulls; add -incomplete drop to leave out such rows", t.lines)
		}
		t.writeLine(line)
	}
	switch t.due -= int64(n); {
	case t.due < 0, err == io.EOF && t.due > 0, err == nil && n == 0:
		return errors.New("a group has another number of rows than it declares")
	case err == io.EOF:
		err, t.rows = t.rows.Close(), nil
	}
	return err
}

// append writes a value as a field of CSV. A null is an empty one.
func (c parquetColumn) append(line []byte, v parquet.Value) []byte {
	if v.IsNull() {
		return line
	}
	switch logical := c.logical.(type) {
	case *format.DecimalType:
		return appendDecimal(line, v, logical.Scale)
	case *format.DateType:
		return time.Unix(0, 0).UTC().AddDate(0, 0, int(v.Int32())).AppendFormat(line, time.DateOnly)
	case *format.TimestampType:
		if v.Kind() == parquet.Int64 {
			unit := int64(logical.Unit.Value.Duration())
			layout := time.RFC3339Nano
			if !logical.IsAdjustedToUTC {
				layout = strings.TrimSuffix(layout, "Z07:00")
			}
			return time.Unix(v.Int64()/(1e9/unit), v.Int64()%(1e9/unit)*unit).UTC().AppendFormat(line, layout)
		}
	case *format.TimeType:
		return time.Time{}.Add(time.Duration(v.Int64())*logical.Unit.Value.Duration()).AppendFormat(line, "15:04:05.999999999")
	case *format.UUIDType:
		if id, err := uuid.FromBytes(v.ByteArray()); err == nil {
			return append(line, id.String()...)
		}
	case *format.Float16Type:
		return appendFloat(line, float64(float16.Frombits(binary.LittleEndian.Uint16(v.ByteArray())).Float32()))
	case *format.IntType:
		if !logical.IsSigned && v.Kind() == parquet.Int32 {
			return strconv.AppendUint(line, uint64(v.Uint32()), 10)
		} else if !logical.IsSigned {
			return strconv.AppendUint(line, v.Uint64(), 10)
		}
	}
	switch v.Kind() {
	case parquet.Boolean:
		return strconv.AppendBool(line, v.Boolean())
	case parquet.Int32:
		return strconv.AppendInt(line, int64(v.Int32()), 10)
	case parquet.Int64:
		return strconv.AppendInt(line, v.Int64(), 10)
	case parquet.Int96: // the timestamps of Spark and Impala: nanoseconds, then a Julian day
		const dayOf1970 = 2440588
		x := v.Int96()
		return time.Unix((int64(x[2])-dayOf1970)*86400, int64(x[1])<<32|int64(x[0])).UTC().AppendFormat(line, time.RFC3339Nano)
	case parquet.Float:
		return appendFloat(line, float64(v.Float()))
	case parquet.Double:
		return appendFloat(line, v.Double())
	}
	if text := v.ByteArray(); isText(v.Kind(), text) {
		return appendText(line, text)
	}
	return hex.AppendEncode(append(line, "0x"...), v.ByteArray())
}

func isText(kind parquet.Kind, b []byte) bool {
	return kind == parquet.ByteArray && utf8.Valid(b) && bytes.IndexByte(b, 0) < 0
}

// appendFloat keeps a point in a whole number, so that it is read as a float.
func appendFloat(line []byte, x float64) []byte {
	if x == math.Trunc(x) && math.Abs(x) < 1e15 {
		return strconv.AppendFloat(line, x, 'f', 1, 64)
	}
	return strconv.AppendFloat(line, x, 'g', -1, 64)
}

func appendDecimal(line []byte, v parquet.Value, scale int32) []byte {
	n := new(big.Int)
	switch v.Kind() {
	case parquet.Int32:
		n.SetInt64(int64(v.Int32()))
	case parquet.Int64:
		n.SetInt64(v.Int64())
	default: // big-endian, in two's complement
		digits := v.ByteArray()
		if n.SetBytes(digits); len(digits) > 0 && digits[0] >= 0x80 {
			n.Sub(n, new(big.Int).Lsh(big.NewInt(1), uint(8*len(digits))))
		}
	}
	if scale < 0 || scale > 1000 {
		return fmt.Appendf(line, "%ve%d", n, -int64(scale))
	}
	unit := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(scale)), nil)
	return append(line, new(big.Rat).SetFrac(n, unit).FloatString(int(scale))...)
}

// appendText quotes what could be taken for a separator, a comment or a dictionary.
func appendText(line, text []byte) []byte {
	if !bytes.ContainsAny(text, "\",;|\t\r\n#%{") {
		return append(line, text...)
	}
	return append(append(append(line, '"'), bytes.ReplaceAll(text, []byte(`"`), []byte(`""`))...), '"')
}
