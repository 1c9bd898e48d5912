package interp_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/blastoff-lang/bl2go/frontend/builtin"
)

// The interpreter asserts every inferred kind and shape. This gives it each
// operator that follows the semiring, on operands of both kinds that are empty
// or not, of a size that the compiler knows or does not.
func TestInferredKindsHoldInEverySemiring(t *testing.T) {
	forms := strings.Fields(`A+A A@A A*A A*I(rows(A)) +%A *%A sum(A) +%A^T A^0 A^1 A^2 A^3 A^-1 A^-2 A^2.0 A^argc() A^(argc()-1) A.^2 A.^(argc()-1)`)
	for _, semiring := range builtin.Semirings {
		var text strings.Builder
		fmt.Fprintf(&text, "#%s;\n", semiring)
		for _, size := range []string{"0", "1", "2", "argc()", "argc() .+ 2"} {
			for _, entry := range []string{"1", "1.0"} {
				fmt.Fprintf(&text, "A = Zero(%s) .+ I(%[1]s) .* %s;\n", size, entry)
				for _, form := range forms {
					fmt.Fprintf(&text, "printM(reshape(%s, (rows(%[1]s) .* cols(%[1]s)) : 1) : 9007199254740993);\n", form)
				}
			}
		}
		s := newSample(t, semiring+".bl", text.String())
		if s.failure != nil {
			t.Fatal(s.failure)
		}
		s.interpret(t)
	}
}
