package ir

import (
	"fmt"
	"slices"
)

// A Kind is what is known of whether a matrix holds integers or floats.
type Kind uint8

// The kinds. Two together make Either, so | joins them.
const (
	Never Kind = iota // there is no value: inference has yet to reach it
	Int
	Float
	Either
)

// Unknown is a dimension that is known only at run time.
const Unknown = -1

// A Type is what is known of a value.
type Type struct {
	Kind       Kind
	Rows, Cols int
}

// Any is the type of which nothing is known.
var Any = Type{Either, Unknown, Unknown}

// IsScalar reports whether the shape is 1×1.
func (t Type) IsScalar() bool { return t.Rows == 1 && t.Cols == 1 }

// HasShape reports whether both dimensions are known.
func (t Type) HasShape() bool { return t.Rows != Unknown && t.Cols != Unknown }

// Join returns the type of a value that is of t or of u.
func (t Type) Join(u Type) Type {
	if t.Kind == Never {
		return u
	}
	if u.Kind == Never {
		return t
	}
	if t.Rows != u.Rows {
		t.Rows = Unknown
	}
	if t.Cols != u.Cols {
		t.Cols = Unknown
	}
	t.Kind |= u.Kind
	return t
}

// Shape returns the shape as messages give it, with ? for what is unknown.
func (t Type) Shape() string {
	dim := func(n int) string {
		if n == Unknown {
			return "?"
		}
		return fmt.Sprint(n)
	}
	return dim(t.Rows) + "x" + dim(t.Cols)
}

func (t Type) String() string {
	return [...]string{"never", "int", "float", "number"}[t.Kind] + " " + t.Shape()
}

// Retyped sets the type of x from those of its operands, and returns x.
func (x *Expr) Retyped() *Expr {
	x.Type = Type{}
	if !slices.ContainsFunc(x.Args, func(a *Expr) bool { return a.Type.Kind == Never }) {
		x.Type.Rows, x.Type.Cols = x.shape()
		x.Type.Kind = x.kind()
	}
	return x
}

// An Origin is what a value's entries come from. Two together are joined by |.
type Origin uint8

// The origins.
const (
	OfPadding Origin = iota // zeros and single numbers, which suit text as well
	OfText
	OfNumbers
	OfEither
)

// String is the word by which the runtime is told.
func (o Origin) String() string { return [...]string{"numbers", "text", "numbers", "either"}[o] }
