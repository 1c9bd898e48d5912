package interp_test

import (
	"fmt"
	"strings"
)

// longProgram has a top level and literals too long to be emitted in the usual way.
func longProgram() string {
	var text strings.Builder
	text.WriteString("v0 = range(3); total = 0;\n")
	for k := range 600 {
		fmt.Fprintf(&text, "v%d = v%d .+ %[2]d; total = total .+ v%[1]d[1]; if (mod(total, 50) == 7) #minplus;\n", k+1, k)
	}
	text.WriteString("printM([total, sum(v600), sum(v3)]);\n")
	fmt.Fprintf(&text, "printM([%s9007199254740993]);\n", strings.Repeat("-7, 0, ", 130))
	fmt.Fprintf(&text, "printM([%s1e-320]);\n", strings.Repeat("inf, -inf, 2, 0.1, ", 70))
	return text.String()
}
