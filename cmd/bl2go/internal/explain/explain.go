// Package explain tells, line by line, what the compiler makes of a program.
//
// It has no rules of its own about optimisation. It lowers the program as a
// build does and watches the passes go by (trace.go), so it knows what was
// inlined, merged, hoisted or removed. What is left it puts into words
// (kernel.go), following what package rt does with each operator and its fused
// operands. The report has a section for each copy of each function, and one
// for the top level.
package explain

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/source"
	"github.com/blastoff-lang/bl2go/lower/ir"
)

// Write explains a checked program or, if library is set, the package that
// exports its functions. An error in the program is a source.Diagnostics.
func Write(w io.Writer, tree *ast.Program, library bool) error {
	sections, err := sectionsOf(tree, library)
	if err != nil {
		return err
	}
	var parts []string
	for _, s := range sections {
		parts = append(parts, s.String())
	}
	_, err = io.WriteString(w, strings.Join(parts, "\n"))
	return err
}

// Code returns what Write says of the code of the line that pos is on, in every
// copy of its function. It returns nothing if the program has an error.
func Code(tree *ast.Program, library bool, pos source.Pos) (said []string) {
	sections, _ := sectionsOf(tree, library)
	for _, s := range sections {
		if n := s.lines[lineOf(pos)]; n != nil {
			earlier := said
			said = append(said, slices.DeleteFunc(n[codeRow], func(text string) bool { return slices.Contains(earlier, text) })...)
		}
	}
	return said
}

func sectionsOf(tree *ast.Program, library bool) (sections []*section, err error) {
	t, err := traced(tree, library)
	if err != nil {
		return nil, err
	}
	for _, file := range slices.Concat(tree.Imported, tree.Files) {
		for _, s := range file.Stmts {
			if decl, ok := s.(*ast.Func); ok && !file.Source.Library {
				sections = append(sections, t.function(decl, slices.Contains(tree.Files, file))...)
			}
		}
	}
	if main := t.program.Main; main != nil {
		top := &section{title: "top level", home: main.Pos.File}
		t.body(top, main)
		for _, file := range tree.Files {
			for _, s := range file.Stmts {
				if _, isFunc := s.(*ast.Func); !isFunc {
					top.staticSelections(s)
				}
			}
		}
		if len(top.lines) > 0 {
			sections = append(sections, top)
		}
	}
	return sections, nil
}

// function returns a section for each copy of decl, and one if it is inlined.
// One that is never called is mentioned only if it is in a named file.
func (t *trace) function(decl *ast.Func, named bool) (sections []*section) {
	name, home := decl.Name.Name, decl.From.File
	copies := t.copies(decl.Name.From)
	for k, f := range copies {
		s := &section{title: signature(f), home: home}
		if len(copies) > 1 {
			s.title += fmt.Sprintf(", copy %d of %d", k+1, len(copies))
		}
		t.body(s, f)
		s.staticSelections(decl)
		sections = append(sections, s)
	}
	if s := t.inlinedBody(decl); s != nil {
		sections = append(sections, s)
	}
	if len(sections) == 0 && named {
		sections = append(sections, &section{title: name + " is never called, so it has no code", home: home})
	}
	return sections
}

func signature(f *ir.Func) string {
	var params []string
	for _, p := range f.Params {
		params = append(params, p.Name+": "+p.Type.String())
	}
	text := f.Name + "(" + strings.Join(params, ", ") + ")"
	if !isNothing(f.Result) || len(f.Later) > 0 {
		text += " -> " + typeList(append([]ir.Type{f.Result}, f.Later...))
	}
	return text
}

func typeList(types []ir.Type) string {
	names := make([]string, len(types))
	for k, t := range types {
		names[k] = t.String()
	}
	return strings.Join(names, ", ")
}

func isNothing(t ir.Type) bool { return t.Rows == 0 && t.Cols == 0 }

const neverRuns = "removed: it can never run"

