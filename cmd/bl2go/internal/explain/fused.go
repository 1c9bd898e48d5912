package explain

import (
	"fmt"
	"slices"

	"github.com/blastoff-lang/bl2go/lower/ir"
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

func isMasked(x *ir.Expr) bool { return x.Op == ir.Masked || x.Op == ir.DotMasked }

// isLink reports whether x can share a loop with its neighbours. An operator of
// a declared semiring cannot, since only running it tells the kind of its result.
func isLink(x *ir.Expr) bool {
	return x.Op.Entrywise() && !isMasked(x) && (x.Ring == nil || x.Ring.Declared == nil)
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
		if x.Op == ir.Times && arg.Fused && arg.Op == ir.Product {
			d.add(arg, "whole "+d.product(arg)+": a mask needs a static, built-in semiring")
		} else {
			d.gather(arg, c)
		}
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
	folded := 0
	for _, factor := range x.Args {
		if factor.Fused && factor.Op == ir.Transpose {
			folded++
			factor = factor.Args[0]
		}
		d.describe(factor)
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
	return text + [...]string{"", " with a folded transpose", " with two folded transposes"}[folded]
}

func isOuter(product *ir.Expr) bool {
	return product.Args[0].Type.Cols == 1 && product.Args[1].Type.Rows == 1
}

// masked words a Masked or DotMasked. It returns the product too, unless the
// kernel is certain to ignore the mask.
func (d *describer) masked(x *ir.Expr) (text string, product *ir.Expr) {
	product, mask := x.Args[0], x.Args[1]
	if product.Op != ir.Product || !product.Fused {
		product, mask = mask, product
	}
	text = d.product(product)
	if reason := ignoresMask(x, product, mask); reason != "" {
		d.describe(mask)
		return "whole " + text + ", then its mask, because " + reason, nil
	}
	if mask.Fused && mask.Op == ir.Not {
		d.describeAll(mask.Args)
		return "masked " + text + "; the mask is a complement", product
	}
	d.describe(mask)
	return "masked " + text, product
}

// ignoresMask follows the cases in which the runtime's Product.keep gives up.
func ignoresMask(x, product, mask *ir.Expr) (reason string) {
	stretches := func(m, p int) bool { return m == 1 && p > 1 || p == 1 && m > 1 }
	switch {
	case product.Ring.Declared != nil:
		return "the semiring is a declared one"
	case stretches(mask.Type.Rows, product.Type.Rows) || stretches(mask.Type.Cols, product.Type.Cols):
		return "their shapes differ"
	case x.Ring.IsIntegral() && x.Ring.Name != "logical" && product.Type.Kind == ir.Float:
		return x.Ring.String() + " must check every float"
	}
	return ""
}

// maskedSum follows the runtime's Product.MaskedSum.
func (d *describer) maskedSum(sum *ir.Expr) string {
	x := sum.Args[0]
	text, product := d.masked(x)
	arithmetic := product != nil && sum.Ring == ir.Arithmetic && product.Ring == ir.Arithmetic && (x.Ring == nil || x.Ring == ir.Arithmetic)
	if arithmetic && !isVector(product.Type) && !isOuter(product) {
		return "counted " + text + ": nothing is stored if each operand is sparse with equal non-zeros"
	}
	d.add(x, text)
	return scans[ir.Sum]
}
