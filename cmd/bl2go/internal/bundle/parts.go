package bundle

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"golang.org/x/mod/modfile"
	"golang.org/x/mod/module"

	"github.com/blastoff-lang/bl2go"
	"github.com/blastoff-lang/bl2go/emit"
)

// modulesOf gives, for the folder of each optional part of the runtime, the modules that it needs.
var modulesOf = map[string][]string{
	"gpu":       {"github.com/ebitengine/purego"},
	"decompose": {"gonum.org/v1/gonum"},
	"plot": {
		"codeberg.org/go-fonts/liberation",
		"codeberg.org/go-latex/latex",
		"codeberg.org/go-pdf/fpdf",
		"git.sr.ht/~sbinet/gg",
		"github.com/ajstarks/svgo",
		"github.com/golang/freetype",
		"golang.org/x/image",
		"golang.org/x/text",
		"gonum.org/v1/plot",
	},
}

// Parts are optional parts of the runtime, by their folders. One is in a copy only for code that imports it.
type Parts []string

// AllParts returns them all.
func AllParts() Parts { return slices.Sorted(maps.Keys(modulesOf)) }

// GoVersion returns the oldest Go that builds the runtime with the parts.
func (parts Parts) GoVersion() string {
	if slices.Contains(parts, "plot") {
		return ownModule().Go.Version
	}
	return GoVersion
}

func ownModule() *modfile.File {
	own, err := modfile.ParseLax("go.mod", bl2go.GoMod, nil)
	if err != nil {
		panic(err) // bl2go was built by it
	}
	return own
}

// Modules returns what the parts need, in the versions that bl2go was built with.
func (parts Parts) Modules() (needed []module.Version) {
	for _, r := range ownModule().Require {
		if slices.ContainsFunc(parts, func(part string) bool { return slices.Contains(modulesOf[part], r.Mod.Path) }) {
			needed = append(needed, r.Mod)
		}
	}
	return needed
}

// Sums returns the lines of go.sum for some of those modules.
func Sums(modules []module.Version) (sums string) {
	for line := range strings.Lines(bl2go.GoSum) {
		fields := strings.Fields(line)
		if slices.Contains(modules, module.Version{Path: fields[0], Version: strings.TrimSuffix(fields[1], "/go.mod")}) {
			sums += line
		}
	}
	return sums
}

// AddParts adds parts to what Packages has returned.
func (packages Files) AddParts(parts Parts, importPath string) {
	for _, part := range parts {
		maps.Copy(packages, packagesIn("rtlib/"+part, importPath))
	}
}

// AddPartsToModule adds them to a Module.
func (module Files) AddPartsToModule(parts Parts) {
	for _, part := range parts {
		module.add("rtlib/" + part)
	}
	for _, needed := range parts.Modules() {
		module["go.mod"] = fmt.Appendf(module["go.mod"], "\nrequire %s %s\n", needed.Path, needed.Version)
	}
}

func (module Files) add(folder string) {
	for name, text := range packagesIn(folder, emit.DefaultRuntime) {
		module["rtlib/"+name] = text
	}
}
