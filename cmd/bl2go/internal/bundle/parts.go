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
}

// Parts are optional parts of the runtime, by their folders. One is in a copy only for code that imports it.
type Parts []string

// AllParts returns them all.
func AllParts() Parts { return slices.Sorted(maps.Keys(modulesOf)) }

// Modules returns what the parts need, in the versions that bl2go was built with.
func (parts Parts) Modules() (needed []module.Version) {
	own, err := modfile.ParseLax("go.mod", bl2go.GoMod, nil)
	if err != nil {
		panic(err) // bl2go was built by it
	}
	for _, r := range own.Require {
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
