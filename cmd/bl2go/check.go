package main

import (
	"os"

	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/explain"
	"github.com/blastoff-lang/bl2go/emit"
)

// check goes through every stage, since each has errors of its own to find.
func check(paths []string) error {
	tree, err := load(paths)
	if err != nil {
		return err
	}
	p, err := new(lowering).lower(tree, tree.OnlyDeclares())
	if err == nil {
		_, err = emit.File(p, emit.Options{Package: "checked"})
	}
	return err
}

func explainProgram(paths []string) error {
	tree, err := load(paths)
	if err != nil {
		return err
	}
	return explain.Write(os.Stdout, tree, tree.OnlyDeclares())
}
