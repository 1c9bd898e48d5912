package explain

import (
	"fmt"
	"slices"

	"github.com/blastoff-lang/bl2go/lower/ir"
	"github.com/blastoff-lang/bl2go/rtlib/rules"
)

// A chain is the entry-wise operators that run in one loop.
type chain struct {
	operators int
	spent     []string // the variables whose memory the loop may take over
}

func (c *chain) String() string { return count(c.operators, "entry-wise operator") }

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// isLink reports whether x can share a loop with its neighbours. An operator of
// a declared semiring cannot, since only running it tells the kind of its result.
func isLink(x *ir.Expr) bool {
	return x.Op.Entrywise() && !x.IsMasked() && (x.Ring == nil || x.Ring.Declared == nil)
}

func isVector(t ir.Type) bool { return t.Rows == 1 || t.Cols == 1 }

// gather adds an operand to c, and lists the kernels of what cannot join it.
func (d *describer) gather(x *ir.Expr, c *chain) {
	switch {
	case x.Op == ir.Spent:
		// A parameter shares the caller's storage until it has been assigned.
		if v := x.Args[0].Var; !v.Temp && (v == d.stmt.Var || !slices.Contains(d.f.Params, v)) {
			c.spent = append(c.spent, v.Name)
		}
	case x.Fused && x.Op == ir.Transpose && isVector(x.Type): // the same entries in the same order
		d.describeAll(x.Args)
	case x.Fused && isLink(x):
		d.link(x, c)
	default:
		d.describe(x)
	}
}

func (d *describer) link(x *ir.Expr, c *chain) {
	c.operators++
	for _, arg := range x.Args {
		d.gather(arg, c)
	}
}

func (d *describer) loop(x *ir.Expr) string {
	c := new(chain)
	d.link(x, c)
	text := "one entry-wise loop of " + count(c.operators, "operator")
	switch {
	case x == d.stmt.X && d.stmt.Var != nil && slices.Contains(c.spent, d.stmt.Var.Name):
		return text + ", in place"
	case len(c.spent) > 0:
		return text + ", which may reuse the memory of " + c.spent[0]
	}
	return text
}

// scan words an operator that reads its operands as they are computed.
func (d *describer) scan(text string, operands ...*ir.Expr) string {
	c := new(chain)
	for _, x := range operands {
		d.gather(x, c)
	}
	if c.operators > 0 {
		text += ", in one loop with " + c.String()
	}
	return text
}

// product words x. A factor that is a chain is computed first, but a transpose is not.
func (d *describer) product(x *ir.Expr) string {
	folded, order := 0, ""
	for _, factor := range x.Args {
		if factor.Fused && factor.Op == ir.Transpose {
			folded++
			factor = factor.Args[0]
		}
		if d.describe(factor); isFormula(factor) && x.Ring.Declared == nil {
			order = ", ordered at run time with the formulas in it"
		}
	}
	text := "product"
	switch {
	case x.Type.IsScalar():
		text = "dot product"
	case isOuter(x):
		text = "outer product"
	case isVector(x.Type):
		text = "matrix-vector product"
	}
	return text + [...]string{"", " with a folded transpose", " with two folded transposes"}[folded] + order
}

// isFormula reports whether x is a matrix that the runtime may leave unformed.
func isFormula(x *ir.Expr) bool {
	return !isVector(x.Type) && (x.Op == ir.Product || x.Op == ir.Power || x.Op.Entrywise())
}

func isOuter(product *ir.Expr) bool {
	return product.Args[0].Type.Cols == 1 && product.Args[1].Type.Rows == 1
}

// masked words a Masked or DotMasked.
func (d *describer) masked(x *ir.Expr) string {
	m, product, mask := masking(x)
	text := d.product(product)
	if reason := m.Obstacle(); reason != "" {
		d.describe(mask)
		return "whole " + text + ", then its mask, because " + reason
	}
	if mask.Fused && mask.Op == ir.Not {
		d.describeAll(mask.Args)
		return "masked " + text + "; the mask is a complement"
	}
	d.describe(mask)
	return "masked " + text
}

// masking puts x, a Masked or DotMasked, as the runtime's rules take it.
func masking(x *ir.Expr) (m rules.Masking, product, mask *ir.Expr) {
	if product, mask = x.Args[0], x.Args[1]; product.Op != ir.Product || !product.Fused {
		product, mask = mask, product
	}
	stretches := func(m, p int) bool { return m == 1 && p > 1 || p == 1 && m > 1 }
	return rules.Masking{
		Product: semiring(product.Ring), Mask: semiring(x.Ring), Floats: product.Type.Kind == ir.Float,
		Stretched: stretches(mask.Type.Rows, product.Type.Rows) || stretches(mask.Type.Cols, product.Type.Cols),
	}, product, mask
}

// semiring takes one that is chosen at run time for any that does not stand in a mask's way.
func semiring(r *ir.Ring) rules.Semiring {
	switch {
	case r == nil:
		return rules.Semiring{Name: ir.Arithmetic.Name}
	case r.Dynamic():
		return rules.Semiring{Declared: true, Total: [2]bool{true, true}}
	case r.Declared != nil:
		return rules.Semiring{Name: r.Name, Declared: true, Total: [2]bool{r.Declared.IsTotal(0), r.Declared.IsTotal(1)}}
	}
	return rules.Semiring{Name: r.Name}
}

// maskedSum words a Sum or a PlusReduce of a masked product.
func (d *describer) maskedSum(sum *ir.Expr) string {
	x := sum.Args[0]
	text := d.masked(x)
	if m, product, _ := masking(x); m.Counts(semiring(sum.Ring)) && !isVector(product.Type) && !isOuter(product) {
		return "counted " + text + ": nothing is stored if each operand is sparse with equal non-zeros"
	}
	d.add(x, text)
	return scans[sum.Op]
}
