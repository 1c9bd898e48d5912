package main

import (
	"bufio"
	"errors"
	"flag"
	"fmt"
	"go/token"
	"os"
	"path/filepath"

	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/bundle"
	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/gomod"
	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/output"
	"github.com/blastoff-lang/bl2go/emit"
	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/parse"
	"github.com/blastoff-lang/bl2go/lower/ir"
)

// A generator is the default command, which writes Go or an earlier stage.
type generator struct {
	parsed, checked, lowered, compiled bool // the stage to print
	how                                *lowering
	pkg, out, runtimeDir               string
	formats                            bundle.Formats
	stale, lines                       bool
	gpu                                *bool

	home  *gomod.Module // that the copy of the runtime is in
	parts bundle.Parts  // of that copy
}

func setupGenerate(flags *flag.FlagSet) action {
	g := &generator{how: loweringFlags(flags), gpu: gpuFlag(flags)}
	flags.BoolVar(&g.parsed, "a", false, "print the syntax tree")
	flags.BoolVar(&g.checked, "s", false, "print the checked syntax tree")
	flags.BoolVar(&g.lowered, "l", false, "print the lowered form")
	flags.BoolVar(&g.compiled, "c", false, "compile to Go, which is the default")
	flags.StringVar(&g.pkg, "pkg", os.Getenv("GOPACKAGE"), "make a package with this `name` of the functions (default $GOPACKAGE)")
	flags.StringVar(&g.out, "o", "", "write the Go to this `file` instead of standard output")
	flags.StringVar(&g.runtimeDir, "runtime", "", "copy the runtime to this `folder` of your module, and import it from there")
	flags.Var(&g.formats, "formats", "with -runtime, copy only the file formats in this `list`, such as mtx,csv, none or all")
	flags.BoolVar(&g.stale, "stale", false, "write nothing, but fail if what -o and -runtime name is out of date")
	flags.BoolVar(&g.lines, "lines", false, "add //line directives, so that debuggers and profiles show the .bl source")
	return g.run
}

func (g *generator) run(paths []string) error {
	if g.out == "-" {
		g.out = ""
	}
	if err := g.validate(paths); err != nil {
		return err
	}
	if g.parsed {
		return printParsed(paths)
	}
	tree, err := load(paths)
	if err != nil {
		return err
	}
	if g.checked {
		return printTrees(tree.Files)
	}
	// Package main may be a program, or functions for a main that is written in Go.
	library := g.pkg != "" && (g.pkg != "main" || tree.OnlyDeclares())
	p, err := g.how.lower(tree, library)
	if err != nil {
		return err
	}
	if g.lowered {
		_, err := fmt.Print(p)
		return err
	}
	return g.write(p)
}

func (g *generator) validate(paths []string) error {
	stages := 0
	for _, chosen := range []bool{g.parsed, g.checked, g.lowered, g.compiled} {
		if chosen {
			stages++
		}
	}
	switch {
	case stages > 1:
		return usagef("choose one of -a, -s, -l and -c")
	case stages == 1 && !g.compiled && g.out+g.runtimeDir != "":
		return usagef("-a, -s and -l print to standard output, and take neither -o nor -runtime")
	case g.stale && g.out == "":
		return usagef("-stale needs -o, to know which file to compare")
	case g.formats != nil && g.runtimeDir == "":
		return usagef("-formats needs -runtime, since it says what to copy")
	case g.pkg != "" && (!token.IsIdentifier(g.pkg) || g.pkg == "_"):
		return usagef("%q is not a valid name for a Go package", g.pkg)
	case len(paths) > 0:
		return refuseCommand(paths[0])
	}
	return nil
}

func printParsed(paths []string) error {
	files, err := readSources(paths)
	if err != nil {
		return err
	}
	trees := make([]*ast.File, len(files))
	for i, f := range files {
		if trees[i], err = parse.File(f); err != nil {
			return err
		}
	}
	return printTrees(trees)
}

func printTrees(trees []*ast.File) error {
	w := bufio.NewWriter(os.Stdout)
	for _, tree := range trees {
		ast.Dump(w, tree)
	}
	return w.Flush()
}

// write puts the Go for p, and the runtime, where the flags say.
func (g *generator) write(p *ir.Program) (err error) {
	options := emit.Options{Package: g.pkg, Dir: sourceDir(p), GPU: *g.gpu, Lines: g.lines}
	if g.out != "" {
		options.Dir = filepath.Dir(g.out)
	}
	if g.runtimeDir != "" {
		if options.Runtime, err = g.findRuntime(); err != nil {
			return fmt.Errorf("-runtime %s: %w", g.runtimeDir, err)
		}
	}
	code, err := emit.File(p, options)
	if err != nil {
		return err
	}
	var plan output.Plan
	if g.runtimeDir != "" {
		if err := g.planRuntime(&plan, p, code, options.Runtime); err != nil {
			return fmt.Errorf("-runtime %s: %w", g.runtimeDir, err)
		}
	}
	if g.out != "" {
		if err := plan.File(g.out, emit.Header, code); err != nil {
			return err
		}
	}
	if g.stale {
		stale := plan.Stale()
		if g.home != nil && len(g.home.Lacks(g.parts)) > 0 {
			stale = append(stale, filepath.Join(g.home.Dir, "go.mod"))
		}
		return refuseStale(stale)
	}
	if err := plan.Apply(); err != nil {
		return err
	}
	if err := g.home.Require(g.parts, false); err != nil {
		return err
	}
	if g.out == "" {
		if _, err := os.Stdout.Write(code); err != nil {
			return err
		}
	}
	if g.runtimeDir == "" {
		hintAtInit(filepath.Dir(g.out))
	}
	return nil
}

// findRuntime returns the import path that the copy of the runtime is to have.
func (g *generator) findRuntime() (string, error) {
	m, err := gomod.Find(g.runtimeDir)
	switch {
	case errors.Is(err, gomod.ErrNoModule):
		return "", errors.New("the folder is not in a Go module, so it has no import path; run go mod init first")
	case err != nil:
		return "", err
	case m.TooOld():
		return "", fmt.Errorf("the runtime needs a module of Go %s or later; run go mod edit -go=%[1]s", bundle.GoVersion)
	}
	importPath, err := m.ImportPath(g.runtimeDir)
	if err != nil {
		return "", err
	}
	if own, _ := m.ImportPath(filepath.Dir(g.out)); g.out != "" && own == importPath {
		return "", errors.New("the runtime is a package, and needs a folder apart from the generated code")
	}
	g.home = m
	return importPath, nil
}

// planRuntime adds to plan as much of the runtime as p's code and the rest of the module need.
func (g *generator) planRuntime(plan *output.Plan, p *ir.Program, code []byte, importPath string) error {
	earlier, err := bundle.CopyIn(g.runtimeDir)
	if err != nil {
		return err
	}
	g.parts = append(emit.Parts(p, *g.gpu), g.home.Parts(importPath, g.out)...)
	need := bundle.Need{Code: code, Earlier: earlier, Parts: g.parts, Formats: g.formats, Files: usesFiles(p) || g.home.MayUseFiles(importPath)}
	packages, err := bundle.PackagesFor(need, importPath)
	if err != nil {
		return err
	}
	return plan.Folder(g.runtimeDir, bundle.Mark, packages, bundle.AllParts()...)
}

func refuseStale(paths []string) error {
	const advice = "run the command again without -stale"
	switch len(paths) {
	case 0:
		return nil
	case 1:
		return fmt.Errorf("%s is out of date; %s", paths[0], advice)
	}
	return fmt.Errorf("%s and %d more are out of date; %s", paths[0], len(paths)-1, advice)
}
