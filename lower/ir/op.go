package ir

import (
	"strings"

	"github.com/blastoff-lang/bl2go/frontend/builtin"
)

// An Op is an operator or a built-in function.
type Op struct {
	// Name is that of the function, or method of rt.Task, that carries it out.
	// The emitter and the interpreter learn the rest from its signature.
	Name   string
	Symbol string // as the source spells it

	// Kind and Shape give the result's type, unless a rule in type.go does.
	Kind  builtin.Kind
	Shape builtin.Shape

	InRing      bool // it follows the semiring
	EqualShapes bool // its two operands must have one shape
	Total       bool // it cannot fail, but for overflow or want of memory
	Quick       bool // it takes constant time as a rule, whatever its operands
	DoesIO      bool
	Stores      bool // it changes its first operand, a Ref, in place

	Builtin *builtin.Func // that it carries out, if any
}

// Entrywise reports whether op computes each entry from those at the same place.
func (op *Op) Entrywise() bool { return op.Shape == builtin.Entrywise }

// Leaves and plumbing.
var (
	Const  = &Op{Name: "Const", Total: true}
	Ref    = &Op{Name: "Ref", Total: true}
	Table  = &Op{Name: "Table", Total: true}  // a literal of constants
	Matrix = &Op{Name: "Matrix", Total: true} // a literal of 1×1 operands
	Text   = &Op{Name: "Text", Kind: builtin.Int, Shape: builtin.Column, Total: true}
	Call   = &Op{Name: "Call"}

	// Tuple is the several values of a Return.
	Tuple = &Op{Name: "Tuple", Kind: builtin.FirstKind, Shape: builtin.FirstShape, Total: true}

	// All is a lone `:`. It is no matrix, so it stays an index of its selection or store.
	All = &Op{Name: "All", Kind: builtin.Int, Shape: builtin.Column, Total: true}

	// Recall is the variable that an earlier program has left under the name in its Text. Its Shape and the kind of its
	// Number are that one's. Retain leaves its operand for a later program, and RetainRing the name of a semiring.
	Recall     = &Op{Name: "Recall", DoesIO: true}
	Retain     = &Op{Name: "Retain", Kind: builtin.Int, Shape: builtin.Nothing, DoesIO: true}
	RetainRing = &Op{Name: "RetainRing", Kind: builtin.Int, Shape: builtin.Nothing, DoesIO: true}

	// Copy and Spent wrap a Ref whose variable must stay apart from the value,
	// or is not read again.
	Copy  = &Op{Name: "Copy", Kind: builtin.FirstKind, Shape: builtin.FirstShape, Total: true}
	Spent = &Op{Name: "Spent", Kind: builtin.FirstKind, Shape: builtin.FirstShape, Total: true}

	// These pass on their operand if it is 1×1, and fail otherwise.
	Scalar  = &Op{Name: "Scalar", Kind: builtin.FirstKind, Shape: builtin.Scalar}
	LeftOf  = &Op{Name: "LeftOf", Kind: builtin.FirstKind, Shape: builtin.Scalar}
	RightOf = &Op{Name: "RightOf", Kind: builtin.FirstKind, Shape: builtin.Scalar}

	// IsInt tells whether a 1×1 value is an integer.
	IsInt = &Op{Name: "IsInt", Kind: builtin.Int, Shape: builtin.Scalar, Total: true}

	// Assigned fails unless its operand, the flag of a variable, is set.
	Assigned = &Op{Name: "Assigned", Kind: builtin.Int, Shape: builtin.Nothing}

	// These let map and zip visit only what a sparse matrix stores. Places depends
	// on the form that its operands have at the time, so two evaluations may differ
	// and it must never be duplicated. Each stays true of the values, whatever
	// forms they take later, so it may be moved.
	Places      = &Op{Name: "Places", Kind: builtin.Int, Shape: builtin.FirstShape}
	Samples     = &Op{Name: "Samples", Kind: builtin.FirstKind, Shape: builtin.Column}
	FromSamples = &Op{Name: "FromSamples", Kind: builtin.FirstKind}
)

