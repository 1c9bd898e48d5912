// Package ast declares the syntax tree of BLAStoff.
//
// The parser builds the tree and keeps every position and comment, so that
// the formatter can write it back. The checker then fills in the fields marked
// "resolved"; later stages rely on them and never look a name up again.
package ast

import (
	"github.com/blastoff-lang/bl2go/frontend/builtin"
	"github.com/blastoff-lang/bl2go/frontend/source"
)

// A Program is a checked set of files.
type Program struct {
	Files     []*File     // the files named by the user, in order; not the imported ones
	Imported  []*File     // every other file that takes part, the library's included
	Funcs     []*Func     // of all those files
	Semirings []*Semiring // of all those files
}

// OnlyDeclares reports whether p has nothing to run, and so can only be a library.
func (p *Program) OnlyDeclares() bool {
	for _, file := range p.Files {
		for _, s := range file.Stmts {
			switch s.(type) {
			case *Func, *Semiring, *Import, *Empty:
			default:
				return false
			}
		}
	}
	return true
}

// A File is a parsed source file.
type File struct {
	Source   *source.File
	Stmts    []Stmt    // in source order, with *Func, *Semiring and *Import among them
	Comments []Comment // in source order

	Broken  bool // it has syntax errors, so its tree is partly a guess
	Partial bool // some of its text, or a file that it imports, could not be read at all
}

// A Comment's Text includes its // or /* */ marks.
type Comment struct {
	Span
	Text string
}

// A Span runs from a node's first character to just after its last.
type Span struct{ From, To source.Pos }

// Extent returns s, which makes every struct that embeds a Span a Node.
func (s Span) Extent() Span { return s }

// A Node is any part of the tree.
type Node interface{ Extent() Span }

// A Stmt is a statement or a top-level declaration.
type Stmt interface {
	Node
	stmt()
}

// An Expr is an expression.
type Expr interface {
	Node
	expr()
}

type (
	// Func is `def Name(Params) -> Results Body`.
	Func struct {
		Span
		Doc    string // the comment directly above, without its marks
		Name   *Ident
		Params []*Ident
		Body   *Block
		Broken bool // its head has a syntax error, so it has no Params, and its Body is one Bad

		Types    map[*Ident]*Type // of the Params that are written `p: type`
		Defaults map[*Ident]Expr  // of those that are written `p = literal`
		Results  *Results         // nil if there is no `->`

		Gives int             // resolved: how many results a caller may take, which is at least 1
		Asks  map[*Ident]bool // resolved: the Params that it hands to `_given`

		DoesIO bool   // resolved: it, or a function that it calls, does input or output
		Writes []bool // resolved, by parameter: it may assign into part of the caller's variable
	}

	// Semiring is `semiring Name(Plus, Times, Zero, One);`.
	Semiring struct {
		Span
		Name        *Ident
		Plus, Times *FuncName
		Zero, One   *Number
	}

	// Import is `import "Path";`.
	Import struct {
		Span
		Path *Text

		File *File // resolved by the loader; nil if it could not be read
	}

	// Bad stands for a statement with a syntax error. Only a Broken file has one.
	Bad struct {
		Span
		Names []*Ident // all that it mentions outside Body, any of which it might have declared
		Body  *Block   // the block that it seems to control, or nil
	}

	// Block is `{ Stmts }`.
	Block struct {
		Span
		Stmts []Stmt
	}

	// Empty is a lone `;`.
	Empty struct{ Span }

	// ExprStmt is `X;`.
	ExprStmt struct {
		Span
		X Expr
	}

	// UseSemiring is `#Name;`. The name `_` is the caller's semiring.
	UseSemiring struct {
		Span
		Name *Ident

		Decl *Semiring // resolved: nil for `_` and the built-in semirings
	}

	// If is `if (Cond) Then else Else`; Else may be nil.
	If struct {
		Span
		Cond       Expr
		Then, Else Stmt
	}

	// While is `while (Cond) Body`.
	While struct {
		Span
		Cond Expr
		Body Stmt
	}

	// For is `for (Init; Cond; Post) Body`; Init and Post may be nil.
	For struct {
		Span
		Init, Cond, Post Expr
		Body             Stmt
	}

	// ForIn is `for (Var in Rows) Body`.
	ForIn struct {
		Span
		Var  *Ident
		Rows Expr
		Body Stmt
	}

	// Return is `return X;`; X may be nil, or a *Tuple.
	Return struct {
		Span
		X Expr
	}

	// Break is `break;`.
	Break struct{ Span }

	// Continue is `continue;`.
	Continue struct{ Span }
)

