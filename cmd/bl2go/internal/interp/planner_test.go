package interp_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/interp"
	"github.com/blastoff-lang/bl2go/frontend"
	"github.com/blastoff-lang/bl2go/frontend/source"
	"github.com/blastoff-lang/bl2go/rtlib"
)

// given sets up a graph whose square has 400 million entries, since it has a hub,
// and which has isolated vertices.
const given = `
n = 20000;
ends = toInteger(floor(random((5 * n):2, 1) .* (n - 10)));
A = (fromEdges(ends, n) + fromTriplets(0, range(1, n - 10), 1, n)) .> 0;
S = (A + A^T) .> 0;
k = +%S; m = sum(k); x = random(n:1, 2); X = random(n:8, 3); Id = I(n);
def later(M) { for (i in range(argc())) M = M^T; return M; }
def check(got, want) {
    if (|got| != |want|) error("the shapes differ");
    apart = where(got .== want, 0, abs(got - want));
    if (!(sum(apart) <= 1e-9 * sum(where(abs(want) .< inf, abs(want), 0)))) error("off by %g", sum(apart));
}
`

// runInLittleMemory runs a program that no dense matrix of the graph's size would fit in.
func runInLittleMemory(t *testing.T, text string, optimise bool) error {
	tree, err := frontend.Load(&source.File{Name: "test.bl", Text: given + text})
	if err != nil {
		t.Fatal(err)
	}
	return interp.Run(rtlib.WithMemory(context.Background(), 200<<20), sample{tree: tree}.lowered(t, optimise), nil, nil)
}

func TestFormulasAreNotFormed(t *testing.T) {
	for _, text := range []string{
		"check(S^T * S * x, S^T * (S * x));",
		"check(x^T * S^3, ((x^T * S) * S) * S);",
		"P = later((S ./ k)^40); y = x; for (i in range(40)) y = (S * y) ./ k; check(P * x, y);",
		"check(trace(S^3), sum((S * S) @ S));",
		"check(diag(S * A * S), +%((S * A) @ S));",
		"P = later(S * S); check(sum(P), k^T * k); check(+%P, S * k); check(P[7, 9], S[7, :] * S[:, 9]); check(P[:, 3], S * S[:, 3]);",
		"P = S * S; check((P @ S) ./ (k .+ k^T - P), ((S * S) @ S) ./ (S .* (k .+ k^T) - (S * S) @ S));",
		"B = S - k * k^T / m; for (i in range(3)) check(B * X, S * X - k * (k^T * X) / m);",
		"B = S - k * k^T / m; check(trace(X^T * B * X), sum(X .* (S * X)) - sum((k^T * X) .^ 2) / m);",
		"M = 0.85 .* (S ./ k)^T .+ 0.15 / n; check(later(M) * x, 0.85 .* (S^T * (x ./ max(k, 1))) .+ 0.15 / n * sum(x));",
		"K = exp(X * X^T); check(S @ K, S @ exp((X * X^T) @ S));",
		"check((X * X^T .+ 1) * x, X * (X^T * x) .+ sum(x));",
		"check((Id + S + S^2 + S^3) * x, x + S * (x + S * (x + S * x)));",
		"check(diag(k .+ 1)^-1 * S * S * x, (S * (S * x)) ./ (k .+ 1));",
		"C = costs(S); #minplus; y = (C + C^2 + C^T * C * C) * x; z = C * x; z += C * z + C^T * (C * z); check(y, z);",
		"#logical; y = (S * S^T * S) * (x .< 0.01); z = S * (S^T * (S * (x .< 0.01))); check(y, z);",
		"#gf2; y = +%(S * S + S); z = S * +%S + +%S; check(y, z);",
		"#maxmin; y = (S * S) * k; z = S * (S * k); check(y, z);",
		"P = S * S; y = S * (S * x); S[0, 1] = 5; check(P * x, y);",
	} {
		t.Run(text, func(t *testing.T) {
			err := runInLittleMemory(t, text, true)
			if mustGather := os.Getenv(stressVariable) == apart && strings.Contains(text, "] = "); mustGather {
				if want := "assigning to entries needs all of a 20000x20000 matrix"; err == nil || !strings.Contains(err.Error(), want) {
					t.Errorf("got %v, want %s", err, want)
				}
			} else if err != nil {
				t.Error(err)
			}
		})
	}
}

