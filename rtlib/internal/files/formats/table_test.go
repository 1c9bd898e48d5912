package formats

import (
	"testing"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
)

var tableExamples = []example{
	{"commas", "1,2\n3,4\n", "1 2; 3 4"},
	{"commas and spaces", "1, 2\n 3 , 4", "1 2; 3 4"},
	{"tabs", "1\t2\n3\t4\n", "1 2; 3 4"},
	{"aligned with spaces", "  1   2\n 30  40 \n", "1 2; 30 40"},
	{"aligned with tabs", "1\t\t2\n30\t40\n", "1 2; 30 40"},
	{"semicolons", "1;2\n3;4\n", "1 2; 3 4"},
	{"bars", "1|2\n3|4\n", "1 2; 3 4"},
	{"one column", "1\n2\n", "1; 2"},
	{"one float makes all floats", "1,2\n3,4\n5,6.5\n", "1.0 2.0; 3.0 4.0; 5.0 6.5"},
	{"inf and nan first", "inf,nan\n1,-Infinity\n", "inf nan; 1.0 -inf"},
	{"decimal commas with semicolons", "1,5;2\n3;4,125\n", "1.5 2.0; 3.0 4.125"},
	{"decimal commas with tabs", "1,5\t2\n3\t4,125\n", "1.5 2.0; 3.0 4.125"},
	{"decimal commas with spaces", "1,5 2,5\n", "1.5 2.5"},
	{"quoted decimal commas", "\"1,5\",2\n", "1.5 2.0"},
	{"quoted numbers", "\"1\",\"2\"\n", "1 2"},
	{"Unicode minus and hard spaces", "−1,\u00a02\u00a0\n", "-1 2"},
	{"comments", "# a\n% b\n1 2 # c\n# d\n3 4\n", "1 2; 3 4"},
	{"comment that is not KONECT's", "% sym matrix\n1 2\n2 1\n", "1 2; 2 1"},
	{"header", "x,y\n1,2\n", "1 2"},
	{"header of several words", "left side  right side\n1 2\n", "1 2"},
	{"title and header", "Results, May 2020\n\nx;y\n1;2\n3;4\n", "1 2; 3 4"},
	{"padded title", "Results 2020,,\n,,\nx,y,z\n1,2,3\n", "1 2 3"},
	{"title with a number", "Results for 2020\nx y z\n1 2 3\n", "1 2 3"},
	{"title alone", "Table 1\n1,2\n3,4\n", "1 2; 3 4"},
	{"Excel's separator line", "sep=;\n1,5\n2,5\n", "1.5; 2.5"},
	{"empty rows", "1,2\n\n,\n  \n3,4\n,\n", "1 2; 3 4"},
	{"trailing separators", "1,2,\n3,4,\n", "1 2; 3 4"},
	{"stamp", "# bl2go table: 0 x 3 float\n", "0x3"},

	{"ragged", "1,2\n3,4,5\n", "t.csv:2: line 1 has 2 fields, but this line has 3"},
	{"gap", "1,2,3\n4,,6\n", "t.csv:2: a field is empty"},
	{"gaps between tabs", "1\t\t3\n\t5\t6\n", "t.csv:1: a field is empty"},
	{"word", "1,2\n3,x\n", `t.csv:2: expected a number, found "x"`},
	{"word in the first row", "x,2\n3,4\n", `t.csv:1: expected a number, found "x"`},
	{"missing values in the first row", "NA,NA\n3,4\n", `t.csv:1: expected a number, found "NA"`},
	{"spreadsheet error", "1,2\n#DIV/0!,4\n", `t.csv:2: expected a number, found "#DIV/0!"`},
	{"row names", "name,x\nann,1\nbob,2\n", `t.csv:2: expected a number, found "ann"`},
	{"only words", "hello world\n", `t.csv:1: expected a number, found "hello"`},
	{"complex", "1,2\n3,(1+2j)\n", `t.csv:2: "(1+2j)" is complex`},
	{"comma may separate thousands", "1\t2\n3\t1,250\n", `t.csv:2: the comma in "1,250" may be`},
	{"both marks in a file", "0,5;1\n1.250;2\n", "t.csv:2: line 1 has a decimal comma and line 2 a point"},
	{"both marks in a number", "1;1.250,5\n", `t.csv:1: expected a number, found "1.250,5"; write numbers without thousands separators`},
	{"decimal commas between commas", "x,y\n1,5,2,5\n", "t.csv:2: the header on line 1 has 2 fields, but this line has 4"},
	{"decimal commas in one column", "price\n1,5\n2,25\n", `t.csv:2: "1,5" under one heading`},
	{"open quote", "1,2\n\"3,4\n", "t.csv:2: a quote is not closed"},
	{"float too large", "1e999\n", `t.csv:1: the number "1e999" is too large`},
	{"empty", "\n\n", "t.csv:1: the file is empty"},
	{"only comments", "# a\n", "t.csv:1: the file has no numbers"},
}

func TestTable(t *testing.T) { testExamples(t, "t.csv", input.AsMatrix, tableExamples) }