// body explains the statements that f had once its types were known.
func (t *trace) body(out *section, f *ir.Func) {
	for _, s := range t.typed[f] {
		if t.unreachable[s] {
			if s.X != nil && !isEmptyReturn(s) {
				out.add(s.Pos, codeRow, neverRuns)
			}
			continue
		}
		out.add(s.Pos, typeRow, typeNote(s))
		for _, c := range t.inlined[s.Pos] {
			out.add(s.Pos, codeRow, c.name+" is inlined")
		}
		if fate := t.fate(f, s, out); fate != "" {
			for x := range s.X.All() {
				out.add(s.Pos, semiringRow, out.ringNote(f, x.Ring))
			}
			out.add(s.Pos, codeRow, fate)
		}
	}
	var round []source.Pos // the statements of the one that has begun
	for s := range ir.Stmts(f.Body) {
		switch {
		case s.X != nil && s.X.Op == ir.BeginRound:
			round = []source.Pos{s.Pos}
			continue
		case s.X != nil && s.X.Op == ir.EndRound:
			out.add(s.Pos, codeRow, "a round of "+out.places(round)+", if its product is a vector")
			round = nil
			continue
		case round != nil:
			round = append(round, s.Pos)
		}
		if s.Kind == ir.SetRing {
			out.add(s.Pos, codeRow, "selects the semiring at run time")
		}
		for x := range s.X.All() {
			out.add(s.Pos, semiringRow, out.ringNote(f, x.Ring))
		}
		for _, k := range t.kernels(f, s) {
			out.addKernel(s, k)
		}
		if s.Remark != "" {
			out.add(s.Pos, codeRow, "no round, since "+s.Remark)
		}
	}
}

func isEmptyReturn(s *ir.Stmt) bool {
	return s.Kind == ir.Return && s.X.Op == ir.Table && isNothing(s.X.Type)
}

// typeNote gives the type of what s assigns, changes or returns.
func typeNote(s *ir.Stmt) string {
	if s.Kind == ir.Return && (!isNothing(s.X.Type) || s.X.Op == ir.Tuple) {
		return typeList(s.X.Types())
	}
	vars := s.Defines()
	if s.X != nil && s.X.Op.Stores {
		vars = append(vars, s.X.Changed()...)
	}
	var notes []string
	for _, v := range vars {
		if !v.Temp {
			notes = append(notes, v.Name+": "+v.Type.String())
		}
	}
	return strings.Join(notes, ", ")
}

// fate says what became of a statement that has no code of its own, or returns "".
func (t *trace) fate(f *ir.Func, s *ir.Stmt, out *section) string {
	switch {
	case s.X == nil, t.survives(f, s), s.Var != nil && s.Var.Temp:
		return ""
	case isDecided(s):
		return "decided at compile time"
	case isEmptyReturn(s):
		return ""
	case s.Kind == ir.Return, s.X.HasEffect() && !t.now.does[place{f, s.Pos}]:
		return neverRuns // nothing else takes these away
	}
	hosts := out.places(t.hosts(f, s))
	switch {
	case hosts == "" && t.now.does[place{f, s.Pos}]:
		return "its value is unused; only what could fail or has an effect is kept"
	case hosts == "":
		return "removed as unused"
	case s.X.Op == ir.Const:
		return fmt.Sprintf("the constant %v, merged into %s", s.X.Number, hosts)
	}
	return "merged into " + hosts
}

// inlinedBody explains the lines of decl by the code that they became in its
// callers, or returns nil if it is not inlined.
func (t *trace) inlinedBody(decl *ast.Func) *section {
	sites, exported := t.inlinedAt(decl.Name.From)
	if len(sites) == 0 && !exported {
		return nil
	}
	out := &section{home: decl.From.File}
	where := out.places(sites)
	if exported {
		where = strings.TrimSuffix("its exported Go function and "+where, " and ")
	}
	out.title = decl.Name.Name + ", inlined into " + where
	for _, f := range t.program.Funcs {
		if slices.Contains(t.copies(decl.Name.From), f) {
			continue
		}
		for s := range ir.Stmts(f.Body) {
			t.inlinedStmt(out, decl.Body.Span, f, s)
		}
	}
	return out
}

// inlinedStmt explains the parts of s, a statement of f, that come from body.
func (t *trace) inlinedStmt(out *section, body ast.Span, f *ir.Func, s *ir.Stmt) {
	within := func(pos source.Pos) bool {
		return pos.File == body.From.File && body.From.Before(pos) && pos.Before(body.To)
	}
	kernels := t.kernels(f, s)
	for _, k := range kernels {
		if within(k.root.Pos) {
			out.add(k.root.Pos, typeRow, k.root.Type.String())
			out.add(k.root.Pos, codeRow, k.text)
		}
	}
	for x := range s.X.All() {
		if !within(x.Pos) {
			continue
		}
		out.add(x.Pos, semiringRow, out.ringNote(f, x.Ring))
		if x.Fused && !slices.ContainsFunc(kernels, func(k kernel) bool { return lineOf(k.root.Pos) == lineOf(x.Pos) }) {
			out.add(x.Pos, codeRow, "merged into "+out.places([]source.Pos{consumer(s.X, x).Pos}))
		}
	}
}

// consumer returns the operator, at or below root, that computes its fused operand x.
func consumer(root, x *ir.Expr) *ir.Expr {
	for parent := range root.All() { // operands come first, so x climbs
		if x.Fused && slices.Contains(parent.Args, x) {
			x = parent
		}
	}
	return x
}
