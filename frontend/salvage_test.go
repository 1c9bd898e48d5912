package frontend_test

import (
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	"github.com/blastoff-lang/bl2go/frontend"
	"github.com/blastoff-lang/bl2go/frontend/internal/fronttest"
	"github.com/blastoff-lang/bl2go/frontend/source"
)

func TestNameErrorsBesideSyntaxErrors(t *testing.T) {
	archive, err := txtar.ParseFile("testdata/salvage.txtar")
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range archive.Files {
		t.Run(file.Name, func(t *testing.T) {
			src := fronttest.Source(string(file.Data))
			_, err := frontend.Load(src)
			fronttest.CheckErrors(t, src, err)
		})
	}
}

// Taking one `)` or `;` out of a sound program must cause no errors about names.
func TestOneSlipHasNoEcho(t *testing.T) {
	paths, _ := filepath.Glob("../examples/*.bl")
	for _, path := range paths {
		whole, err := source.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for at, c := range whole.Text {
			if c != ';' && c != '}' && (c != ')' || at%3 != 0) {
				continue
			}
			_, errors := frontend.Salvage(nil, fronttest.Source(whole.Text[:at]+whole.Text[at+1:]))
			for _, e := range errors {
				if strings.HasPrefix(e.Message, "unknown") {
					t.Errorf("%s without the %c at byte %d: %v", path, c, at, e)
				}
			}
		}
	}
}

func TestUnsavedImports(t *testing.T) {
	inFolder(t, map[string]string{"lib/saved.bl": "def old() {}"})
	absolute, err := filepath.Abs("lib/saved.bl")
	if err != nil {
		t.Fatal(err)
	}
	unsaved := []*source.File{
		{Name: absolute, Text: `import "never.bl"; def edited() {}`},
		{Name: "lib/never.bl", Text: "def fresh() {}"},
	}
	main := &source.File{Name: "main.bl", Text: "import 'lib/saved.bl';\nedited(); fresh();\nold();"}
	if _, errors := frontend.Salvage(unsaved, main); len(errors) != 1 || !strings.HasPrefix(errors.Error(), "main.bl:3:1: unknown function old") {
		t.Errorf("got %v, want an error about old alone", errors)
	}
}
