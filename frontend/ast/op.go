package ast

import "strings"

// An Op is an operator, named by its spelling where that is unambiguous.
type Op string

// Unary operators.
const (
	NoOp        Op = ""
	Neg         Op = "unary -"
	Not         Op = "!"
	PlusReduce  Op = "+%"
	TimesReduce Op = "*%"
	Transpose   Op = "^T"
	Size        Op = "| |"
)

// Binary operators.
const (
	Plus     Op = "+"
	Times    Op = "@"
	Product  Op = "*"
	Convolve Op = "~"
	Power    Op = "^"
	Minus    Op = "-"
	Divide   Op = "/"
	Concat   Op = ":"
	And      Op = "&&"
	Or       Op = "||"

	Equal     Op = "=="
	NotEqual  Op = "!="
	Less      Op = "<"
	LessEq    Op = "<="
	Greater   Op = ">"
	GreaterEq Op = ">="

	DotPlus   Op = ".+"
	DotMinus  Op = ".-"
	DotTimes  Op = ".*"
	DotDivide Op = "./"
	DotPower  Op = ".^"

	DotEqual     Op = ".=="
	DotNotEqual  Op = ".!="
	DotLess      Op = ".<"
	DotLessEq    Op = ".<="
	DotGreater   Op = ".>"
	DotGreaterEq Op = ".>="
)

// Compares reports whether op is a comparison, of whole matrices or entry by entry.
func (op Op) Compares() bool { return strings.ContainsAny(string(op), "<=>") }
