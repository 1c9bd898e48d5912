package explain

import (
	"fmt"
	"slices"

	"github.com/blastoff-lang/bl2go/lower/ir"
)

// A kernel is one piece of work at run time: an operator, with the fused
// operands that it really does take unevaluated.
type kernel struct {
	root *ir.Expr
	text string
}

// kernels lists the work of s, a statement of f, in the order in which it is done.
func (t *trace) kernels(f *ir.Func, s *ir.Stmt) []kernel {
	switch {
	case s.X == nil, s.Pos == f.Pos && slices.Contains(f.Params, s.Var):
		return nil
	case t.hoisted[s] && len(s.X.Args) == 0 && s.X.Type.IsScalar(): // the flag of a hoisted value
		return nil
	}
	d := &describer{trace: t, f: f, stmt: s}
	d.describe(s.X)
	if len(d.list) == 0 && s.Var != nil && !s.Var.Temp {
		d.add(s.X, plainAssignment(s))
	}
	if t.hoisted[s] {
		for k := range d.list {
			d.list[k].text += "; hoisted, so done once for the loop"
		}
	}
	return d.list
}

const plainNumbers = "plain Go numbers"

func plainAssignment(s *ir.Stmt) string {
	switch {
	case !s.Var.IsMatrix():
		return plainNumbers
	case s.X.Op == ir.Ref:
		return "moved, not copied"
	}
	return "a small matrix, written out"
}

type describer struct {
	*trace
	f    *ir.Func
	stmt *ir.Stmt
	list []kernel
}

func (d *describer) add(x *ir.Expr, text string) { d.list = append(d.list, kernel{x, text}) }

func (d *describer) describeAll(list []*ir.Expr) {
	for _, x := range list {
		d.describe(x)
	}
}

// describe lists the kernels that compute the whole value of x.
func (d *describer) describe(x *ir.Expr) {
	if text := d.phrase(x); text != "" {
		d.add(x, text)
	}
}

// phrase lists the kernels of the operands of x, and returns the words for its
// own, or "" if that is not worth any.
func (d *describer) phrase(x *ir.Expr) string {
	switch op := x.Op; {
	case onNumbers(x):
		d.describeAll(x.Args)
		return plainNumbers
	case op == ir.Product:
		return d.product(x)
	case x.IsMasked():
		return d.masked(x)
	case op.Entrywise():
		return d.loop(x)
	case (op == ir.Sum || op == ir.PlusReduce) && x.Args[0].Fused && x.Args[0].IsMasked():
		return d.maskedSum(x)
	case op == ir.Select, op == ir.Spread:
		return d.selection(x)
	case op == ir.Rows, op == ir.Cols, op == ir.Size:
		d.gather(x.Args[0], new(chain))
		return "reads only the shape"
	case op == ir.StoreWhere:
		d.describe(x.Args[1])
		return d.scan("masked write in place", x.Args[2])
	case op == ir.Witnesses:
		return d.scan("masked logical product that notes its first terms", x.Args...)
	case op.EqualShapes:
		return d.scan("comparison of all entries", x.Args...)
	case scans[op] != "":
		return d.scan(scans[op], x.Args...)
	}
	d.describeAll(x.Args)
	return d.simple(x)
}

// scans are the operators that take a chain of entry-wise ones into their own loop.
var scans = map[*ir.Op]string{
	ir.Sum:             "sum of all entries",
	ir.PlusReduce:      "sum of each row",
	ir.TimesReduce:     "product of each row",
	ir.RowArgmin:       "place of the least in each row",
	ir.RowArgmax:       "place of the greatest in each row",
	ir.TopK:            "choice of the greatest in each row",
	ir.Nnz:             "count of the non-zeros",
	ir.AnyNonZero:      "search for a non-zero",
	ir.RangeFromVector: "list of the non-zeros",
	ir.And:             "test of truth",
	ir.Or:              "test of truth",
}

// onNumbers reports whether the emitter writes x without a matrix.
func onNumbers(x *ir.Expr) bool {
	op := x.Op
	return (op.Entrywise() || op.EqualShapes || op == ir.And || op == ir.Or || op == ir.Nnz || op == ir.AnyNonZero) && ir.AllScalar(x.Args)
}

