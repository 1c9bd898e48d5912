//go:build js && wasm

// Wasm is the playground's compiler. It gives its worker one function, bl2go,
// from a request to an answer, both in JSON.
package main

import (
	"syscall/js"

	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/playground"
)

func main() {
	js.Global().Set("bl2go", js.FuncOf(func(_ js.Value, args []js.Value) any {
		return string(playground.Answer([]byte(args[0].String())))
	}))
	select {}
}
