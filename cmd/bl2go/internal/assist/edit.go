package assist

import (
	"fmt"
	"slices"
	"strings"

	"github.com/aymanbagabas/go-udiff"

	"github.com/blastoff-lang/bl2go/frontend/format"
	"github.com/blastoff-lang/bl2go/frontend/parse"
	"github.com/blastoff-lang/bl2go/frontend/scan"
	"github.com/blastoff-lang/bl2go/frontend/source"
)

// Format returns the edits that `bl2go fmt` would make. A file with a syntax error is left alone.
func (d *Document) Format() (edits []Edit) {
	tree, err := parse.File(d.file)
	if err != nil {
		return nil
	}
	// Edits of single lines leave the cursor and the marks in the others where they are.
	text, done, at := d.file.Text, 0, Position{}
	advance := func(offset int) Position {
		passed := text[done:offset]
		if last := strings.LastIndexByte(passed, '\n'); last >= 0 {
			at, passed = Position{Line: at.Line + uint32(strings.Count(passed, "\n"))}, passed[last+1:]
		}
		at.Character, done = at.Character+unitsIn(passed), offset
		return at
	}
	for _, e := range udiff.Lines(text, string(format.File(tree))) {
		edits = append(edits, Edit{Range{advance(e.Start), advance(e.End)}, e.New})
	}
	return edits
}

// Renamable returns an error that says why the target must keep its name, if it must.
func (t Target) Renamable() error {
	switch home := t.symbol.home.File; {
	case home == nil:
		return fmt.Errorf("%s is not declared in this program", t.Name)
	case home.Library:
		return fmt.Errorf("%s belongs to the library", t.Name)
	}
	return nil
}

// CheckRename returns an error unless the program means the same once each of
// the target's References is spelt name. It makes the edits and compares, so
// it needs no list of the ways in which names collide.
func (d *Document) CheckRename(t Target, name string) error {
	if err := t.Renamable(); err != nil {
		return err
	}
	scanner := scan.New(&source.File{Text: name})
	switch token := scanner.Next(); {
	case token.IsKeyword():
		return fmt.Errorf("%s is a reserved word", token.Raw)
	case token.Kind != scan.Name || token.Raw != name:
		return fmt.Errorf("%q is not a name, which has letters, digits and _, and starts with no digit", name)
	}

	var before, after []*source.File
	for _, f := range filesOf(d.program) {
		if !f.Source.Library {
			before, after = append(before, f.Source), append(after, d.renamed(f.Source, t, name))
		}
	}
	changed := Open(after[0], after...)
	clash := fmt.Errorf("the name %s is already in use there", name)
	forwards, backwards := map[symbol]symbol{}, map[symbol]symbol{}
	for k := range before {
		olds, news := d.names().in[before[k]], changed.names().in[after[k]]
		if len(olds) != len(news) {
			return clash
		}
		// Names that agreed must still agree, and those that did not must still differ.
		for i, o := range olds {
			was, is := o.symbol, news[i].symbol
			if forwards[was] != is && (forwards[was] != symbol{} || backwards[is] != symbol{}) {
				return clash
			}
			forwards[was], backwards[is] = is, was
		}
	}
	if len(changed.errors) > len(d.errors) {
		return fmt.Errorf("that would cause an error: %s", firstNew(d.errors, changed.errors).Message)
	}
	return nil
}

// firstNew returns the first of more errors at which they part from fewer.
func firstNew(fewer, more source.Diagnostics) source.Diagnostic {
	for k, e := range fewer {
		if e.Pos.Line != more[k].Pos.Line {
			return more[k]
		}
	}
	return more[len(fewer)]
}

// renamed returns a copy of file in which the target is spelt name.
func (d *Document) renamed(file *source.File, t Target, name string) *source.File {
	lines := strings.Split(file.Text, "\n")
	for _, o := range slices.Backward(d.names().in[file]) {
		if t.is(o.symbol) {
			line := []rune(lines[o.From.Line-1])
			lines[o.From.Line-1] = string(line[:o.From.Col-1]) + name + string(line[o.To.Col-1:])
		}
	}
	return &source.File{Name: file.Name, Text: strings.Join(lines, "\n")}
}
