// Package ir is the form in which programs are optimised.
//
// It keeps the source's variables and control flow, so that generated Go reads
// like the program. It is stricter than the source in one way: an expression
// only computes a value, or fails. Whatever prints, reads, or changes a
// variable is the whole of a statement. So a pass may move an expression past
// any statement that leaves its variables alone.
package ir

import (
	"github.com/blastoff-lang/bl2go/frontend/builtin"
	"github.com/blastoff-lang/bl2go/frontend/source"
)

// A Program is the functions that a program or a library package needs.
type Program struct {
	File      *source.File // the first
	Main      *Func        // the top-level statements; nil in a library
	Exports   []*Func      // in a library, one that calls each exported function
	Semirings []*Semiring
	Funcs     []*Func // all of the above too, each after those that it calls, cycles aside

	// Moves says that copies are explicit: a bare variable on the right of =, or
	// after return, gives up its matrix.
	Moves bool
	// Rearranged says that the runtime may regroup its formulas.
	Rearranged bool
	// Carries says that it has Recall and Retain for its top-level variables.
	Carries bool
}

// A Func is a function, or one specialised copy of it.
type Func struct {
	Name   string
	Doc    string
	Pos    source.Pos
	Params []*Var
	Body   []*Stmt
	Result Type
	Later  []Type // the results after the first, as many as this copy's callers take

	Signature *Signature // of an export
	Comments  []Comment  // in order; they are no statements, so that no pass can depend on them

	DoesIO    bool
	Writes    []bool // by parameter: it may assign into part of the caller's variable
	Widens    bool   // such an assignment may turn integers into floats
	TakesRing bool   // its caller's semiring is known only at run time
	Cycle     int    // shared by functions that call each other; 0 if it does not recurse
}

// A Comment is one from a function's body.
type Comment struct {
	Text   string
	Before source.Pos // the statement that it stands above, or the end of its block
}

// A Signature is the types that an exported function declares.
type Signature struct{ Params, Results []builtin.Type }

// InLibrary reports whether f is part of the built-in library, whose errors
// point at the program's call.
func (f *Func) InLibrary() bool { return f.Pos.File.Library }

// A Var is a variable or a parameter.
type Var struct {
	Name     string
	Type     Type
	TopLevel bool // one of the program's own, outside every function
	Temp     bool // made by the compiler
	Boxed    bool // it is changed in place, so it is a matrix even if 1×1
	Line     bool // it holds a line, not a matrix; see walks.go
}

// IsMatrix reports whether v holds a matrix rather than a bare number.
func (v *Var) IsMatrix() bool { return v.Boxed || !v.Type.IsScalar() && !v.Line }

// A Semiring is one that the program declares.
type Semiring struct {
	Name        string
	Pos         source.Pos
	Zero, One   Number
	Plus, Times [2]*Func // for integer and for float operands
}

// A Ring is the semiring of an operation.
type Ring struct {
	Name     string
	Declared *Semiring

	// Choices, if there are any, say that the semiring is the function's current
	// one at run time, and which statements may have selected it.
	Choices []Choice
}

// A Choice is a semiring and a place that selects it.
type Choice struct {
	Ring *Ring
	Pos  source.Pos
}

// The semirings that passes need to name.
var (
	Arithmetic = &Ring{Name: "arithmetic"}
	// Caller stands in a SetRing for the semiring of the function's caller.
	Caller = &Ring{Name: "_"}
)

// Dynamic reports whether r is known only at run time.
func (r *Ring) Dynamic() bool { return r != nil && len(r.Choices) > 0 }

// A StmtKind says which fields of a Stmt are in use.
type StmtKind uint8

// The kinds of statement.
const (
	Assign   StmtKind = iota // Var = X
	Do                       // X, for its effect or because it may fail
	If                       // if X is true Body, and otherwise Else
	Loop                     // Body and then Else, the step, until a Break
	Break                    //
	Continue                 // on to the loop's step
	Return                   // X
	SetRing                  // make Ring the current semiring
	Unpack                   // Vars = X, a call with as many results
)

// A Stmt is a statement.
type Stmt struct {
	Kind       StmtKind
	Pos        source.Pos
	Var        *Var
	Vars       []*Var // no two the same
	X          *Expr
	Body, Else []*Stmt
	Ring       *Ring
	Remark     string // why its product starts no round, for explain
}

// A Number is a constant.
type Number struct {
	IsFloat bool
	Int     int64
	Float   float64
}

// AsFloat returns n as a float64.
func (n Number) AsFloat() float64 {
	if n.IsFloat {
		return n.Float
	}
	return float64(n.Int)
}

// An Expr is an operator and its operands.
type Expr struct {
	Op   *Op
	Pos  source.Pos
	Args []*Expr
	Type Type
	Ring *Ring // if Op.InRing, or Func.TakesRing

	// Fused says that the value is not computed here, but by the operator above.
	Fused bool

	Later int      // of a call in an Unpack: how many results after the first are taken
	Names []string // of a built-in function's last Args, which it knows by name alone

	Var     *Var     // of a Ref
	Func    *Func    // of a Call
	Number  Number   // of a Const
	Numbers []Number // of a Table, row by row
	Shape   [2]int   // of a Table or a Matrix
	Text    string   // of a Text; for other operators, a last argument that messages use
}

// New returns op applied to args, with its type.
func New(op *Op, pos source.Pos, args ...*Expr) *Expr {
	return (&Expr{Op: op, Pos: pos, Args: args}).Retyped()
}

// NewConst returns a constant.
func NewConst(n Number) *Expr { return (&Expr{Op: Const, Number: n}).Retyped() }

// NewInt returns an integer constant.
func NewInt(i int64) *Expr { return NewConst(Number{Int: i}) }

// NewRef returns a read of v.
func NewRef(v *Var) *Expr { return &Expr{Op: Ref, Var: v, Type: v.Type} }

// NewTemp returns a variable for the compiler's own use.
func NewTemp(name string) *Var { return &Var{Name: name, Type: Any, Temp: true} }

// NewAssign returns v = x.
func NewAssign(pos source.Pos, v *Var, x *Expr) *Stmt {
	return &Stmt{Kind: Assign, Pos: pos, Var: v, X: x}
}

// IsInt reports whether x is the integer constant i.
func (x *Expr) IsInt(i int64) bool { return x.Op == Const && x.Number == Number{Int: i} }