type (
	// Ident is a name. As an expression it is a variable.
	Ident struct {
		Span
		Name string

		MaybeUnset bool // resolved, where a variable is read: some path has not assigned it
	}

	// Number is a number literal, with its sign.
	Number struct {
		Span
		Raw     string
		IsFloat bool
		Int     int64
		Float   float64
	}

	// Text is a string literal.
	Text struct {
		Span
		Raw   string // with its quotes
		Value string
	}

	// Matrix is `[a, b; c, d]`. `[]` has no rows and `[;;]` has three empty ones.
	Matrix struct {
		Span
		Rows [][]Expr
	}

	// Graph is `[0->1; 2]`, or `{0->1; 2;}` when Braces is set.
	Graph struct {
		Span
		Braces bool
		Edges  []Edge
	}

	// Paren is `(X)`. A variable in parentheses is still passed by reference.
	Paren struct {
		Span
		X Expr
	}

	// Unary applies Neg, Not, PlusReduce, TimesReduce, Transpose or Size.
	Unary struct {
		Span
		OpPos source.Pos
		Op    Op
		X     Expr
	}

	// Binary is `X Op Y`.
	Binary struct {
		Span
		OpPos source.Pos
		Op    Op
		X, Y  Expr
	}

	// Select is `X[Args]`, with one to four arguments.
	Select struct {
		Span
		Bracket source.Pos
		X       Expr
		Args    []Expr
	}

	// Assign is `Target = Value` when Op is NoOp, and otherwise `Target Op= Value`.
	// Target is an *Ident, or a *Select from one.
	Assign struct {
		Span
		OpPos  source.Pos
		Op     Op
		Target Expr
		Value  Expr
	}

	// Unpack is `Targets = Values`, with several targets like that of an Assign.
	// There are as many Values, or one *Call. It stands only where its value is unused.
	Unpack struct {
		Span
		OpPos           source.Pos
		Targets, Values []Expr
	}

	// Tuple is the `a, b` of `return a, b;`.
	Tuple struct {
		Span
		Items []Expr
	}

	// All is a lone `:` as the rows or the columns of a Select.
	All struct{ Span }

	// IncDec is `Target++` when Op is Plus and `Target--` when it is Minus.
	IncDec struct {
		Span
		OpPos  source.Pos
		Op     Op
		Target Expr
	}

	// Call is `Callee(Args)`.
	Call struct {
		Span
		Callee *FuncName
		Args   []Expr
		Names  []*Ident // of the last Args, which are written `name => value`

		Slots []int // resolved, by argument: the index of its parameter, or Option
	}

	// FuncName names a function. As an expression it stands only as the first
	// argument of a higher-order built-in, where the checker puts it in place
	// of the *Ident that was parsed.
	FuncName struct {
		Span
		Name string

		Func    *Func         // resolved: this or Builtin is set
		Builtin *builtin.Func // resolved
	}

	// Lambda is `fn(Params) => Body`, the first argument of a higher-order built-in.
	Lambda struct {
		Span
		Params []*Ident
		Body   Expr
	}
)

// Option is the slot of an argument that a built-in function knows by its name alone.
const Option = -1

// NameOf returns the name that argument k is given by, or nil.
func (c *Call) NameOf(k int) *Ident {
	if k -= len(c.Args) - len(c.Names); k >= 0 {
		return c.Names[k]
	}
	return nil
}

// A Type is the name of one, after a parameter or `->`.
type Type struct {
	Span
	Name builtin.Type
}

// Results is what follows the `->` of a function.
type Results struct {
	Span
	Types     []*Type
	Bracketed bool
}

// ParamType returns the type of parameter k, declared or not.
func (f *Func) ParamType(k int) builtin.Type {
	if t := f.Types[f.Params[k]]; t != nil {
		return t.Name
	}
	return builtin.MatrixType
}

// ResultType returns the type of result k, declared or not.
func (f *Func) ResultType(k int) builtin.Type {
	if f.Results != nil && k < len(f.Results.Types) {
		return f.Results.Types[k].Name
	}
	return builtin.MatrixType
}

// An Edge is one item of a graph literal. A lone vertex has a nil Head, and an
// unweighted edge a nil Weight.
type Edge struct{ Tail, Head, Weight *Number }

func (*Func) stmt()        {}
func (*Semiring) stmt()    {}
func (*Import) stmt()      {}
func (*Bad) stmt()         {}
func (*Block) stmt()       {}
func (*Empty) stmt()       {}
func (*ExprStmt) stmt()    {}
func (*UseSemiring) stmt() {}
func (*If) stmt()          {}
func (*While) stmt()       {}
func (*For) stmt()         {}
func (*ForIn) stmt()       {}
func (*Return) stmt()      {}
func (*Break) stmt()       {}
func (*Continue) stmt()    {}

func (*Ident) expr()    {}
func (*Number) expr()   {}
func (*Text) expr()     {}
func (*Matrix) expr()   {}
func (*Graph) expr()    {}
func (*Paren) expr()    {}
func (*Unary) expr()    {}
func (*Binary) expr()   {}
func (*Select) expr()   {}
func (*Assign) expr()   {}
func (*Unpack) expr()   {}
func (*Tuple) expr()    {}
func (*All) expr()      {}
func (*IncDec) expr()   {}
func (*Call) expr()     {}
func (*FuncName) expr() {}
func (*Lambda) expr()   {}
