package main

import (
	"context"
	"flag"
	"os"
	"path/filepath"
	"strings"

	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/driver"
	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/interrupt"
	"github.com/blastoff-lang/bl2go/emit"
)

func setupBuild(flags *flag.FlagSet) action {
	how := loweringFlags(flags)
	out := flags.String("o", "", "write the executable to this `file` or folder (default: the source's name, without .bl)")
	return func(paths []string) error {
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
		code, err := emit.File(p, emit.Options{Dir: sourceDir(p), Lines: true})
		if err != nil {
			return err
		}
		return interrupt.Guard(childPatience, func(ctx context.Context) error {
			return driver.Build(ctx, code, func(suffix string) string {
				if intoFolder {
					return filepath.Join(*out, name+suffix)
				}
				return *out
			})
		})
	}
}

// isFolder reports whether path is a folder, or is spelt as one.
func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir() || path != "" && os.IsPathSeparator(path[len(path)-1])
}
