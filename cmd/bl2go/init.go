package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/gomod"
)

func initModule([]string) error {
	m, err := gomod.Init(".")
	if err != nil {
		return err
	}
	if m.HasCopy() {
		fmt.Printf("module %s can build generated code, with the runtime in %s\n", m.Path(), filepath.Join(m.Dir, gomod.CopyDir))
		fmt.Println("if others are to import it or go install it, generate with -runtime instead: neither works through a replace line")
	} else {
		fmt.Printf("module %s can build generated code, with the runtime that it already had\n", m.Path())
	}
	w := m.Workspace()
	if w != nil && w.IsShared {
		if chosen, err := w.Choose(m); err != nil {
			return err
		} else if chosen {
			fmt.Printf("%s now uses this copy for all its modules\n", w.Path)
		}
	}
	if w != nil && isVendored(filepath.Dir(w.Path)) {
		fmt.Println("run go work vendor once the generated code is there")
	} else if isVendored(m.Dir) {
		fmt.Println("run go mod vendor once the generated code is there")
	}
	return nil
}

func isVendored(dir string) bool {
	_, err := os.Stat(filepath.Join(dir, "vendor", "modules.txt"))
	return err == nil
}

// hintAtInit says so if generated code will not build in dir.
func hintAtInit(dir string) {
	switch m, err := gomod.Find(dir); {
	case errors.Is(err, gomod.ErrNoModule), err == nil && !m.HasRuntime():
		fmt.Fprintln(os.Stderr, "bl2go: to build this code with go, first run bl2go init in its folder")
	case err == nil && m.CopyIsStale():
		fmt.Fprintln(os.Stderr, "bl2go: this module's runtime lacks a part that its code uses, or is from another version of bl2go; run bl2go init to update it")
	case err == nil && m.HasCopy():
		if w := m.Workspace(); w != nil && w.IsShared && !w.HasChosen() {
			fmt.Fprintf(os.Stderr, "bl2go: %s has several copies of the runtime; run bl2go init to choose this module's\n", w.Path)
		}
	}
}
