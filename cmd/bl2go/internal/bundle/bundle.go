// Package bundle prepares copies of the runtime that bl2go carries.
//
// Generated code imports the runtime, and there is nowhere to download that
// from, so every build uses a copy. A copy is either a module that stands in for
// bl2go's own by a replace directive, or a tree of packages in the user's module.
package bundle

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"io/fs"
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/blastoff-lang/bl2go"
	"github.com/blastoff-lang/bl2go/emit"
)

const (
	// ModulePath is the module that generated code imports the runtime from by default.
	ModulePath = "github.com/blastoff-lang/bl2go"

	// GoVersion is the oldest Go that builds the runtime and generated code.
	GoVersion = "1.24"
)

// Files are the contents of a folder, by slash-separated path.
type Files map[string][]byte

// The generators are not part of a copy, so go generate must not look for them.
var generateDirective = regexp.MustCompile(`(?m)^//go:generate .*\r?\n(\r?\n)?`)

// mpiFolder holds the runtime's link to MPI, which needs cgo.
const mpiFolder = "rtlib/internal/job/mpi"

// Packages returns the runtime for a folder with the given import path. It is pure Go.
func Packages(importPath string) Files { return packagesIn("rtlib", importPath) }

// AddMPI makes the programs that are built with a Module, and the tag mpi, ranks of a job.
func (module Files) AddMPI() {
	module.add(mpiFolder)
	module["rtlib/rt/mpi.go"] = fmt.Appendf(nil, "%s\n\npackage rt\n\nimport _ %q\n", header, ModulePath+"/"+mpiFolder)
}

func packagesIn(folder, importPath string) Files {
	files := make(Files)
	err := fs.WalkDir(bl2go.Runtime, folder, func(name string, entry fs.DirEntry, err error) error {
		isPart := name == mpiFolder || modulesOf[strings.TrimPrefix(name, "rtlib/")] != nil
		if isPart && name != folder || path.Base(name) == "gen" {
			return fs.SkipDir
		}
		if err != nil || entry.IsDir() || strings.HasSuffix(name, "_test.go") {
			return err
		}
		text, err := bl2go.Runtime.ReadFile(name)
		if bytes.Contains(text, []byte("//go:generate")) {
			text = generateDirective.ReplaceAll(text, nil)
		}
		text = bytes.ReplaceAll(text, []byte(`"`+emit.DefaultRuntime), []byte(`"`+importPath))
		// The blank line keeps the header out of the package's documentation.
		files[strings.TrimPrefix(name, "rtlib/")] = append([]byte(header+"\n\n"), text...)
		return err
	})
	if err != nil {
		panic(err) // embedded files can always be read
	}
	return files
}

// Module returns the runtime as a module named ModulePath.
func Module() Files { return ModuleWith(nil) }

// ModuleWith is Module with only those file formats.
func ModuleWith(formats Formats) Files {
	files := Files{"go.mod": fmt.Appendf(nil, "%s\n\nmodule %s\n\ngo %s\n", header, ModulePath, GoVersion)}
	for name, text := range Packages(emit.DefaultRuntime).Only(formats, emit.DefaultRuntime) {
		files["rtlib/"+name] = text
	}
	return files
}

// Hash returns a short name that changes whenever the files do.
func (files Files) Hash() string {
	hash := sha256.New()
	for _, name := range slices.Sorted(maps.Keys(files)) {
		fmt.Fprintf(hash, "%q %d\n", name, len(files[name]))
		hash.Write(files[name])
	}
	return fmt.Sprintf("%.8x", hash.Sum(nil))
}
