package main

import (
	"flag"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"strings"
	"text/tabwriter"

	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/reference"
)

func help(operands []string) error {
	switch {
	case len(operands) == 0:
		return commands()[0].help()
	case len(operands) > 1:
		return usagef("help describes one command at a time")
	case lookup(operands[0]) == nil:
		return unknownCommand(operands[0])
	}
	return lookup(operands[0]).help()
}

// help describes c. The default command's help is also the overview.
func (c *command) help() error {
	w := tabwriter.NewWriter(os.Stdout, 0, 0, 3, ' ', 0)
	listed, heading := []*command{c}, "Flags:"
	if c.name == "" {
		listed, heading = commands(), "Flags for translating (bl2go help run lists those of run, and so on):"
		fmt.Fprint(w, "bl2go compiles BLAStoff, a language of matrices and semirings, to Go.\n\n")
	}
	fmt.Fprintln(w, "Usage:")
	for _, c := range listed {
		fmt.Fprintf(w, "  %s\t%s\n", words("bl2go", c.name, c.operands), c.summary)
	}
	flags, _ := c.flags()
	flags.VisitAll(func(f *flag.Flag) {
		if heading != "" {
			fmt.Fprintf(w, "\n%s\n", heading)
			heading = ""
		}
		value, usage := flag.UnquoteUsage(f)
		fmt.Fprintf(w, "  -%s\t%s\n", words(f.Name, value), usage)
	})
	if strings.Contains(c.operands, "file.bl") {
		fmt.Fprint(w, "\nWith no file, or with -, the source is read from standard input.\n")
	}
	return w.Flush()
}

// words joins those of parts that are not empty.
func words(parts ...string) string {
	return strings.Join(strings.Fields(strings.Join(parts, " ")), " ")
}

func doc(names []string) error {
	if len(names) > 1 {
		return usagef("doc describes one name at a time")
	}
	return reference.Write(os.Stdout, words(names...))
}

// version is set by the linker in make dist.
var version string

func printVersion([]string) error {
	name := version
	if info, ok := debug.ReadBuildInfo(); ok && name == "" {
		name = info.Main.Version
	}
	_, err := fmt.Println(words("bl2go", name, runtime.Version(), runtime.GOOS+"/"+runtime.GOARCH))
	return err
}
