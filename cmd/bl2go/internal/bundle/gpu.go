package bundle

import (
	"fmt"
	"maps"

	"github.com/blastoff-lang/bl2go/emit"
)

// GPUFolder is the part of the runtime that uses a GPU, from the runtime's root. It is in a copy
// only for code that imports it, since it needs the module Purego.
const GPUFolder = "gpu"

// The one module that the GPU's part imports, and its lines of go.sum.
const (
	Purego, PuregoVersion = "github.com/ebitengine/purego", "v0.10.2"

	PuregoSums = Purego + " " + PuregoVersion + " h1:W809HbnvzAxgdm+aOvlSekrM16wGCdT/e76+9tS7gzE=\n" +
		Purego + " " + PuregoVersion + "/go.mod h1:iIjxzd6CiRiOG0UyXP+V1+jWqUXVjPKLAI0mRfJZTmQ=\n"
)

// AddGPU adds that part to what Packages has returned.
func (packages Files) AddGPU(importPath string) {
	maps.Copy(packages, packagesIn("rtlib/"+GPUFolder, importPath))
}

// AddGPUToModule adds it to a Module.
func (module Files) AddGPUToModule() {
	module.add("rtlib/" + GPUFolder)
	module["go.mod"] = fmt.Appendf(module["go.mod"], "\nrequire %s %s\n", Purego, PuregoVersion)
}

func (module Files) add(folder string) {
	for name, text := range packagesIn(folder, emit.DefaultRuntime) {
		module["rtlib/"+name] = text
	}
}
