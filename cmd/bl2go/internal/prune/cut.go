package prune

import (
	"bytes"
	"cmp"
	"go/ast"
	"go/format"
	"go/token"
	"path"
	"regexp"
	"slices"
)

// Files returns what the roots reach. A file that has none of that is left out.
func (t *Tree) Files() (map[string][]byte, error) {
	t.spread()
	kept := make(map[string][]byte)
	for name, text := range t.texts {
		isKept := t.folders[path.Dir(name)].isUsed // for what a package embeds
		if path.Ext(name) == ".s" {
			isKept = slices.ContainsFunc(symbolsOf(name, text), func(n Name) bool { return t.reached[n] })
		}
		if isKept && path.Ext(name) != ".go" {
			kept[name] = text
		}
	}
	for _, folder := range t.folders {
		for _, f := range folder.files {
			text, isEmpty := t.cut(f)
			if isEmpty && (f.Doc == nil || !folder.isUsed) {
				continue
			}
			var err error
			if kept[f.name], err = format.Source(emptyGroup.ReplaceAll(text, nil)); err != nil {
				return nil, err
			}
		}
	}
	return kept, nil
}

var (
	emptyGroup = regexp.MustCompile(`(?m)(^//.*\n)*^(import|var|type) \(\s*\)`)
	symbol     = regexp.MustCompile(`(?m)^TEXT ·(\w+)`)
)

func symbolsOf(file string, text []byte) (names []Name) {
	for _, match := range symbol.FindAllSubmatch(text, -1) {
		names = append(names, Name{path.Dir(file), string(match[1])})
	}
	return names
}

// keepAssembly keeps the declarations of all that is in a file of assembly with a function, as go vet wants them.
func (t *Tree) keepAssembly(function Name) {
	for name, text := range t.texts {
		if path.Ext(name) != ".s" || !bytes.Contains(text, []byte("·"+function.Name+"(")) {
			continue
		}
		for _, other := range symbolsOf(name, text) {
			t.Keep(other)
		}
	}
}

// cut returns a file without the declarations that are not reached, and the imports that only those use.
func (t *Tree) cut(f *file) (text []byte, isEmpty bool) {
	var gone []ast.Node
	qualifiers := make(map[string]bool)
	isEmpty = true
	for node, names := range declarationsOf(f.File) {
		if !slices.ContainsFunc(names, func(name string) bool { return t.reached[Name{f.folder, name}] }) {
			gone = append(gone, node)
			continue
		}
		isEmpty = false
		for inner := range ast.Preorder(node) {
			if x, ok := inner.(*ast.SelectorExpr); ok {
				if name, ok := t.qualifierOf(x); ok {
					qualifiers[name] = true
				}
			}
		}
	}
	for _, decl := range f.Decls {
		group, ok := decl.(*ast.GenDecl)
		for k := 0; ok && group.Tok == token.IMPORT && k < len(group.Specs); k++ {
			if name := t.nameOf(group.Specs[k].(*ast.ImportSpec)); qualifiers[name] || name == "_" {
				continue
			} else if group.Lparen.IsValid() {
				gone = append(gone, group.Specs[k])
			} else {
				gone = append(gone, group)
			}
		}
	}
	slices.SortFunc(gone, func(a, b ast.Node) int { return cmp.Compare(a.Pos(), b.Pos()) })
	whole, from := t.texts[f.name], 0
	for _, node := range gone {
		start, end := t.linesOf(node, whole)
		text, from = append(text, whole[from:max(from, start)]...), end
	}
	return append(text, whole[from:]...), isEmpty
}

// linesOf returns the offsets of the whole lines that a node stands on, with the comment above.
func (t *Tree) linesOf(node ast.Node, text []byte) (start, end int) {
	lineStart := func(offset int) int { return bytes.LastIndexByte(text[:offset], '\n') + 1 }
	start, end = lineStart(t.positions.Position(node.Pos()).Offset), t.positions.Position(node.End()).Offset
	for start > 0 && bytes.HasPrefix(bytes.TrimLeft(text[lineStart(start-1):], "\t"), []byte("//")) {
		start = lineStart(start - 1)
	}
	return start, end + bytes.IndexByte(text[end:], '\n') + 1
}
