package released

import (
	"go/types"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/exp/apidiff"
	"golang.org/x/tools/go/packages"
	"golang.org/x/tools/txtar"
)

const module = "github.com/blastoff-lang/bl2go"

// loadAPI returns the packages of a checkout that other modules can import.
func loadAPI(t *testing.T, checkout string) (importable []*types.Package) {
	listed := must(packages.Load(&packages.Config{Dir: checkout, Mode: packages.NeedName | packages.NeedFiles}, "./..."))
	var paths []string
	for _, p := range listed {
		if len(p.GoFiles) > 0 && p.Name != "main" && !isInternal(p.PkgPath) {
			paths = append(paths, p.PkgPath)
		}
	}
	config := &packages.Config{Dir: checkout, Mode: packages.NeedName | packages.NeedTypes | packages.NeedSyntax}
	for _, p := range must(packages.Load(config, paths...)) {
		if len(p.Errors) > 0 {
			t.Fatal(p.Errors)
		}
		importable = append(importable, p.Types)
	}
	slices.SortFunc(importable, func(a, b *types.Package) int { return strings.Compare(a.Path(), b.Path()) })
	return importable
}

func recordedAPI(release string) []*types.Package {
	return checkOutline(must(txtar.ParseFile(filepath.Join(release, "api.txtar"))))
}

func breaks(before, after []*types.Package) (found []string) {
	report := apidiff.ModuleChanges(&apidiff.Module{Path: module, Packages: before}, &apidiff.Module{Path: module, Packages: after})
	for _, change := range report.Changes {
		if !change.Compatible {
			found = append(found, change.Message)
		}
	}
	return found
}

func TestExportedNamesOnlyGrow(t *testing.T) {
	// An outline hides the fields and methods of the types that rt aliases, which promise nothing.
	today := checkOutline(outline(loadAPI(t, "../..")))
	for _, release := range releases(t) {
		for _, change := range breaks(recordedAPI(release), today) {
			t.Errorf("since %s: %s", filepath.Base(release), change)
		}
	}

	// Going back in time removes names, which the comparison must see.
	backwards := breaks(today, recordedAPI(releases(t)[0]))
	if !slices.ContainsFunc(backwards, func(change string) bool { return strings.Contains(change, "Prepare: removed") }) {
		t.Errorf("losing Matrix.Prepare is not among the breaks %q", backwards)
	}
}

func TestRecordedCodeCallsAllOfTheRuntime(t *testing.T) {
	for _, release := range releases(t) {
		var code []byte
		for _, path := range must(filepath.Glob(filepath.Join(release, "*", "generated.go"))) {
			code = append(code, must(os.ReadFile(path))...)
		}
		api := recordedAPI(release)
		scope := api[slices.IndexFunc(api, func(p *types.Package) bool { return p.Name() == "rt" })].Scope()
		expect := func(f types.Object, call string) {
			if f.Exported() && !regexp.MustCompile(call+f.Name()+`\(`).Match(code) {
				t.Errorf("no code of %s calls %s; add a use to testdata/source", filepath.Base(release), f.Name())
			}
		}
		for _, name := range scope.Names() {
			// Run and Export were at first only for the interpreter.
			if f, ok := scope.Lookup(name).(*types.Func); ok && name != "Run" && name != "Export" {
				expect(f, `\brt\.`)
			}
		}
		for method := range scope.Lookup("Task").Type().(*types.Named).Methods() {
			expect(method, `\br\.`)
		}
	}
}
