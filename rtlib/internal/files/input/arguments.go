package input

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/numeral"
)

// Arguments are what a program has said about a file. The zero value says nothing.
type Arguments struct {
	Source, Target, Weight Column
	Header, Undirected     Flag
	FromOne                Flag // the argument first
	Repeats                algebra.Repeats
	DropZeros              bool
	Missing                numeral.Number // the weight of an edge that has none, if it is Valid
	Incomplete             Flag           // whether a row that lacks an end is kept
	Encoding               string
	Format                 string // an extension, with its dot
	Separator              Separator
	Decimal                byte   // the decimal mark of a table's columns, or 0
	Member, Sheet          string // of an archive and of a workbook, which only the command opens
}

// AreAboutEdges reports whether an argument is given that only a graph has a use for.
func (a Arguments) AreAboutEdges() bool {
	a.Header, a.Format, a.Separator, a.Encoding, a.Member, a.Sheet = Unsaid, "", 0, "", "", ""
	return a != Arguments{}
}

// A Flag is 0, 1, or not given.
type Flag uint8

// The values of a Flag.
const (
	Unsaid Flag = iota
	No
	Yes
)

// A Column picks a column of a table by its heading, or failing that by its
// number. It may have both, since the text "w" is also the number 119.
type Column struct {
	Given   bool
	Heading string
	Number  int // -1 if there is none
}

// IsNone reports whether the program has said that there is no such column.
func (c Column) IsNone() bool { return c.Given && c.Heading == "" && c.Number < 0 }

// IsHeadedBy reports whether c picks the column with that heading, in any letter case.
func (c Column) IsHeadedBy(heading []byte) bool {
	return c.Heading != "" && bytes.EqualFold(heading, []byte(c.Heading))
}

func (c Column) String() string {
	if c.Heading == "" {
		return strconv.Itoa(c.Number)
	}
	return strconv.Quote(c.Heading)
}

// SetHeading is Set for text that is a heading even if it looks like a number.
func (a *Arguments) SetHeading(name, text string) error {
	if c := a.Column(name); c != nil && text != "" {
		*c = Column{true, text, -1}
		return nil
	}
	return a.Set(name, text)
}

// Column returns the argument with that name, or nil if it is not a column.
func (a *Arguments) Column(name string) *Column {
	return map[string]*Column{"source": &a.Source, "target": &a.Target, "weight": &a.Weight}[name]
}

// Flag returns the argument with that name, or nil if it is not a flag.
func (a *Arguments) Flag(name string) *Flag {
	return map[string]*Flag{"header": &a.Header, "undirected": &a.Undirected, "first": &a.FromOne}[name]
}

// Set gives the argument with that name the value that text spells.
func (a *Arguments) Set(name, text string) (err error) {
	expected := func(what string) error { return fmt.Errorf("%s must be %s, not %q", name, what, text) }
	switch name {
	case "source", "target", "weight":
		number, err := strconv.Atoi(text)
		if err != nil {
			number = -1
		}
		if text == "" && name != "weight" || err == nil && number < 0 {
			return expected("a heading, or a column's number from 0")
		}
		if *a.Column(name) = (Column{true, text, number}); err == nil {
			a.Column(name).Heading = ""
		}
	case "header", "undirected", "first":
		if text != "0" && text != "1" {
			return expected("0 or 1")
		}
		*a.Flag(name) = No + Flag(text[0]-'0')
	case "repeats":
		a.Repeats, err = algebra.ParseRepeats(text)
	case "zeros":
		if a.DropZeros = text == "drop"; !a.DropZeros {
			return expected(`"drop"`)
		}
	case "missing":
		if a.Missing = numeral.Read([]byte(text)); !a.Missing.Valid() {
			return expected("a number")
		}
	case "incomplete":
		if a.Incomplete = map[string]Flag{"drop": No, "keep": Yes}[text]; a.Incomplete == Unsaid {
			return expected(`"drop" or "keep"`)
		}
	case "encoding":
		if a.Encoding = text; strings.EqualFold(strings.ReplaceAll(text, "-", ""), "utf8") {
			a.Encoding = ""
		}
	case "decimal":
		if text != "." && text != "," {
			return expected(`"." or ","`)
		}
		a.Decimal = text[0]
	case "member":
		a.Member = text
	case "sheet":
		a.Sheet = text
	case "format":
		a.Format = "." + strings.ToLower(strings.TrimPrefix(text, "."))
	case "separator":
		if text == `\t` { // as a shell passes it
			text = "\t"
		}
		if text == "::" {
			a.Separator = DoubleColon
			return nil
		}
		if len(text) != 1 || !strings.Contains("\t ,;|:/\\~^!@$&*=<>?_\x01\x1f", text) {
			return expected("one character that is not part of a number, a quote or a comment")
		}
		a.Separator = Separator(text[0])
	default:
		return fmt.Errorf("a loader has no argument %q", name)
	}
	return err
}

// String names sep in a message.
func (sep Separator) String() string {
	switch sep {
	case Blanks:
		return "spaces"
	case '\t':
		return "tabs"
	case DoubleColon:
		return `"::"`
	}
	return strconv.Quote(string(rune(sep)))
}
