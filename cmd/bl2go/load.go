package main

import (
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/term"

	"github.com/blastoff-lang/bl2go/frontend"
	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/source"
	"github.com/blastoff-lang/bl2go/lower"
	"github.com/blastoff-lang/bl2go/lower/ir"
)

// stdinName stands for standard input in messages.
const stdinName = "<stdin>"

// orStdin returns the paths, or "-" if there are none. Someone at a terminal
// more likely forgot the file than means to type a program.
func orStdin(paths []string) ([]string, error) {
	if len(paths) > 0 {
		return paths, nil
	}
	if term.IsTerminal(int(os.Stdin.Fd())) {
		return nil, usagef("name a .bl file, as in: bl2go run prog.bl")
	}
	return []string{"-"}, nil
}

func readSources(paths []string) ([]*source.File, error) {
	paths, err := orStdin(paths)
	if err != nil {
		return nil, err
	}
	files := make([]*source.File, len(paths))
	for i, path := range paths {
		if files[i], err = readSource(path); err != nil {
			return nil, err
		}
	}
	return files, nil
}

func readSource(path string) (*source.File, error) {
	if path == "-" {
		return source.Read(stdinName, os.Stdin)
	}
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return nil, fmt.Errorf("%s is a folder; name the .bl files in it", path)
	}
	return source.ReadFile(path)
}

// sourcesIn returns the .bl files in and below a folder, apart from hidden ones, or else the path itself.
// A folder that cannot be read does not hide the others.
func sourcesIn(path string) (files []string, err error) {
	if !isFolder(path) {
		return []string{path}, nil
	}
	entries, err := os.ReadDir(path)
	for _, entry := range entries {
		isSource := filepath.Ext(entry.Name()) == ".bl" && entry.Type()&^fs.ModeSymlink == 0
		if !strings.HasPrefix(entry.Name(), ".") && (entry.IsDir() || isSource) {
			below, failure := sourcesIn(filepath.Join(path, entry.Name()))
			files, err = append(files, below...), errors.Join(err, failure)
		}
	}
	return files, err
}

// load returns the checked program that the files make up together.
func load(paths []string) (*ast.Program, error) {
	files, err := readSources(paths)
	if err != nil {
		return nil, err
	}
	return frontend.Load(files...)
}

// loadProgram returns the top-level statements of the files, lowered.
func loadProgram(paths []string, how *lowering) (*ir.Program, error) {
	tree, err := load(paths)
	if err != nil {
		return nil, err
	}
	return how.lower(tree, false)
}

// A lowering holds the flags that every command has which compiles.
type lowering struct{ unoptimised, silent bool }

func loweringFlags(flags *flag.FlagSet) *lowering {
	how := new(lowering)
	flags.BoolVar(&how.unoptimised, "O0", false, "do not optimise")
	flags.BoolVar(&how.silent, "nowarn", false, "do not print warnings")
	return how
}

func (how *lowering) lower(tree *ast.Program, library bool) (*ir.Program, error) {
	options := lower.Options{Optimise: !how.unoptimised, Library: library}
	if !how.silent {
		options.Warn = func(warnings source.Diagnostics) { report(os.Stderr, warnings) }
	}
	return lower.Program(tree, options)
}

// sourceDir returns the folder of p's first file. Naming files from there makes
// the output the same from any working folder.
func sourceDir(p *ir.Program) string { return filepath.Dir(p.File.Name) }