// apart is the stress under which S is partitioned, and may not be gathered.
const apart = "ranks=3,apart"

func TestFormulasAreNotGathered(t *testing.T) {
	child := exec.Command(os.Args[0], "-test.run=^TestFormulasAreNotFormed$")
	child.Env = append(os.Environ(), stressVariable+"="+apart)
	if out, err := child.CombinedOutput(); err != nil {
		t.Errorf("%v\n%s", err, out)
	}
}

func TestAFormulaThatMustBeFormedIsNamed(t *testing.T) {
	const text = "P = X * X^T;\nprintM(edges(later(P)));"
	line := strings.Count(given, "\n") + 1
	want := fmt.Sprintf(`^test.bl:%d:8: out of memory: .* the formula at test.bl:%d:7, a \* a\^T \(a is 20000x8\)`, line+1, line)
	if err := runInLittleMemory(t, text, true); !errors.Is(err, rtlib.ErrMemory) || !regexp.MustCompile(want).MatchString(err.Error()) {
		t.Errorf("got %v, want %s", err, want)
	}
	if err := runInLittleMemory(t, "printM(sum(X * X^T * x));", false); !errors.Is(err, rtlib.ErrMemory) {
		t.Errorf("at -O0 got %v, want the product to be formed as written", err)
	}
}

const systems = `
path = fromEdges(horizontalConcat(range(n - 1), range(1, n)), n);
side = 100; line = path[range(side), range(side)]; grid = kron(line, I(2 * side)) + kron(I(side), path[range(2 * side), range(2 * side)]);
def laplacian(G) { return diag(+%(G + G^T)) - (G + G^T); }
def grounded(L) { L[0, 0] += 1; return L; }
`

func TestLargeSystems(t *testing.T) {
	for name, matrix := range map[string]string{
		"dominant":            "Id + laplacian(A)",
		"columns":             "Id - 0.85 .* (A ./ +%A)^T",
		"with a low rank":     "Id - 0.85 .* (A ./ +%A)^T .- 0.1 / n",
		"indefinite":          "Id - 0.05 .* S",
		"unsymmetric":         "Id - 0.1 .* A",
		"diagonal":            "diag(k .+ 1)",
		"lower":               "Id - 0.1 .* tril(S, -1)",
		"upper":               "Id - path",
		"a shuffled triangle": "(Id - path)[argsort(x), argsort(x)]",
		"long and thin":       "grounded(laplacian(path))",
		"grid":                "laplacian(grid) + 0.001 .* Id",
		"permutation":         "Id[argsort(x), :]",
		"normal":              "A^T * A ./ n + Id",
	} {
		t.Run(name, func(t *testing.T) {
			text := systems + "M = " + matrix + `;
				b = M * X[:, range(2)]; y = solve(M, b); check(M * y, b);
				check(M^T * (x^T * M^-1)^T .+ 1000, x .+ 1000);`
			if err := runInLittleMemory(t, text, true); err != nil {
				t.Error(err)
			}
		})
	}
}

// Each right side is one that the matrix can give, so an iteration alone would converge.
func TestLargeSingularSystemsAreErrors(t *testing.T) {
	for name, matrix := range map[string]string{
		"Laplacian":     "laplacian(A + path)",
		"two parts":     "grounded(laplacian(path[range(n), range(n)] .* (range(n) .!= 9999)))",
		"empty rows":    "S",
		"triangular":    "path",
		"equal rows":    "(Id + 0.001 .* A)[0 : range(n - 1), :]",
		"a projection":  "Id - x * x^T / (x^T * x)",
		"scaled as one": "(x .+ 1) .* laplacian(A + path) .* (x .+ 2)^T",
	} {
		t.Run(name, func(t *testing.T) {
			for _, use := range []string{"solve(M, M * x)", "M^-1 * (M * x)"} {
				err := runInLittleMemory(t, systems+"M = "+matrix+"; printM(sum("+use+"));", true)
				if err == nil || !strings.Contains(err.Error(), "singular") {
					t.Errorf("%s: got %v, want it to be called singular", use, err)
				}
			}
		})
	}
}
