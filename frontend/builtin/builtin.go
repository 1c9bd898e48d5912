// Package builtin declares the functions and semirings that are not written in
// BLAStoff. The checker, the optimiser, the emitter, the interpreter and the
// reference page all read this one table.
package builtin

import "strings"

// A Func describes a built-in function.
type Func struct {
	Name     string
	Params   []string
	Optional int  // how many of the last Params may be left out
	Variadic bool // any number of arguments may follow Params
	Group    string
	Doc      string

	Options  []string // further parameters, given only by name; any may be left out
	AnyNames bool     // it takes arguments by any names besides

	Kind  Kind
	Shape Shape
	Later []Result // the results after the first

	GivesText bool // its first result is text or names

	// Part is the folder of the optional part of the runtime that a call needs, unless it has an optional argument.
	Part string

	Reserved bool // a program may not reuse the name
	DoesIO   bool
	Total    bool // it accepts every argument, so a call whose value is unused can go
	Callback int  // for a higher-order function, how many arguments its first argument takes
}

// A Result describes one of a function's results after the first.
type Result struct {
	Kind   Kind
	Shape  Shape
	IsText bool
}

// Given is `_given(p)`, which only the library can call. It is 1 if the call of
// the function around it has an argument for the parameter p, and 0 if p took its default.
var Given = &Func{Name: "_given", Params: []string{"p"}, Kind: Int, Shape: Scalar, Total: true}

// A Type is what a program may declare a parameter or a result to be.
type Type string

// The types.
const (
	IntType    Type = "int"
	FloatType  Type = "float"
	IntsType   Type = "ints"
	FloatsType Type = "floats"
	TextType   Type = "text"
	NamesType  Type = "names"
	MatrixType Type = "matrix"
)

// Describe says in words what t accepts, or returns "" if t is no type.
func (t Type) Describe() string {
	return map[Type]string{
		IntType: "one whole number", FloatType: "one number",
		IntsType: "a column of whole numbers", FloatsType: "a column of numbers",
		TextType: "text, a column of bytes", NamesType: "names, a row of bytes or a number for each", MatrixType: "any matrix",
	}[t]
}

// Kind is the rule that gives the kind of a result.
type Kind uint8

const (
	AnyKind    Kind = iota // known only at run time
	Int                    // always integer
	Float                  // always float
	FirstKind              // as the first argument
	MixedKind              // float if any argument is
	ChosenKind             // float if any argument after the first is
)

// Shape is the rule that gives the shape of a result.
type Shape uint8

const (
	AnyShape   Shape = iota // known only at run time
	Nothing                 // 0×0
	Scalar                  // 1×1
	Column                  // one column
	FirstShape              // as the first argument
	Sized                   // as the first argument, a size, says
	Entrywise               // the arguments broadcast together, each entry computed alone
)

// Semirings lists the built-in semirings; the first is the default.
var Semirings = []string{"arithmetic", "logical", "maxmin", "minmax", "maxplus", "minplus", "gf2", "powerset"}

// Lookup returns the built-in function with that name, or nil.
func Lookup(name string) *Func {
	for _, f := range Funcs {
		if f.Name == name {
			return f
		}
	}
	return nil
}

// Accepts reports whether f can be called with n arguments.
func (f *Func) Accepts(n int) bool {
	return n >= len(f.Params)-f.Optional && (f.Variadic || n <= len(f.Params))
}

// Signature returns a call of f as the manual writes it: `load(path[, absent])`.
func (f *Func) Signature() string {
	required := len(f.Params) - f.Optional
	s := f.Name + "(" + strings.Join(f.Params[:required], ", ")
	for _, p := range f.Params[required:] {
		s += "[, " + p + "]"
	}
	if f.Variadic {
		s += ", …"
	}
	switch {
	case f.AnyNames || len(f.Options) > 2:
		s += ", name => …"
	default:
		for _, name := range f.Options {
			s += "[, " + name + " => …]"
		}
	}
	return s + ")"
}
