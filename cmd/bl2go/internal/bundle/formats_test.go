package bundle

import (
	"bytes"
	"maps"
	"slices"
	"testing"
)

func TestEveryFormatCanBeChosen(t *testing.T) {
	const importPath = "example.com/m/rtlib"
	all := Packages(importPath)
	if every := all.Only(slices.Collect(maps.Keys(packagesOf)), importPath); every.Hash() != all.Hash() {
		t.Error("naming every format does not give the whole runtime")
	}
	if bare := all.Only(Formats{"none"}, importPath)[table]; bytes.Contains(bare, []byte("import")) {
		t.Errorf("packagesOf lacks a format of:\n%s", bare)
	}
	for name, packages := range packagesOf {
		linked := all.Only(Formats{name}, importPath)[table]
		for _, p := range packages {
			if !bytes.Contains(linked, []byte("/"+p+`"`)) {
				t.Errorf("%s does not link %s", name, p)
			}
		}
	}
}
