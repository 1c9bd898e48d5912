package main

import (
	"os"

	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/explain"
	"github.com/blastoff-lang/bl2go/emit"
	"github.com/blastoff-lang/bl2go/lower"
)

// check goes through every stage, since each has errors of its own to find.
func check(paths []string) error {
	tree, err := load(paths)
	if err != nil {
		return err
	}
	library := tree.OnlyDeclares()
	p, err := lower.Program(tree, lower.Options{Library: library})
	if err != nil {
		return err
	}
	if _, err := emit.File(p, emit.Options{Package: "checked"}); err != nil {
		return err
	}
	if warnings := lower.Warnings(tree, library); len(warnings) > 0 {
		report(os.Stderr, warnings)
	}
	return nil
}

func explainProgram(paths []string) error {
	tree, err := load(paths)
	if err != nil {
		return err
	}
	return explain.Write(os.Stdout, tree, tree.OnlyDeclares())
}
