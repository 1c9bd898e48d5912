package progen_test

import (
	"errors"
	"flag"
	"fmt"
	"strings"
	"testing"

	"github.com/blastoff-lang/bl2go/frontend"
	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/builtin"
	"github.com/blastoff-lang/bl2go/frontend/source"
	"github.com/blastoff-lang/bl2go/internal/oracle"
	"github.com/blastoff-lang/bl2go/internal/progen"
)

var seeds = flag.Uint64("seeds", 300, "how many programs to generate")

func load(t *testing.T, seed uint64) (text string, p *ast.Program) {
	t.Helper()
	text = progen.Program(seed)
	p, err := frontend.Load(&source.File{Name: fmt.Sprintf("seed%d.bl", seed), Text: text})
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return text, p
}

func TestSeedDecidesProgram(t *testing.T) {
	seen := map[string]bool{}
	for seed := range *seeds {
		text := progen.Program(seed)
		if text != progen.Program(seed) {
			t.Fatalf("seed %d gives two programs", seed)
		}
		if seen[text] {
			t.Fatalf("seed %d repeats an earlier program", seed)
		}
		seen[text] = true
	}
}

// A program fails if and only if it was meant to, and then on the line meant.
func TestProgramsRun(t *testing.T) {
	var failed uint64
	for seed := range *seeds {
		text, p := load(t, seed)
		before, _, doomed := strings.Cut(text, `print("not reached\n");`)
		stdout, err := oracle.Run(p, oracle.Input{MaxSteps: 5_000_000})
		located, _ := errors.AsType[*oracle.Error](err)
		switch {
		case stdout == "":
			t.Errorf("seed %d prints nothing (%v)\n%s", seed, err, text)
		case doomed && err == nil:
			t.Errorf("seed %d survives its fault\n%s", seed, text)
		case err != nil && (!doomed || int(located.Pos.Line) != strings.Count(before, "\n")):
			t.Errorf("%v\n%s", err, text)
		case err != nil:
			failed++
		}
	}
	if failed < *seeds/20 || failed > *seeds/5 {
		t.Errorf("%d of %d programs fail, want about a tenth", failed, *seeds)
	}
}

func TestProgramsCoverTheLanguage(t *testing.T) {
	used := map[string]bool{}
	for seed := range *seeds {
		_, p := load(t, seed)
		for _, s := range p.Files[0].Stmts {
			ast.Inspect(s, func(n ast.Node) bool {
				used[feature(n)] = true
				return true
			})
		}
	}

	want := strings.Fields(`
		+ @ * ~ ^ - / : && || == != < <= > >= .+ .- .* ./ .^ .== .!= .< .<= .> .>= ! +% *% ^T
		x= x+= x-= x*= x/= x@= x~= x^= x:= x++ x--
		x[]= x[]+= x[]-= x[]*= x[]/= x[]@= x[]~= x[]^= x[]:= x[]++ x[]--
		select1 select2 select3 select4 #_ #ordinary #shortest #widest #relations
		If While For ForIn Break Continue Return Lambda Graph Text Unpack Tuple All named default typed`)
	want = append(want, string(ast.Neg), string(ast.Size))
	for _, name := range builtin.Semirings {
		want = append(want, "#"+name)
	}
	for _, f := range builtin.Funcs {
		if !f.DoesIO && f.Name != "arg" {
			want = append(want, f.Name)
		}
	}
	for _, name := range want {
		if !used[name] {
			t.Errorf("no program uses %s", name)
		}
	}
}

func feature(n ast.Node) string {
	target := func(x ast.Expr) string {
		if _, ok := x.(*ast.Select); ok {
			return "x[]"
		}
		return "x"
	}
	switch n := n.(type) {
	case *ast.Unary:
		return string(n.Op)
	case *ast.Binary:
		return string(n.Op)
	case *ast.Assign:
		return target(n.Target) + string(n.Op) + "="
	case *ast.IncDec:
		return target(n.Target) + string(n.Op+n.Op)
	case *ast.Select:
		return fmt.Sprint("select", len(n.Args))
	case *ast.UseSemiring:
		return "#" + n.Name.Name
	case *ast.Call:
		if n.Names != nil {
			return "named"
		}
	case *ast.Func:
		if len(n.Defaults) > 0 {
			return "default"
		} else if len(n.Types) > 0 && n.Results != nil {
			return "typed"
		}
	case *ast.FuncName:
		return n.Name
	}
	return strings.TrimPrefix(fmt.Sprintf("%T", n), "*ast.")
}
