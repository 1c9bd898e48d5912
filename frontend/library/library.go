// Package library holds the functions of the standard library that are written
// in BLAStoff.
//
// Its files take part in every program, and need no import. They see one
// another and the built-in functions, but never the program. A name that starts
// with `_` is private to the library.
package library

import (
	"embed"
	"slices"
	"sync"

	"github.com/blastoff-lang/bl2go/frontend/source"
)

//go:embed *.bl
var folder embed.FS

// Files returns the library's files, in order of name.
func Files() []*source.File { return slices.Clone(files()) }

var files = sync.OnceValue(func() []*source.File {
	var files []*source.File
	for _, entry := range must(folder.ReadDir(".")) {
		f := must(source.Decode("library/"+entry.Name(), must(folder.ReadFile(entry.Name()))))
		f.Library = true
		files = append(files, f)
	}
	return files
})

// must is for reading what was embedded, which fails only in a broken build.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
