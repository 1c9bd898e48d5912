// This prints the Go that bl2go run -profile compiles, which no flag shows.
package main

import (
	"log"
	"os"

	"github.com/blastoff-lang/bl2go/emit"
	"github.com/blastoff-lang/bl2go/frontend"
	"github.com/blastoff-lang/bl2go/frontend/source"
	"github.com/blastoff-lang/bl2go/lower"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func main() {
	file := &source.File{Name: "profiled.bl", Text: string(must(os.ReadFile(os.Getenv("SOURCE"))))}
	program := must(lower.Program(must(frontend.Load(file)), lower.Options{}))
	os.Stdout.Write(must(emit.File(program, emit.Options{Profile: true})))
}
