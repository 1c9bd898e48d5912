package interp_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/interp"
	"github.com/blastoff-lang/bl2go/emit"
	"github.com/blastoff-lang/bl2go/frontend"
	"github.com/blastoff-lang/bl2go/frontend/source"
	"github.com/blastoff-lang/bl2go/internal/gobatch"
	"github.com/blastoff-lang/bl2go/lower"
	"github.com/blastoff-lang/bl2go/lower/ir"
	"github.com/blastoff-lang/bl2go/rtlib"
)

// A trap is a program that invites a wrong number. It must print 1, unless its first
// line says that a refusal would also do; one whose name has ".refuse" must be refused.
type trap struct {
	*source.File
	how string
}

func (p trap) judge(t *testing.T, way, stdout string, refusal error) {
	firstLine, _, _ := strings.Cut(p.Text, "\n")
	must := strings.Contains(p.Name, ".refuse")
	switch {
	case refusal == nil && (must || stdout != "1\n"):
		t.Errorf("%s, %s, %s, printed %q", p.Name, p.how, way, stdout)
	case refusal != nil && (!must && !strings.Contains(firstLine, "refusal") || strings.Contains(refusal.Error(), "internal error")):
		t.Errorf("%s, %s, %s: %v", p.Name, p.how, way, refusal)
	}
}

func (p trap) lowered(optimise bool) (*ir.Program, error) {
	tree, err := frontend.Load(p.File)
	if err != nil {
		return nil, err
	}
	return lower.Program(tree, lower.Options{Optimise: optimise})
}

func TestTrapsAreRightOrRefused(t *testing.T) {
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS("testdata/traps")); err != nil {
		t.Fatal(err)
	}
	paths, _ := filepath.Glob(filepath.Join(dir, "*.bl"))
	programs, codes := map[trap]*ir.Program{}, map[string][]byte{}
	for _, path := range paths {
		file, err := source.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		file.Name = filepath.Base(path)
		for optimise, how := range levels {
			p := trap{file, how}
			program, err := p.lowered(optimise)
			if err != nil {
				p.judge(t, "checked", "", err)
				continue
			}
			programs[p] = program
			if codes[p.Name+how], err = emit.File(program, emit.Options{}); err != nil {
				t.Fatal(err)
			}
		}
	}
	built := gobatch.Build(t, codes)
	t.Chdir(dir)
	for p, program := range programs {
		var stdout, stderr strings.Builder
		err := interp.Run(rtlib.WithOutput(t.Context(), &stdout), program, []string{}, nil)
		p.judge(t, "interpreted", stdout.String(), err)

		cmd := built.Command(p.Name + p.how)
		cmd.Stderr = &stderr
		out, err := cmd.Output()
		if cmd.ProcessState.ExitCode() > 1 {
			t.Errorf("%s, %s: %v\n%s", p.Name, p.how, err, &stderr)
		}
		p.judge(t, "compiled", string(out), err)
	}
}