var checks = map[builtin.Type]*Op{
	builtin.IntType:    {Name: "CheckInt", Kind: builtin.Int, Shape: builtin.Scalar},
	builtin.FloatType:  {Name: "CheckFloat", Kind: builtin.Float, Shape: builtin.Scalar},
	builtin.IntsType:   {Name: "CheckInts", Kind: builtin.Int, Shape: builtin.Column},
	builtin.FloatsType: {Name: "CheckFloats", Kind: builtin.Float, Shape: builtin.Column},
	builtin.NamesType:  {Name: "CheckNames", Kind: builtin.FirstKind, Shape: builtin.FirstShape},
	builtin.TextType:   {Name: "CheckText", Kind: builtin.Int, Shape: builtin.Column},
}

// Check returns the operator that converts its operand to a declared type, or
// fails. It is nil for a type that takes anything.
func Check(t builtin.Type) *Op { return checks[t] }

// Checks returns the type of which op is the Check, or "".
func (op *Op) Checks() builtin.Type {
	for t, check := range checks {
		if check == op {
			return t
		}
	}
	return ""
}

// The operators of the language.
var (
	Plus        = &Op{Name: "Plus", Symbol: "+", Shape: builtin.Entrywise, InRing: true, EqualShapes: true}
	Times       = &Op{Name: "Times", Symbol: "@", Shape: builtin.Entrywise, InRing: true, EqualShapes: true}
	Product     = &Op{Name: "Product", Symbol: "*", InRing: true}
	Convolve    = &Op{Name: "Convolve", Symbol: "~", InRing: true}
	Power       = &Op{Name: "Power", Symbol: "^", Shape: builtin.FirstShape, InRing: true}
	PlusReduce  = &Op{Name: "PlusReduce", Symbol: "+%", InRing: true}
	TimesReduce = &Op{Name: "TimesReduce", Symbol: "*%", InRing: true}

	Minus  = &Op{Name: "Minus", Symbol: "-", Kind: builtin.MixedKind, Shape: builtin.Entrywise, EqualShapes: true}
	Divide = &Op{Name: "Divide", Symbol: "/", Kind: builtin.Float, Shape: builtin.Entrywise}
	Neg    = &Op{Name: "Neg", Symbol: "-", Kind: builtin.FirstKind, Shape: builtin.Entrywise, Total: true}
	Not    = &Op{Name: "Not", Symbol: "!", Kind: builtin.Int, Shape: builtin.Entrywise, Total: true}

	DotPlus      = dotted("Plus", "+", builtin.MixedKind)
	DotMinus     = dotted("Minus", "-", builtin.MixedKind)
	DotTimes     = dotted("Times", "*", builtin.MixedKind)
	DotDivide    = dotted("Divide", "/", builtin.Float)
	DotPower     = dotted("Power", "^", builtin.AnyKind)
	DotEqual     = dotted("Equal", "==", builtin.Int)
	DotNotEqual  = dotted("NotEqual", "!=", builtin.Int)
	DotLess      = dotted("Less", "<", builtin.Int)
	DotLessEq    = dotted("LessEq", "<=", builtin.Int)
	DotGreater   = dotted("Greater", ">", builtin.Int)
	DotGreaterEq = dotted("GreaterEq", ">=", builtin.Int)

	Equal     = comparison("Equal", "==")
	NotEqual  = comparison("NotEqual", "!=")
	Less      = comparison("Less", "<")
	LessEq    = comparison("LessEq", "<=")
	Greater   = comparison("Greater", ">")
	GreaterEq = comparison("GreaterEq", ">=")

	And = &Op{Name: "And", Symbol: "&&", Kind: builtin.Int, Shape: builtin.Scalar, Total: true}
	Or  = &Op{Name: "Or", Symbol: "||", Kind: builtin.Int, Shape: builtin.Scalar, Total: true}

	Transpose = &Op{Name: "Transpose", Symbol: "^T", Kind: builtin.FirstKind, Total: true}
	Size      = &Op{Name: "Size", Kind: builtin.Int, Total: true}
	Concat    = &Op{Name: "Concat", Symbol: ":", Kind: builtin.MixedKind}
	Select    = &Op{Name: "Select", Kind: builtin.FirstKind}

	// The stores take the target, the value, and then the selection's arguments.
	Store      = store("Store", "=", false)
	StorePlus  = store("StorePlus", "+=", true)
	StoreTimes = store("StoreTimes", "@=", true)
	StoreMinus = store("StoreMinus", "-=", false)
)

