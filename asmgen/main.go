// Asmgen writes the amd64 assembly of rtlib/internal/dense and simd. Run go generate in
// this folder after changing it, and commit the output.
//
// Each of the kernels, whose contracts are on the type dense.kernels, is
// described once, in terms of a unit (register width, tile shape, masked moves)
// and a ring (the instructions for ⊕ and ⊗). Asmgen emits it for every pair, along
// with the Go declarations and the table through which package dense calls them.
//
// It is a module of its own so that avo stays out of bl2go's dependencies.
package main

//go:generate go run . -dir ../rtlib/internal

import (
	"flag"
	"fmt"
	"go/format"
	"log"
	"os"
	"path/filepath"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/printer"
)

func main() {
	log.SetFlags(0)
	log.SetPrefix("asmgen: ")
	dir := flag.String("dir", ".", "the `folder` to write to")
	flag.Parse()
	files, err := generate()
	if err != nil {
		log.Fatal(err)
	}
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(*dir, name), text, 0o666); err != nil {
			log.Fatal(err)
		}
	}
}

// A source is a pair of assembly and Go files.
type source struct {
	pkg, name string
	emit      func(*build.Context)
	table     string // Go code to follow the declarations
}

// generate returns the text of every file, by name.
func generate() (map[string][]byte, error) {
	sources := []source{{"simd", "cpu", emitCPU, ""}, {"simd", "fetch", emitFetches, ""}, {"simd", "sets", emitSets, ""}, {"simd", "zip", emitZips, zipTable()}}
	for _, u := range units {
		sources = append(sources, source{"dense", u.name, u.emit, u.table()})
	}
	files := make(map[string][]byte)
	for _, s := range sources {
		asm, decls, err := s.render()
		if err != nil {
			return nil, fmt.Errorf("%s: %w", s.name, err)
		}
		stem := s.pkg + "/" + s.name + "_amd64"
		files[stem+".s"], files[stem+".go"] = asm, decls
	}
	return files, nil
}

func (s source) render() (asm, decls []byte, err error) {
	ctx := build.NewContext()
	ctx.ConstraintExpr("!purego")
	s.emit(ctx)
	file, err := ctx.Result()
	if err != nil {
		return nil, nil, err
	}
	if err := pass.Compile.Execute(file); err != nil {
		return nil, nil, err
	}
	config := printer.Config{Name: "asmgen", Pkg: s.pkg}
	if asm, err = printer.NewGoAsm(config).Print(file); err != nil {
		return nil, nil, err
	}
	if decls, err = printer.NewStubs(config).Print(file); err != nil {
		return nil, nil, err
	}
	decls, err = format.Source(append(decls, s.table...))
	return asm, decls, err
}
