package formats

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/calendar"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/columns"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/numeral"
)

// columnX describes the column that is headed x, or the error. Text is in quotes, and _ is its blank.
func columnX(data []byte, order calendar.Order, asText bool, blockSize int) string {
	src, request := input.Source{Name: "t.csv", Reader: bytes.NewReader(data)}, columns.Request{Column: input.Column{Heading: "x", Number: -1}, AsText: asText}
	table, err := readColumns(src, []columns.Request{request}, false, blockSize)
	if err != nil {
		return err.Error()
	}
	c, err := table.Get(request, order)
	if err != nil {
		return Blame(src, err).Error()
	}
	var cells []string
	for _, w := range c.Words {
		switch {
		case c.Names == nil:
			cells = append(cells, string(numeral.Append(nil, w, c.Float)))
		case int64(w) < 0:
			cells = append(cells, "_")
		default:
			cells = append(cells, fmt.Sprintf("%q", c.Names.At(int(w))))
		}
	}
	return strings.Join(cells, " ")
}

var columnExamples = []example{
	{"integers", "a,x\np,1\nq,-2\n", "1 -2"},
	{"a blank makes floats", "a,x\np,1\nq,\nr,3\n", "1.0 nan 3.0"},
	{"words for nothing", "a,x\np,1\nq,NA\nr,null\ns,#N/A\nt,-\nu,2\n", "1.0 nan nan nan nan 2.0"},
	{"nothing but blanks at first", "a,x\n" + strings.Repeat("p,\n", 150) + "q,2.5\n", strings.Repeat("nan ", 150) + "2.5"},
	{"the same before dates", "a,x\n" + strings.Repeat("p,\n", 150) + "q,1970-01-02\n", strings.Repeat("nan ", 150) + "86400.0"},
	{"and before text", "a,x\n" + strings.Repeat("p,\n", 150) + "q,r\n", strings.Repeat("_ ", 150) + `"r"`},
	{"only blanks", "a,x\np,\n", "nan"},
	{"text", "x,a\nb,1\n,2\na,3\nNA,4\nb,5\n", `"b" _ "a" _ "b"`},
	{"NA among countries", "x,a\nDE,1\nNA,2\nFR,3\n", `"DE" "NA" "FR"`},
	{"quoted line breaks", "x,a\n\"one\ntwo\",1\n\"say \"\"hi\"\"\",2\n", `"one\ntwo" "say \"hi\""`},
	{"a title and blank rows", "Sales, 2024\n\na,b,x\np,q,1\n,,\n\nr,s,2\n", "1 2"},
	{"semicolons and decimal commas", "a;x\np;1,5\nq;2\n", "1.5 2.0"},
	{"a currency", "a,x\np,$5\nq,\"-$1,200.50\"\nr,($3.00)\ns,4\n", "5.0 -1200.5 -3.0 4.0"},
	{"thousands", "a,x\np,\"1,250\"\nq,\"12,34,567\"\nr,3-\n", "1250 1234567 -3"},
	{"thousands by points", "a;x\np;1.250 €\nq;1.200,5 €\n", "1250.0 1200.5"},
	{"thousands by spaces", "a;x\np;1\u00a0200\nq;2'000\n", "1200 2000"},
	{"per cent", "a,x\np,7%\nq,12.5 %\n", "0.07 0.125"},
	{"exponents with decimal commas", "a;x\np;1,5\nq;2,5e3\n", "1.5 2500.0"},
	{"addresses and telephone numbers are text", "a,x\np,10.0.0.1\nq,020 7946 0018\n", `"10.0.0.1" "020 7946 0018"`},
	{"double colons", "a::x::b\n7::1::p, q\n8::2::r\n", "1 2"},
	{"tabs", "a\tx\tb\np q\t\t1\nr\t2\t\n", "nan 2.0"},
	{"one column", "x\nNew York\nRome, Italy\n", `"New York" "Rome, Italy"`},
	{"another letter case", "a,X\np,1\n", "1"},
	{"a header in a comment", "# a,x\np,1\nq,2\n", "1 2"},
	{"a name like a comment", "x,a\n#go,1\nb,2\n", `"#go" "b"`},
	{"no rows", "a,x\n", ""},
	{"dates", "x,a\n1970-01-02,1\n2 Jan 1970 00:01,2\n", "86400 86460"},
	{"a blank date", "x,a\n1970-01-02,1\n,2\n", "86400.0 nan"},
	{"days first, as a later row shows", "x,a\n02/01/1970,1\n13/01/1970,2\n", "86400 1036800"},
	{"a short year first", "x,a\n70-01-02,1\n01-02-03,2\n", "86400 981158400"},
	{"a short year last", "x,a\n13-01-70,1\n03-02-01,2\n", "1036800 981158400"},
	{"points beside semicolons", "a;x\np;1.250\nq;0.125\n", "1.25 0.125"},
	{"months first", "x,a\n01/02/1970,1\n01/13/1970,2\n", "86400 1036800"},

	{"either first", "x,a\n01/01/1970,1\n01/02/1970,2\n", `t.csv:3: the dates of the column "x" could be in several orders; add dates => "dmy" or dates => "mdy"`},
	{"a short year at either end", "x,a\n23-04-27,1\n23-04-28,2\n", `t.csv:2: the dates of the column "x" could be in several orders; add dates => "dmy" or dates => "ymd"`},
	{"a point that may be either", "a;x\np;980\nq;1.250\n", `t.csv:3: the column "x" has "1.250", and its first rows do not show`},
	{"both first", "x,a\n13/01/1970,1\n01/13/1970,2\n", `t.csv:3: the column "x" has a date that does not exist in the order "dmy"`},
	{"no such day", "x,a\n2023-02-28,1\n2023-02-29,2\n", `t.csv:3: the column "x" has dates, but "2023-02-29" is none`},
	{"a slip among numbers", "a,x\np,1\nq,2O\nr,3\n", `t.csv:3: the column "x" has numbers, but here`},
	{"two currencies", "a,x\np,$5\nq,€6\n", `t.csv:3: the column "x" has "€6", whose unit is not that of the first rows`},
	{"per cent and not", "a,x\np,5%\nq,6\n", `t.csv:3: the column "x" has "6", whose unit`},
	{"two decimal marks", "a;x\np;1.5\nq;2,5\n", "t.csv:3: line 3 has a decimal comma and line 2 a point"},
	{"a comma that may be either", "a,x\np,\"1,250\"\nq,7\n", `t.csv:2: the column "x" has "1,250", and its first rows do not show`},
	{"a late point among commas", "a;x\n" + strings.Repeat("p;1,5\n", 150) + "q;2.5\n", `t.csv:152: the column "x" has "2.5", but its decimal mark is ","`},
	{"a long integer beside a blank", "a,x\np,9007199254740993\nq,\n", `t.csv:2: the column "x" has an integer that would be rounded`},
	{"a short row", "a,x\np,1\nq\n", "t.csv:3: line 1 has 2 fields, but this line has 1"},
	{"no such heading", "a,b\np,1\n", `t.csv:1: there is no column "x" among "a"`},
	{"the heading twice", "x,x\n1,2\n", `t.csv:1: columns 0 and 1 are both headed "x"`},
	{"empty", "", "t.csv:1: the file is empty"},
}

