package main

import (
	"errors"
	"flag"
	"io"
	"os"
	"slices"
	"strings"
	"unicode"

	"github.com/agnivade/levenshtein"
)

// A command is one thing that bl2go does.
type command struct {
	name     string // empty for the default, which writes Go
	operands string
	summary  string

	// setup declares the command's flags, and returns what to do once they are parsed.
	setup func(*flag.FlagSet) action

	// passesOn is set if flags after the first operand are not bl2go's.
	passesOn bool

	// takesMarks is set if an operand may be an operator, such as -= or --.
	takesMarks bool
}

type action func(operands []string) error

// commands returns the table, the default first. It is a function because help refers back to it.
func commands() []*command {
	return []*command{
		{operands: "[file.bl ...]", summary: "translate to Go: a program, or with -pkg a package", setup: setupGenerate},
		{name: "run", operands: "file.bl [argument ...]", summary: "compile a program and run it", setup: setupRun, passesOn: true},
		{name: "build", operands: "file.bl ...", summary: "compile a program to an executable", setup: setupBuild},
		{name: "test", operands: "[file_test.bl or folder ...]", summary: "run the functions whose names start with test", setup: setupTest},
		{name: "check", operands: "file.bl ...", summary: "report errors and warnings", setup: flagless(check)},
		{name: "explain", operands: "file.bl ...", summary: "show each line's semiring, shapes and kernels", setup: flagless(explainProgram)},
		{name: "fmt", operands: "[file.bl or folder ...]", summary: "lay source out in the standard way", setup: setupFormat},
		{name: "repl", summary: "try statements one at a time", setup: flagless(startREPL)},
		{name: "doc", operands: "[name]", summary: "describe a function, semiring, operator or statement, or list them all", setup: flagless(doc), takesMarks: true},
		{name: "lsp", summary: "serve an editor, by the Language Server Protocol", setup: setupLSP},
		{name: "convert", operands: "in out", summary: "turn a graph or a matrix into another format", setup: setupConvert},
		{name: "info", operands: "file", summary: "show how a graph or a matrix is understood", setup: setupInfo},
		{name: "unpack", operands: "file", summary: "print what an archive, a Parquet file or text in a code page holds", setup: setupUnpack},
		{name: "devices", summary: "list the GPUs that -gpu can use", setup: flagless(listDevices)},
		{name: "init", summary: "let the Go module here build generated code", setup: flagless(initModule)},
		{name: "version", summary: "print bl2go's version", setup: flagless(printVersion)},
		{name: "help", operands: "[command]", summary: "describe a command and its flags", setup: flagless(help)},
	}
}

func flagless(do action) func(*flag.FlagSet) action {
	return func(*flag.FlagSet) action { return do }
}

func lookup(name string) *command {
	for _, c := range commands()[1:] {
		if c.name == name {
			return c
		}
	}
	return nil
}

// choose returns the command that args ask for, and its own arguments.
func choose(args []string) (*command, []string) {
	if len(args) > 0 {
		if args[0] == "-version" || args[0] == "--version" {
			return lookup("version"), args[1:]
		}
		if c := lookup(args[0]); c != nil {
			return c, args[1:]
		}
	}
	return commands()[0], args
}

func (c *command) flags() (*flag.FlagSet, action) {
	flags := flag.NewFlagSet(c.name, flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	return flags, c.setup(flags)
}

func (c *command) execute(args []string) error {
	flags, do := c.flags()
	operands, err := c.parse(flags, args)
	switch {
	case errors.Is(err, flag.ErrHelp):
		return c.help()
	case err != nil:
		return usageError(err.Error())
	case c.operands == "" && len(operands) > 0:
		return usagef("%s takes no arguments", c.name)
	}
	return do(operands)
}

// parse sets the flags, wherever they stand before a "--", and returns the rest.
func (c *command) parse(flags *flag.FlagSet, args []string) (operands []string, err error) {
	if c.takesMarks && len(args) == 1 && !strings.ContainsFunc(args[0], unicode.IsLetter) {
		return args, nil
	}
	for {
		if err := flags.Parse(args); err != nil {
			return nil, err
		}
		rest := flags.Args()
		if parsed := args[:len(args)-len(rest)]; len(rest) == 0 || c.passesOn || slices.Contains(parsed, "--") {
			return append(operands, rest...), nil
		}
		operands, args = append(operands, rest[0]), rest[1:]
	}
}

// refuseCommand returns an error if word, which stands where a file may, was meant as a command.
func refuseCommand(word string) error {
	if _, err := os.Stat(word); err == nil || word == "-" || strings.ContainsAny(word, `./\`) {
		return nil
	}
	if lookup(word) != nil {
		return usagef("the command comes before any flags: bl2go %s ...", word)
	}
	return unknownCommand(word)
}

func unknownCommand(word string) error {
	nearest, least := "", 3
	for _, c := range commands()[1:] {
		if d := levenshtein.ComputeDistance(strings.ToLower(word), c.name); d < least && d < len(word) {
			nearest, least = c.name, d
		}
	}
	if nearest == "" {
		return usagef("unknown command %q", word)
	}
	return usagef("unknown command %q; did you mean %s?", word, nearest)
}
