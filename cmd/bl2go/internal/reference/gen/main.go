// Gen writes the library's reference page to the file that its argument names.
package main

import (
	"log"
	"os"

	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/reference"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: gen FILE")
	}
	if err := os.WriteFile(os.Args[1], []byte(reference.Markdown()), 0o666); err != nil {
		log.Fatal(err)
	}
}
