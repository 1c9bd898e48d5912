package prune

import (
	"go/ast"
	"go/token"
	"go/types"
	"iter"
	"slices"
	"strings"
)

// declarationsOf yields what can stay or go in a file, with the names that it declares.
func declarationsOf(f *ast.File) iter.Seq2[ast.Node, []string] {
	return func(yield func(ast.Node, []string) bool) {
		for _, decl := range f.Decls {
			switch decl := decl.(type) {
			case *ast.FuncDecl:
				name := decl.Name.Name
				if decl.Recv != nil {
					receiver, _, _ := strings.Cut(strings.TrimPrefix(types.ExprString(decl.Recv.List[0].Type), "*"), "[")
					name = receiver + "." + name
				}
				if !yield(decl, []string{name}) {
					return
				}
			case *ast.GenDecl:
				if decl.Tok == token.CONST || len(decl.Specs) == 1 && decl.Tok != token.IMPORT {
					if !yield(decl, namesIn(decl.Specs...)) {
						return
					}
					continue
				}
				for _, spec := range decl.Specs {
					if decl.Tok != token.IMPORT && !yield(spec, namesIn(spec)) {
						return
					}
				}
			}
		}
	}
}

func namesIn(specs ...ast.Spec) (names []string) {
	for _, spec := range specs {
		switch spec := spec.(type) {
		case *ast.TypeSpec:
			names = append(names, spec.Name.Name)
		case *ast.ValueSpec:
			for _, name := range spec.Names {
				names = append(names, name.Name)
			}
		}
	}
	return names
}

// Exported returns the exported declarations of a folder, methods among them.
func (t *Tree) Exported(folder string) (names []Name) {
	for name := range t.declared {
		isExported := !slices.ContainsFunc(strings.Split(name.Name, "."), func(part string) bool { return !token.IsExported(part) })
		if isExported && name.Folder == folder {
			names = append(names, name)
		}
	}
	return names
}

// Keep makes a root of a declaration, if there is one of that name.
func (t *Tree) Keep(name Name) {
	if t.reached[name] || t.declared[name] == nil {
		return
	}
	t.reached[name], t.queue = true, append(t.queue, name)
	if f := t.folders[name.Folder]; !f.isUsed {
		f.isUsed = true
		t.Keep(Name{name.Folder, "init"})
	}
	for _, method := range t.ofType[name] {
		if t.selected[method] {
			t.Keep(method)
		}
	}
}

// Select keeps the methods of that name, of all the types that are kept.
func (t *Tree) Select(method string) { t.selectIf(method, func(Name) bool { return true }) }

func (t *Tree) selectIf(method string, fits func(Name) bool) {
	for _, name := range t.methods[method] {
		if t.selected[name] || !fits(name) {
			continue
		}
		if t.selected[name] = true; t.reached[Name{name.Folder, strings.TrimSuffix(name.Name, "."+method)}] {
			t.Keep(name)
		}
	}
}

// mayImplement reports whether a method may be the one of an interface, whose signature is nil if it is not known.
func (t *Tree) mayImplement(method Name, wanted *types.Signature) bool {
	got := t.signatureOf(t.declared[method][0].Node.(*ast.FuncDecl).Name)
	cannotTell := wanted == nil || got == nil || got.RecvTypeParams().Len() > 0
	return cannotTell || types.Identical(wanted, got)
}

func (t *Tree) signatureOf(id *ast.Ident) *types.Signature {
	if f, ok := t.info.Defs[id].(*types.Func); ok {
		return f.Signature()
	}
	return nil
}

// spread follows what the roots refer to.
func (t *Tree) spread() {
	for len(t.queue) > 0 {
		name := t.queue[len(t.queue)-1]
		t.queue = t.queue[:len(t.queue)-1]
		for _, d := range t.declared[name] {
			t.follow(d.Node, d.file)
			if f, ok := d.Node.(*ast.FuncDecl); ok && f.Body == nil {
				t.keepAssembly(name)
			}
		}
	}
}

func (t *Tree) follow(root ast.Node, f *file) {
	var call *ast.CallExpr // the last
	ast.Inspect(root, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.InterfaceType: // whatever is assigned to one must have all its methods
			for _, field := range node.Methods.List {
				for _, method := range field.Names {
					t.selectIf(method.Name, func(name Name) bool { return t.mayImplement(name, t.signatureOf(method)) })
				}
			}
		case *ast.CallExpr:
			call = node
		case *ast.SelectorExpr:
			t.followSelector(node, f, call != nil && call.Fun == node && len(call.Args) == 0)
			t.follow(node.X, f)
			return false
		case *ast.Ident:
			if used := t.info.Uses[node]; used == nil || used.Pkg() != nil && used.Parent() == used.Pkg().Scope() {
				t.Keep(Name{f.folder, node.Name})
			}
		}
		return true
	})
}

func (t *Tree) followSelector(x *ast.SelectorExpr, f *file, hasNoArguments bool) {
	if qualifier, ok := t.qualifierOf(x); ok {
		if folder, isOurs := f.imports[qualifier]; isOurs {
			t.Keep(Name{folder, x.Sel.Name})
		}
		if t.info.Uses[x.X.(*ast.Ident)] != nil {
			return
		}
	}
	switch used := t.info.Uses[x.Sel].(type) {
	case *types.Var:
	case *types.Func:
		receiver := used.Signature().Recv().Type()
		if pointer, ok := receiver.(*types.Pointer); ok {
			receiver = pointer.Elem()
		}
		if named, ok := types.Unalias(receiver).(*types.Named); ok && !types.IsInterface(named) {
			folder, _ := t.folderOf(used.Pkg().Path())
			t.Keep(Name{folder, named.Obj().Name() + "." + used.Name()})
		} else {
			t.selectIf(x.Sel.Name, func(name Name) bool { return t.mayImplement(name, used.Signature()) })
		}
	default:
		t.selectIf(x.Sel.Name, func(name Name) bool {
			params := t.declared[name][0].Node.(*ast.FuncDecl).Type.Params
			return t.folders[f.folder].sees[name.Folder] && (!hasNoArguments || params.NumFields() <= 1)
		})
	}
}

// qualifierOf returns what stands before the dot, if that may name a package.
func (t *Tree) qualifierOf(x *ast.SelectorExpr) (name string, ok bool) {
	id, ok := x.X.(*ast.Ident)
	if !ok {
		return "", false
	}
	_, isPackage := t.info.Uses[id].(*types.PkgName)
	return id.Name, isPackage || t.info.Uses[id] == nil
}
