package lower_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/blastoff-lang/bl2go/lower"
	"github.com/blastoff-lang/bl2go/lower/ir"
)

// Each case damages a correct program as a faulty pass might.
func TestTheVerifierFindsDamage(t *testing.T) {
	const program = `
		def bump(v) { while (argc()) v = v .+ 1; return v; }
		x = range(argc());
		for (i = 0; i < argc(); i++) printM(x .* i);
		y = bump(x);
		y[0] = 2;
		printM(x : y);`
	first := func(p *ir.Program, op *ir.Op) *ir.Expr {
		for x := range ir.Exprs(p.Main.Body) {
			if x.Op == op {
				return x
			}
		}
		t.Fatalf("no %s in\n%s", op.Name, p)
		return nil
	}
	spend := func(x *ir.Expr) { x.Args[0] = ir.New(ir.Spent, x.Pos, x.Args[0]) }
	for _, c := range []struct {
		want   string
		damage func(p *ir.Program)
	}{
		{"is marked float", func(p *ir.Program) { first(p, ir.DotTimes).Type.Kind = ir.Float }},
		{"is marked int 3x1", func(p *ir.Program) { first(p, ir.DotTimes).Type.Rows = 3 }},
		{"but is assigned", func(p *ir.Program) { p.Main.Body[0].X = ir.NewConst(ir.Number{IsFloat: true}) }},
		{"a float may be stored", func(p *ir.Program) { first(p, ir.Store).Args[1] = ir.NewConst(ir.Number{IsFloat: true}) }},
		{"but is given", func(p *ir.Program) { first(p, ir.Call).Args[0] = ir.NewConst(ir.Number{IsFloat: true}) }},
		{"x is read after", func(p *ir.Program) { spend(first(p, ir.DotTimes)) }},
		{"x is read after", func(p *ir.Program) { call := first(p, ir.Call); call.Args[0] = call.Args[0].Args[0] }},
		{"stands in two places", func(p *ir.Program) { x := first(p, ir.Concat); x.Args[1] = x.Args[0] }},
	} {
		p, err := lowered(t, program, lower.Options{Optimise: true})
		if err != nil {
			t.Fatal(err)
		}
		if c.damage(p); !strings.Contains(fmt.Sprint(p.Verify()), c.want) {
			t.Errorf("got %v, want %q, for\n%s", p.Verify(), c.want, p)
		}
	}
}
