// Package assist answers an editor's questions about one file of source. The
// language server and the playground both speak for it.
//
// The text is usually in the middle of an edit, so nothing here needs it to be
// valid. A Document has three views of it:
//
//	tokens.go  the tokens, with their brackets matched as well as may be
//	names.go   what each name refers to, told from the tokens around it, since
//	           a statement with a syntax error has no tree
//	facts.go   semirings and types, from the compiler's own passes over a copy
//	           of the tree in which mend.go has replaced the faulty statements
//
// Places are given as editors count them: from 0, in UTF-16 units.
package assist

import (
	"fmt"
	"slices"
	"sync"

	"github.com/blastoff-lang/bl2go/frontend"
	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/source"
	"github.com/blastoff-lang/bl2go/lower"
)

// A Document is one version of a file, with all that it imports.
type Document struct {
	file    *source.File
	unsaved []*source.File
	program *ast.Program
	errors  source.Diagnostics
	tree    *ast.File

	// Each of these waits for the first question that needs it.
	diagnostics func() source.Diagnostics
	tokens      func() *tokens
	names       func() *names
	facts       func() *facts
}

// Open reads file, which may be one of the library's. An import finds the
// unsaved files in place of those on disk.
func Open(file *source.File, unsaved ...*source.File) *Document {
	d := &Document{file: file, unsaved: unsaved}
	d.program, d.errors = d.load()
	d.tree = treeOf(d.program, file)
	d.diagnostics = sync.OnceValue(d.diagnose)
	d.tokens = sync.OnceValue(func() *tokens { return tokenize(file) })
	d.names = sync.OnceValue(d.index)
	d.facts = sync.OnceValue(d.learn)
	return d
}

// load returns a new tree of the program each time.
func (d *Document) load() (*ast.Program, source.Diagnostics) {
	if d.file.Library { // it is part of every program
		return frontend.Salvage(nil, &source.File{})
	}
	return frontend.Salvage(d.unsaved, d.file)
}

func filesOf(p *ast.Program) []*ast.File { return slices.Concat(p.Files, p.Imported) }

func treeOf(p *ast.Program, file *source.File) *ast.File {
	files := filesOf(p)
	return files[slices.IndexFunc(files, func(f *ast.File) bool { return f.Source == file })]
}

// File returns the file that was opened.
func (d *Document) File() *source.File { return d.file }

// Imports reports whether the file has an import, so that another's edits may change it.
func (d *Document) Imports() bool {
	return slices.ContainsFunc(d.tree.Stmts, func(s ast.Stmt) bool {
		_, ok := s.(*ast.Import)
		return ok
	})
}

// A Problem is an error or a warning.
type Problem struct {
	Range   Range  `json:"range"`
	Message string `json:"message"`
	Warning bool   `json:"warning"`
	Fixes   []Fix  `json:"fixes,omitempty"`

	// Origin is the true place of a problem that lies in an imported file.
	Origin *Location `json:"-"`
}

// A Fix is an edit that mends a Problem.
type Fix struct {
	Title string `json:"title"`
	Edit
}

// An Edit replaces a Range with Text.
type Edit struct {
	Range Range  `json:"range"`
	Text  string `json:"text"`
}

// Problems returns what `bl2go check` finds. An imported file's errors are shown
// at an import, and its warnings are left for when it is open itself.
func (d *Document) Problems() (problems []Problem) {
	for _, found := range d.diagnostics() {
		if found.Pos.File == d.file || !found.Warning {
			problems = append(problems, d.Problem(found))
		}
	}
	return problems
}

func (d *Document) diagnose() source.Diagnostics {
	if len(d.errors) > 0 {
		return d.errors
	}
	var warnings source.Diagnostics
	options := lower.Options{Optimise: true, Library: d.program.OnlyDeclares(), Warn: func(found source.Diagnostics) { warnings = found }}
	if _, err := lower.Program(d.program, options); err != nil {
		return err.(source.Diagnostics)
	}
	return warnings
}

// Problem gives a diagnostic the extent of the token that it points at.
func (d *Document) Problem(found source.Diagnostic) Problem {
	p := Problem{Message: found.Message, Warning: found.Warning}
	if found.Pos.File != d.file {
		if found.Pos.File != nil {
			origin := locate(ast.Span{From: found.Pos, To: found.Pos})
			p.Message, p.Origin = found.Pos.String()+": "+p.Message, &origin
		}
		p.Range = d.importOf(found.Pos.File)
		return p
	}
	p.Range = rangeOf(spanAt(found.Pos))
	for _, fix := range found.Fixes {
		span := ast.Span{From: fix.From, To: fix.To}
		p.Fixes = append(p.Fixes, Fix{titleOf(span, fix.Text), Edit{rangeOf(span), fix.Text}})
	}
	return p
}

func titleOf(old ast.Span, text string) string {
	switch {
	case text == "":
		return "Remove it"
	case old.From == old.To:
		return fmt.Sprintf("Insert %s", text)
	}
	return fmt.Sprintf("Change to %s", text)
}

// importOf returns the import through which file joins the program, or the
// first import if that cannot be told.
func (d *Document) importOf(file *source.File) Range {
	seen := map[*ast.File]bool{d.tree: true}
	var leadsThere func(*ast.Import) bool
	leadsThere = func(imp *ast.Import) bool {
		if imp.File == nil || seen[imp.File] {
			return false
		}
		seen[imp.File] = true
		return imp.File.Source == file || slices.ContainsFunc(declared[*ast.Import](imp.File), leadsThere)
	}
	imports := declared[*ast.Import](d.tree)
	if len(imports) == 0 {
		return Range{}
	}
	return rangeOf(imports[max(slices.IndexFunc(imports, leadsThere), 0)].Path.Span)
}

// declared returns the top-level statements of one type.
func declared[S ast.Stmt](f *ast.File) (found []S) {
	for _, s := range f.Stmts {
		if s, ok := s.(S); ok {
			found = append(found, s)
		}
	}
	return found
}

// enclosing returns the innermost node of type N that holds the character at pos.
func enclosing[N ast.Node](f *ast.File, pos source.Pos) (innermost N) {
	for _, s := range f.Stmts {
		ast.Inspect(s, func(n ast.Node) bool {
			inside := holds(n.Extent(), pos)
			if n, ok := n.(N); ok && inside {
				innermost = n
			}
			return inside
		})
	}
	return innermost
}