func TestColumns(t *testing.T) {
	for _, e := range columnExamples {
		for _, size := range []int{input.BlockSize, tinyBlock} {
			got := columnX([]byte(e.text), calendar.Unknown, false, size)
			if isRefusal := strings.HasPrefix(e.want, "t.csv:"); got != e.want && !(isRefusal && strings.HasPrefix(got, e.want)) {
				t.Errorf("%s, in blocks of %d:\n got %s\nwant %s", e.about, size, got, e.want)
			}
		}
	}
}

func TestArgumentsSettleAColumn(t *testing.T) {
	for _, c := range []struct {
		order  calendar.Order
		asText bool
		want   string
	}{{calendar.DayFirst, false, "2678400"}, {calendar.MonthFirst, false, "86400"}, {calendar.Unknown, true, `"01/02/1970"`}} {
		if got := columnX([]byte("x,a\n01/02/1970,1\n"), c.order, c.asText, input.BlockSize); got != c.want {
			t.Errorf("%+v: got %s", c, got)
		}
	}
}

func FuzzColumns(f *testing.F) {
	for _, e := range columnExamples {
		f.Add([]byte(e.text))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		whole, cut := columnX(data, calendar.Unknown, false, input.BlockSize), columnX(data, calendar.Unknown, false, tinyBlock)
		if bothRefuse := strings.HasPrefix(whole, "t.csv:") && strings.HasPrefix(cut, "t.csv:"); whole != cut && !bothRefuse {
			t.Fatalf("in one block: %s\n     in many: %s", whole, cut)
		}
	})
}
