// Package prune cuts a tree of Go packages down to the declarations that some roots reach.
//
// It does in source what a linker does in object code, for all systems at once: a name
// that several files declare under different build constraints stays in all or in none.
// The standard library is not loaded. Where that leaves a method's receiver unknown,
// the call counts for every method of that name that it could be.
package prune

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"
)

// A Name is a declaration: its package's folder in the tree, and its name there. A method's is like "Type.Method".
type Name struct{ Folder, Name string }

// A Tree is parsed packages.
type Tree struct {
	importPath, rootName string
	texts                map[string][]byte
	positions            *token.FileSet
	folders              map[string]*folder
	info                 types.Info

	declared map[Name][]declaration
	methods  map[string][]Name // by the method's own name
	ofType   map[Name][]Name

	reached  map[Name]bool
	selected map[Name]bool // methods that are wanted if their type is
	queue    []Name
}

type folder struct {
	files   []*file
	checked *types.Package
	sees    map[string]bool // itself, and the folders that it imports by any way
	isUsed  bool
}

type file struct {
	*ast.File
	name, folder string
	imports      map[string]string // folders of the tree, by the name that the file knows them under
}

// A declaration is a function, one spec of a group, or all of a group of constants that count.
type declaration struct {
	ast.Node
	file *file
}

// calledByStandard are the methods that the standard library calls through its interfaces.
var calledByStandard = strings.Fields(`Error String Format Unwrap Is As Len Less Swap Push Pop Read ReadAt ReadByte ReadFrom Seek
	Write WriteString WriteTo Close Token ColorModel Bounds At Deadline Done Err Value`)

// Parse reads files, which are named by slash-separated paths below the import path of the package rootName.
func Parse(texts map[string][]byte, importPath, rootName string) (*Tree, error) {
	t := &Tree{
		importPath: importPath, rootName: rootName, texts: texts, positions: token.NewFileSet(), folders: make(map[string]*folder),
		info:     types.Info{Uses: make(map[*ast.Ident]types.Object), Defs: make(map[*ast.Ident]types.Object)},
		declared: make(map[Name][]declaration), methods: make(map[string][]Name), ofType: make(map[Name][]Name),
		reached: make(map[Name]bool), selected: make(map[Name]bool),
	}
	for _, name := range slices.Sorted(maps.Keys(texts)) {
		if path.Ext(name) != ".go" {
			continue
		}
		parsed, err := parser.ParseFile(t.positions, name, texts[name], parser.ParseComments|parser.SkipObjectResolution)
		if err != nil {
			return nil, err
		}
		f := &file{parsed, name, path.Dir(name), make(map[string]string)}
		if t.folders[f.folder] == nil {
			t.folders[f.folder] = new(folder)
		}
		t.folders[f.folder].files = append(t.folders[f.folder].files, f)
		t.add(f)
	}
	for name := range t.folders {
		t.Import(path.Join(importPath, name))
	}
	for _, name := range calledByStandard {
		t.Select(name)
	}
	return t, nil
}

func (t *Tree) add(f *file) {
	for _, spec := range f.Imports {
		if folder, ok := t.folderOf(pathOf(spec)); ok {
			f.imports[t.nameOf(spec)] = folder
		}
	}
	for node, names := range declarationsOf(f.File) {
		for _, name := range names {
			own := Name{f.folder, name}
			t.declared[own] = append(t.declared[own], declaration{node, f})
			if receiver, method, isMethod := strings.Cut(name, "."); isMethod {
				t.methods[method] = append(t.methods[method], own)
				t.ofType[Name{f.folder, receiver}] = append(t.ofType[Name{f.folder, receiver}], own)
			}
		}
	}
}

func pathOf(spec *ast.ImportSpec) string {
	imported, _ := strconv.Unquote(spec.Path.Value)
	return imported
}

func (t *Tree) nameOf(spec *ast.ImportSpec) string {
	if spec.Name != nil {
		return spec.Name.Name
	} else if pathOf(spec) == t.importPath {
		return t.rootName
	}
	return path.Base(strings.TrimSuffix(pathOf(spec), "/v2"))
}

func (t *Tree) folderOf(importPath string) (folder string, ok bool) {
	folder, ok = strings.CutPrefix(importPath+"/", t.importPath+"/")
	return path.Clean(folder), ok
}

// Import checks a package of the tree. It makes Tree a types.Importer, for which any other package is empty.
func (t *Tree) Import(importPath string) (*types.Package, error) {
	name, ok := t.folderOf(importPath)
	f := t.folders[name]
	if !ok || f == nil {
		empty := types.NewPackage(importPath, path.Base(strings.TrimSuffix(importPath, "/v2")))
		empty.MarkComplete()
		return empty, nil
	}
	if f.checked == nil {
		var files []*ast.File
		f.sees = map[string]bool{name: true}
		for _, file := range f.files {
			files = append(files, file.File)
			for _, imported := range file.imports {
				if t.Import(path.Join(t.importPath, imported)); t.folders[imported] != nil {
					maps.Copy(f.sees, t.folders[imported].sees)
				}
			}
		}
		f.checked, _ = (&types.Config{Importer: t, Error: func(error) {}}).Check(importPath, t.positions, files, &t.info)
	}
	return f.checked, nil
}
