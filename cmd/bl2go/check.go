package main

import (
	"github.com/blastoff-lang/bl2go/emit"
	"github.com/blastoff-lang/bl2go/lower"
)

// check goes through every stage, since each has errors of its own to find.
func check(paths []string) error {
	tree, err := load(paths)
	if err != nil {
		return err
	}
	library := onlyDeclares(tree)
	p, err := lower.Program(tree, lower.Options{Library: library})
	if err != nil {
		return err
	}
	_, err = emit.File(p, emit.Options{Package: "checked"})
	return err
}
