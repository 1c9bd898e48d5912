package released

import (
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"golang.org/x/tools/txtar"
)

var (
	checkout = flag.String("record", "", "the `folder` of a release to record")
	version  = flag.String("as", "", "the `name` to record it under, such as v2")
)

// programs are the folders of a release that hold generated code and a transcript.
var programs = []string{"everything", "loading", "calls", "profiled"}

func TestRecord(t *testing.T) {
	if *checkout == "" {
		return
	}
	release, sources := must(filepath.Abs(filepath.Join("testdata", *version))), must(filepath.Abs("testdata/source"))
	check(os.Mkdir(release, 0o777)) // which fails if it has been recorded
	write := func(name string, data []byte) {
		check(os.MkdirAll(filepath.Dir(filepath.Join(release, name)), 0o777))
		check(os.WriteFile(filepath.Join(release, name), data, 0o666))
	}

	write("api.txtar", txtar.Format(outline(loadAPI(t, *checkout))))

	bl2go := filepath.Join(t.TempDir(), "bl2go.exe")
	output(t, *checkout, nil, "go", "build", "-o", bl2go, "./cmd/bl2go")
	write("everything/generated.go", output(t, sources, nil, bl2go, "everything.bl"))
	write("loading/generated.go", output(t, sources, nil, bl2go, "loading.bl"))
	write("calls/generated.go", output(t, sources, nil, bl2go, "-pkg", "main", "calls.bl"))
	write("calls/caller.go", must(os.ReadFile(filepath.Join(sources, "caller.go"))))
	write("profiled/generated.go", output(t, *checkout, []string{"SOURCE=" + filepath.Join(sources, "profiled.bl")},
		"go", "run", must(filepath.Abs("testdata/emit_profiled.go"))))

	write("names.csv", must(os.ReadFile(filepath.Join(sources, "names.csv"))))
	check(os.CopyFS(filepath.Join(release, "formats"), os.DirFS(filepath.Join(sources, "formats"))))
	check(os.Mkdir(filepath.Join(release, "saved"), 0o777))
	output(t, release, nil, bl2go, "run", "-interp", filepath.Join(sources, "saving.bl"))

	dir := build(t, release, *checkout)
	for _, name := range programs {
		write(name+"/transcript.txt", []byte(transcript(exec.Command(filepath.Join(dir, "bin", name)), dir, name)))
	}
}
