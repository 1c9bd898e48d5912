package released

import (
	"fmt"
	"go/ast"
	"go/format"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"maps"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/tools/txtar"
)

// An API is kept as Go declarations with no bodies, a file for each package,
// because Go's own export data is not readable for more than a few versions.

func isInternal(path string) bool { return strings.Contains(path, "/internal/") }

// outline returns what packages export. An internal type that they mention is
// declared too, as an empty struct.
func outline(importable []*types.Package) *txtar.Archive {
	archive, hidden := new(txtar.Archive), map[string]map[string]bool{}
	for _, p := range importable {
		imports := map[string]string{}
		o := outliner{qualifier: func(other *types.Package) string {
			if other == p {
				return ""
			}
			imports[other.Path()] = other.Name()
			return other.Name()
		}}
		for _, name := range p.Scope().Names() {
			if token.IsExported(name) {
				o.declare(p.Scope().Lookup(name))
			}
		}
		text := "package " + p.Name() + "\n"
		for _, path := range slices.Sorted(maps.Keys(imports)) {
			text += fmt.Sprintf("import %q\n", path)
			if isInternal(path) {
				if hidden[path] == nil {
					hidden[path] = map[string]bool{}
				}
				for _, use := range regexp.MustCompile(`\b`+imports[path]+`\.(\w+)`).FindAllStringSubmatch(o.String(), -1) {
					hidden[path]["type "+use[1]+" struct{}\n"] = true
				}
			}
		}
		archive.Files = append(archive.Files, txtar.File{Name: p.Path(), Data: must(format.Source([]byte(text + o.String())))})
	}
	for _, path := range slices.Sorted(maps.Keys(hidden)) {
		text := "package " + path[strings.LastIndexByte(path, '/')+1:] + "\n" + strings.Join(slices.Sorted(maps.Keys(hidden[path])), "")
		archive.Files = append(archive.Files, txtar.File{Name: path, Data: []byte(text)})
	}
	return archive
}

type outliner struct {
	strings.Builder
	qualifier types.Qualifier
}

func (o *outliner) spell(t types.Type) string { return types.TypeString(t, o.qualifier) }

func (o *outliner) declare(object types.Object) {
	switch object := object.(type) {
	case *types.Const:
		t := o.spell(object.Type())
		if strings.HasPrefix(t, "untyped ") {
			t = ""
		}
		fmt.Fprintf(o, "const %s %s = %s\n", object.Name(), t, object.Val().ExactString())
	case *types.Func:
		fmt.Fprintln(o, types.ObjectString(object, o.qualifier), "{}")
	case *types.Var:
		fmt.Fprintln(o, types.ObjectString(object, o.qualifier))
	case *types.TypeName:
		if named, ok := object.Type().(*types.Named); ok {
			o.declareType(named)
		} else {
			fmt.Fprintf(o, "type %s = %s\n", object.Name(), o.spell(types.Unalias(object.Type())))
		}
	}
}

func (o *outliner) declareType(named *types.Named) {
	underlying := named.Underlying()
	if s, ok := underlying.(*types.Struct); ok {
		underlying = exportedPart(s)
	}
	fmt.Fprintf(o, "type %s %s\n", o.spell(named), o.spell(underlying))
	for method := range named.Methods() {
		// An unexported method matters if it is what satisfies an interface, and then it is bare.
		if s := method.Signature(); method.Exported() || s.Params().Len()+s.Results().Len() == 0 {
			fmt.Fprintf(o, "func (%s) %s%s {}\n", o.spell(s.Recv().Type()), method.Name(), strings.TrimPrefix(o.spell(s), "func"))
		}
	}
}

// exportedPart returns s with one blank field for all that it hides, which keeps it as comparable as it was.
func exportedPart(s *types.Struct) *types.Struct {
	fields := slices.DeleteFunc(slices.Collect(s.Fields()), func(f *types.Var) bool { return !f.Exported() })
	if len(fields) < s.NumFields() {
		var blank types.Type = types.Typ[types.Int]
		if !types.Comparable(s) {
			blank = types.NewSlice(blank)
		}
		fields = append(fields, types.NewField(token.NoPos, nil, "_", blank, false))
	}
	return types.NewStruct(fields, nil)
}

// An outlined is an importer of the packages in an outline, and of the standard library.
type outlined struct {
	archive  *txtar.Archive
	fset     *token.FileSet
	checked  map[string]*types.Package
	standard types.Importer
}

// openExportData asks the go command, since a test built with -trimpath does not know its GOROOT.
func openExportData(path string) (io.ReadCloser, error) {
	file, err := exec.Command("go", "list", "-export", "-f", "{{.Export}}", path).Output()
	if err != nil {
		return nil, err
	}
	return os.Open(strings.TrimSpace(string(file)))
}

// checkOutline returns the importable packages of an outline.
func checkOutline(archive *txtar.Archive) (importable []*types.Package) {
	fset := token.NewFileSet()
	o := &outlined{archive, fset, map[string]*types.Package{}, importer.ForCompiler(fset, "gc", openExportData)}
	for _, file := range archive.Files {
		if !isInternal(file.Name) {
			importable = append(importable, must(o.Import(file.Name)))
		}
	}
	return importable
}

func (o *outlined) Import(path string) (*types.Package, error) {
	k := slices.IndexFunc(o.archive.Files, func(f txtar.File) bool { return f.Name == path })
	if k < 0 {
		return o.standard.Import(path)
	}
	if o.checked[path] == nil {
		file := must(parser.ParseFile(o.fset, path, o.archive.Files[k].Data, 0))
		o.checked[path] = must((&types.Config{Importer: o, IgnoreFuncBodies: true}).Check(path, o.fset, []*ast.File{file}, nil))
	}
	return o.checked[path], nil
}
