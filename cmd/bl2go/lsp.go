package main

import (
	"flag"
	"os"

	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/lsp"
)

func setupLSP(flags *flag.FlagSet) action {
	flags.Bool("stdio", true, "talk on standard input and output, as it always does; some editors pass this")
	return func([]string) error { return lsp.Serve(os.Stdin, os.Stdout) }
}
