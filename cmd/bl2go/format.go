package main

import (
	"bytes"
	"flag"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/aymanbagabas/go-udiff"

	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/output"
	"github.com/blastoff-lang/bl2go/frontend/format"
	"github.com/blastoff-lang/bl2go/frontend/parse"
	"github.com/blastoff-lang/bl2go/frontend/source"
)

// A formatter is the fmt command.
type formatter struct {
	write, list, diff bool
	failed            bool
}

func setupFormat(flags *flag.FlagSet) action {
	f := new(formatter)
	flags.BoolVar(&f.write, "w", false, "rewrite the files instead of printing them")
	flags.BoolVar(&f.list, "l", false, "list the files whose layout differs")
	flags.BoolVar(&f.diff, "d", false, "print the differences")
	return f.run
}

func (f *formatter) run(paths []string) error {
	paths, err := orStdin(paths)
	if err != nil {
		return err
	}
	if f.write && slices.Contains(paths, "-") {
		return usagef("-w needs files to rewrite, not standard input")
	}
	for _, path := range paths {
		if path == "-" {
			f.note(f.format(stdinName, os.Stdin))
			continue
		}
		found, err := sourcesIn(path)
		for _, file := range found {
			f.note(f.file(file))
		}
		f.note(err)
	}
	if f.failed {
		return errReported
	}
	return nil
}

// note reports a failure, which does not keep the other files from their turn.
func (f *formatter) note(err error) {
	if err != nil {
		report(os.Stderr, err)
		f.failed = true
	}
}

func (f *formatter) file(path string) error {
	in, err := os.Open(path)
	if err != nil {
		return err
	}
	return f.format(path, in)
}

// format closes in before it writes, since Windows does not replace an open file.
func (f *formatter) format(name string, in io.ReadCloser) error {
	old, err := io.ReadAll(io.LimitReader(in, source.MaxSize+1))
	in.Close()
	if err != nil {
		return err
	}
	file, err := source.Decode(name, old)
	if err != nil {
		return err
	}
	tree, err := parse.File(file)
	if err != nil {
		return err
	}
	text := format.File(tree)
	if !f.write && !f.list && !f.diff {
		_, err := os.Stdout.Write(text)
		return err
	}
	if bytes.Equal(old, text) {
		return nil
	}
	if f.list {
		fmt.Println(name)
	}
	if f.diff {
		fmt.Print(udiff.Unified(name+".orig", name, string(old), string(text)))
	}
	if f.write {
		return output.Replace(name, text)
	}
	return nil
}
