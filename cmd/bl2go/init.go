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
	} else {
		fmt.Printf("module %s can build generated code, with the runtime that it already had\n", m.Path())
	}
	if _, err := os.Stat(filepath.Join(m.Dir, "vendor", "modules.txt")); err == nil {
		fmt.Println("run go mod vendor once the generated code is there")
	}
	return nil
}

// hintAtInit says so if generated code will not build in dir.
func hintAtInit(dir string) {
	switch m, err := gomod.Find(dir); {
	case errors.Is(err, gomod.ErrNoModule), err == nil && !m.HasRuntime():
		fmt.Fprintln(os.Stderr, "bl2go: to build this code with go, first run bl2go init in its folder")
	case err == nil && m.CopyIsStale():
		fmt.Fprintln(os.Stderr, "bl2go: this module's runtime is from another version of bl2go; run bl2go init to update it")
	}
}
