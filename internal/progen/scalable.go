package progen

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// Scalable returns a program whose matrices have as many rows as its argument
// says, at least 16. It names a value and then uses a little of it in each round
// of a loop, which is where moving a computation can change a program's order of
// growth. It has no reference result: the point is what it costs.
func Scalable(seed uint64) string {
	g := newGenerator(rand.New(rand.NewPCG(seed, 1)))
	graph := pick(g, "band", "band", "band .* (mod(range(n), 5) .+ 1)", "band + band^T", "toFloat(band) .+ 1", "mod(range(n) .+ range(n)^T, 3)")
	named := pick(g, "L^T", "L^T", "L^T", "!L", "!L", "L", "(L^T)^T", "!L^T", "L .> 0", "L .* 2", "I(n)", "band * band^T")
	var uses []string
	for range g.between(1, 2) {
		uses = append(uses, "total += "+pick(g,
			"sum(U[i, :])", "sum(U[:, i])", "sum(U[i, all])", "nnz(U[i, 0, 1, n])", "U[i, 3]", "sum(U[i : 2, range(4)])",
			"rows(rangeFromVector(U[i, range(n)]))", "argsort(U[:, i])[0]", "rows(U) .* i",
			"sum(U * x)", "sum(x^T * U)", "sum((U * x) @ !x)", "(U * x)[i]",
			"sum(U .* S)", "sum(S @ U)", "nnz(where(S, U, 0))", "any(U .* S)", "sum(U .* x .* S)",
		)+";")
	}
	if g.chance(25) {
		uses = append(uses, pick(g, "L[i, 1] = 2;", "U[i, 1] = 1;", "L[:, i] = 0;"))
	}
	return fmt.Sprintf(`n = toNumber(arg(0)); all = range(n);
band = fromTriplets(all : all, mod(all .+ 1, n) : mod(all .* 3, n), 1, n);
L = %s;
U = %s;
total = 0;
for (i in range(n)) {
    x = Zero(n:1); x[i] = 1;
    S = Zero(n); S[i, 2] = 1;
    %s
}
printM(total);
`, graph, named, strings.Join(uses, "\n    "))
}