// simple words an operator whose operands are all computed before it.
func (d *describer) simple(x *ir.Expr) string {
	switch x.Op {
	case ir.Const, ir.Ref, ir.Table, ir.Matrix, ir.Text, ir.All, ir.Tuple, ir.Spent, ir.Scalar, ir.LeftOf, ir.RightOf, ir.Places, ir.FromSamples:
		return ""
	case ir.Assigned:
		return "check that " + x.Text + " has been assigned"
	case ir.Samples:
		return "loop over the stored entries, with the function compiled into it"
	case ir.Copy:
		return "copy that shares its storage until one side is written"
	case ir.Call:
		return d.call(x.Func)
	case ir.Zero, ir.Full:
		return "constant matrix, which takes no room until it is written"
	case ir.Transpose:
		return "transpose"
	case ir.Convolve:
		return "convolution"
	case ir.Power:
		return power(x.Args[1])
	case ir.Builtin("solve"):
		return "linear system: by substitution, iteration or factoring, as its matrix suits"
	case ir.Builtin("det"):
		return "product of the pivots of dense or sparse factors"
	case ir.Builtin("eigs"), ir.Builtin("svd"), ir.Builtin("eig"), ir.Builtin("qr"):
		if x.Part() != "" {
			return "dense decomposition, by gonum"
		}
		return "Lanczos's method: by products, or by solving with a shifted matrix where that pays"
	case ir.Concat:
		return concatenation(x)
	}
	if words, ok := walkWords[x.Op]; ok {
		return words
	}
	if x.Op.Stores {
		if len(x.Args) <= 4 && ir.AllScalar(x.Args[1:]) {
			return "single entry, written in place"
		}
		return "selection, written in place"
	}
	if t := x.Op.Checks(); t != "" {
		return "check that " + x.Text + " is " + t.Describe()
	}
	if f := x.Op.Builtin; f != nil {
		return "built-in " + f.Name
	}
	return "the runtime's " + x.Op.Name
}

func (d *describer) call(f *ir.Func) string {
	if f.InLibrary() {
		return "library call of " + f.Name
	}
	if copies := d.copies(f.Pos); len(copies) > 1 {
		return fmt.Sprintf("call of %s, copy %d", f.Name, slices.Index(copies, f)+1)
	}
	return "call of " + f.Name
}

func power(exponent *ir.Expr) string {
	if exponent.Op == ir.Const && exponent.Number.AsFloat() < 0 {
		return "inverse, which a product solves with and does not form"
	}
	return "matrix power, formed only if a use needs every entry"
}

func concatenation(x *ir.Expr) string {
	switch {
	case x.Args[0].Op == ir.Spent:
		return "appended in place"
	case ir.AllScalar(x.Args): // a size, most likely
		return ""
	}
	return "concatenation into a new matrix"
}

func (d *describer) selection(x *ir.Expr) string {
	from, indices := x.Args[0], x.Args[1:]
	text := "selection"
	switch {
	case len(indices) <= 2 && ir.AllScalar(indices):
		text = "single entry"
	case x.Op == ir.Spread && slices.ContainsFunc(indices[:2], func(i *ir.Expr) bool { return i.Op == ir.Zero || i.Op == ir.Full }):
		d.describeAll(x.Args)
		return "broadcast selection: the repeated row or column is not copied"
	case x.Op == ir.Spread:
		text = "selection, or a broadcast if it repeats one row or column"
	}
	switch {
	case from.Fused && from.Op == ir.Product:
		text += " of a " + d.product(from) + ", which computes only the selected entries"
	case from.Fused && from.Op == ir.Transpose:
		d.describeAll(from.Args)
		text += " with a folded transpose"
	case from.Fused && isLink(from):
		c := new(chain)
		d.gather(from, c)
		text += ", taken before " + c.String() + " if it is under half of the entries"
	default:
		d.describe(from)
	}
	d.describeAll(indices)
	return text
}
