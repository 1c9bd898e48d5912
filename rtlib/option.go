package rtlib

import (
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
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
	anyCall use = ""
	loading use = "loading"
	saving  use = "saving"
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

// Repeats says what a loader makes of an edge that is listed again: "min", "max", "sum", "count" or "error".
func Repeats(rule string) Option { return argument("repeats", rule) }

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
		case o.use != call:
			fault.Raise("the option %s applies only to %s", o.name, o.use)
		case o.reader != nil:
			s.source.Reader = o.reader
		case o.writer != nil:
			s.writer = o.writer
		case o.names != nil:
			s.names = o.names
		case slices.Contains([]string{"From", "To", "Named"}, o.name):
			fault.Raise("the argument of %s is nil", o.name)
		default:
			o.setArgument(&s.source.Arguments)
		}
	}
	return s
}

func (o Option) setArgument(args *input.Arguments) {
	fault.Check(args.Set(o.name, o.text))
	if c := args.Column(o.name); c != nil && o.isHeading {
		c.Number = -1
	} else if c != nil {
		c.Heading = ""
	}
}