// What the optimiser puts in place of several operators.
var (
	// Sum is the ⊕ of all entries.
	Sum = &Op{Name: "Sum", Shape: builtin.Scalar, InRing: true}
	// Masked and DotMasked are Times and DotTimes with a Product on one side.
	Masked    = &Op{Name: "Masked", Shape: builtin.Entrywise, InRing: true, EqualShapes: true}
	DotMasked = &Op{Name: "DotMasked", Kind: builtin.MixedKind, Shape: builtin.Entrywise}
	// BeginRound and EndRound bracket a product and the entry-wise statements that are run together with it.
	BeginRound = &Op{Name: "BeginRound", Kind: builtin.Int, Shape: builtin.Nothing}
	EndRound   = &Op{Name: "EndRound", Kind: builtin.Int, Shape: builtin.Nothing}
	// Spread is a Select that an entry-wise operator may broadcast instead.
	Spread = &Op{Name: "Spread", Kind: builtin.FirstKind}
	// StoreWhere stores its 1×1 value wherever the vector that follows is not 0.
	StoreWhere = store("StoreWhere", "=", false)
)

// The built-in functions that passes need to name.
var (
	Zero, Full, Identity = Builtin("Zero"), Builtin("full"), Builtin("I")
	Rows, Cols           = Builtin("rows"), Builtin("cols")
	FromEdges, Edges     = Builtin("fromEdges"), Builtin("edges")
	FromTriplets         = Builtin("fromTriplets")
	RowArgmin, RowArgmax = Builtin("rowArgmin"), Builtin("rowArgmax")
	TopK                 = Builtin("topK")
	Witnesses            = Builtin("witnesses")
	RangeFromVector      = Builtin("rangeFromVector")
	Nnz, AnyNonZero      = Builtin("nnz"), Builtin("any")
	Print, PrintM        = Builtin("print"), Builtin("printM")
	ToString, Error      = Builtin("toString"), Builtin("error")
)

func dotted(name, symbol string, kind builtin.Kind) *Op {
	return &Op{Name: "Dot" + name, Symbol: "." + symbol, Kind: kind, Shape: builtin.Entrywise}
}

func comparison(name, symbol string) *Op {
	return &Op{Name: name, Symbol: symbol, Kind: builtin.Int, Shape: builtin.Scalar, EqualShapes: true}
}

func store(name, symbol string, inRing bool) *Op {
	return &Op{Name: name, Symbol: symbol, Kind: builtin.Int, Shape: builtin.Nothing, InRing: inRing, Stores: true}
}

var builtins = func() map[string]*Op {
	ops := make(map[string]*Op)
	for _, f := range builtin.Funcs {
		if f.Callback == 0 {
			name := strings.ToUpper(f.Name[:1]) + f.Name[1:]
			ops[f.Name] = &Op{Name: name, Kind: f.Kind, Shape: f.Shape, Total: f.Total, DoesIO: f.DoesIO, Builtin: f}
		}
	}
	return ops
}()

// Builtin returns the operator of a built-in function that takes no function.
func Builtin(name string) *Op { return builtins[name] }

// IsMasked reports whether x is a product under a mask.
func (x *Expr) IsMasked() bool { return x.Op == Masked || x.Op == DotMasked }
