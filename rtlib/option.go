package rtlib

import (
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/numeral"
)

// An Option adjusts how a matrix is built, loaded or saved. Of two that set the same
// thing the later holds, and one that does not apply is an [ErrArgument].
type Option struct {
	use    use
	absent algebra.Num
	reader io.Reader
	writer io.Writer
	names  *Matrix

	// Of a loader's argument: its name in BLAStoff, and its value.
	name, text string
	isHeading  bool // text is not a column's number, even if it looks like one
}

// A use is the calls that an Option applies to.
type use string

const (
	anyCall  use = ""
	loading  use = "loading"
	saving   use = "saving"
	building use = "building"
	resizing use = "resizing"

	loadingOrBuilding = loading + " and " + building
)

// Absent sets the value of the entries that are not listed, which is otherwise
// the integer 0. With math.Inf(1), a graph becomes a cost matrix in which an
// edge can cost 0.
func Absent[T Number](value T) Option { return Option{absent: num(value)} }

// From makes a loader read r. The path then only names the file in messages, and
// gives the format where the contents do not.
func From(r io.Reader) Option { return Option{use: loading, name: "From", reader: r} }

// To makes Save write to w. The path then only gives the format, and names the file in messages.
func To(w io.Writer) Option { return Option{use: saving, name: "To", writer: w} }

// Named makes Save write the names of the vertices, in a format that can hold them.
func Named(names *Matrix) Option { return Option{use: saving, name: "Named", names: names} }

func argument(name, text string) Option { return Option{use: loading, name: name, text: text} }

func column[T string | int](name string, which T) Option {
	o := argument(name, fmt.Sprint(which))
	_, o.isHeading = any(which).(string)
	return o
}

func flag(name string, on bool) Option { return argument(name, fmt.Sprint(algebra.Bit(on))) }

// SourceColumn says where a table of edges has their sources: under a heading, or in a column counted from 0.
func SourceColumn[T string | int](which T) Option { return column("source", which) }

// TargetColumn is as SourceColumn, for the targets.
func TargetColumn[T string | int](which T) Option { return column("target", which) }

// WeightColumn is as SourceColumn, for the weights. With "" every edge weighs 1.
func WeightColumn[T string | int](which T) Option { return column("weight", which) }

// Header says whether a table's first row is headings.
func Header(present bool) Option { return flag("header", present) }

// Undirected says whether each edge in a file runs both ways.
func Undirected(bothWays bool) Option { return flag("undirected", bothWays) }

// Repeats says what a loader or [FromEdges] makes of an edge that is listed again:
// "sum", "min", "max", "last", "count" or "error".
func Repeats(rule string) Option { return Option{use: loadingOrBuilding, name: "repeats", text: rule} }

// Zeros says what becomes of a file's edges of weight 0, where 0 stands for no edge: "drop".
func Zeros(rule string) Option { return argument("zeros", rule) }

// Missing gives the weight of a file's edges that have none.
func Missing[T Number](weight T) Option {
	n := num(weight)
	return argument("missing", string(numeral.Append(nil, n.Word(n.Kind()), n.Kind() == algebra.Float)))
}

// Incomplete says what becomes of a row that has NA, or nothing, for an end: "drop" or "keep".
func Incomplete(rule string) Option { return argument("incomplete", rule) }

// First gives the number of a file's first vertex, 0 or 1.
func First(number int) Option { return argument("first", strconv.Itoa(number)) }

// Format names a file's format by its usual extension, such as "mtx".
func Format(extension string) Option { return argument("format", extension) }

// Separator gives the character between the fields of a table.
func Separator(c rune) Option { return argument("separator", string(c)) }

// settings are what a call's options come to.
type settings struct {
	absent algebra.Num
	source input.Source
	writer io.Writer
	names  *Matrix
}

// settle applies the options of a call with that use, and raises a fault at one that is wrong.
func settle(options []Option, call use) (s settings) {
	for _, o := range options {
		switch {
		case o.use == anyCall:
			s.absent = o.absent
		case !strings.Contains(string(o.use), string(call)):
			fault.Raise("the option %s applies only to %s", o.name, o.use)
		case o.reader != nil:
			s.source.Reader = o.reader
		case o.writer != nil:
			s.writer = o.writer
		case o.names != nil:
			s.names = o.names
		case slices.Contains([]string{"From", "To", "Named"}, o.name):
			fault.Raise("the argument of %s is nil", o.name)
		case o.isHeading:
			fault.Check(s.source.SetHeading(o.name, o.text))
		default:
			fault.Check(s.source.Set(o.name, o.text))
		}
	}
	return s
}

// A reworded error has other words, and the same class.
type reworded struct {
	error
	text string
}

func (r reworded) Error() string { return r.text }
func (r reworded) Unwrap() error { return r.error }

// inOptions rewords an error's advice, so that it can be pasted into Go.
func inOptions(err error) error {
	argumentInAdvice := regexp.MustCompile(`\b(source|target|weight|header|undirected|repeats|zeros|missing|incomplete|first|separator|absent) => ("(?:[^"\\]|\\.)*"|\w+)`)
	return reworded{err, argumentInAdvice.ReplaceAllStringFunc(err.Error(), func(argument string) string {
		name, value, _ := strings.Cut(argument, " => ")
		switch name {
		case "source", "target", "weight":
			name += "Column"
		case "header", "undirected":
			value = strconv.FormatBool(value == "1")
		case "separator":
			value = strings.ReplaceAll(value, `"`, "'")
		case "absent":
			value = "math.Inf(1)"
		}
		return fmt.Sprintf("rtlib.%s%s(%s)", strings.ToUpper(name[:1]), name[1:], value)
	})}
}
