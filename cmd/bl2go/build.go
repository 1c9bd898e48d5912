package main

import (
	"context"
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/bundle"
	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/driver"
	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/interrupt"
	"github.com/blastoff-lang/bl2go/emit"
	"github.com/blastoff-lang/bl2go/lower/ir"
)

func setupBuild(flags *flag.FlagSet) action {
	how := loweringFlags(flags)
	out := flags.String("o", "", "write the executable to this `file` or folder (default: the source's name, without .bl)")
	var formats bundle.Formats
	flags.Var(&formats, "formats", "link only the file formats in this `list`, such as mtx,csv")
	mpi := flags.Bool("mpi", false, "link with MPI, so that mpirun or srun can run the program on several machines")
	gpu := gpuFlag(flags)
	return func(paths []string) error {
		if *gpu && *mpi {
			return usagef("-gpu uses one GPU for the whole program, so it does not go with -mpi")
		}
		if ext := filepath.Ext(*out); ext == ".bl" || ext == ".go" {
			return usagef("build writes an executable, which should not be named %s", *out)
		}
		p, err := loadProgram(paths, how)
		if err != nil {
			return err
		}
		name, named := strings.CutSuffix(filepath.Base(p.File.Name), ".bl")
		intoFolder := *out == "" || isFolder(*out)
		if intoFolder && (!named || name == "") {
			return usagef("name the executable with -o, since the source is not called something.bl")
		}
		code, err := emit.File(p, emit.Options{Dir: sourceDir(p), GPU: *gpu, Lines: true})
		if err != nil {
			return err
		}
		with := linking(p, *gpu, formats)
		with.MPI = *mpi
		return interrupt.Guard(childPatience, func(ctx context.Context) error {
			return driver.Build(ctx, code, with, func(suffix string) string {
				if intoFolder {
					return filepath.Join(*out, name+suffix)
				}
				return *out
			})
		})
	}
}

// linking leaves the formats out of a program that has no use for them, which spares compiling them.
func linking(p *ir.Program, gpu bool, formats bundle.Formats) driver.Linking {
	if !usesFiles(p) {
		formats = bundle.Formats{"none"}
	}
	return driver.Linking{Formats: formats, Parts: emit.Parts(p, gpu)}
}

// usesFiles reports whether a program calls a function that loads or saves.
func usesFiles(p *ir.Program) bool {
	for _, f := range p.Funcs {
		for x := range ir.Exprs(f.Body) {
			if b := x.Op.Builtin; b != nil && slices.Contains(b.Params, "path") {
				return true
			}
		}
	}
	return false
}

// isFolder reports whether path is a folder, or is spelt as one.
func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir() || path != "" && os.IsPathSeparator(path[len(path)-1])
}
