package interp_test

import (
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/interp"
	"github.com/blastoff-lang/bl2go/frontend"
	"github.com/blastoff-lang/bl2go/frontend/source"
)

// alsoUnder runs the test again under each of some stresses, which the runtime reads when it starts.
func alsoUnder(t *testing.T, stresses ...string) {
	for _, stress := range stresses {
		if os.Getenv(stressVariable) != "" {
			return
		}
		child := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$", fmt.Sprint("-systems=", *systemCount))
		child.Env = append(os.Environ(), stressVariable+"="+stress)
		if out, err := child.CombinedOutput(); err != nil {
			t.Errorf("under %s: %v\n%s", stress, err, out)
		}
	}
}

// withHelpers runs some statements, which may use the functions of testdata/linear/helpers.bl.
func withHelpers(t *testing.T, statements string) error {
	helpers, err := os.ReadFile("testdata/linear/helpers.bl")
	if err != nil {
		t.Fatal(err)
	}
	tree, err := frontend.Load(&source.File{Name: "test.bl", Text: statements + "\n" + string(helpers)})
	if err != nil {
		t.Fatal(err)
	}
	return interp.Run(t.Context(), sample{tree: tree}.lowered(t, true), nil, nil)
}

func TestSpectraAreThoseThatWereBuiltIn(t *testing.T) {
	alsoUnder(t, "tiny,poison", "factors,poison")
	if err := withHelpers(t, fmt.Sprintf("for (seed in range(%d)) { seededEigs(seed); seededSvd(seed); seededTies(seed); }", *systemCount)); err != nil {
		t.Error(err)
	}
}

func TestSparseFactorsSolveEveryPattern(t *testing.T) {
	alsoUnder(t, "factors,poison", "factors,tiny,poison")
	if err := withHelpers(t, fmt.Sprintf("for (seed in range(%d)) seededSystem(seed);", *systemCount)); err != nil {
		t.Error(err)
	}
}

func TestLargeLinearAlgebra(t *testing.T) {
	for _, statements := range []string{
		"solves(grid(60, 2) - 0.37 .* I(3600));",
		"solves(grid(18, 3) - 1.1 .* I(5832));",
		"A = grid(40, 2); solves(horizontalConcat(A, A[range(500), :]^T) : horizontalConcat(A[range(500), :], Zero(500)));",
		"u = random(3600:2, 1); solves(grid(60, 2) - 0.1 .* I(3600) + u * u^T ./ 3600);",
		"A = grid(60, 2); x = One(3600:1); for (_k in range(20)) x = solve(I(3600) + 50 .* A, x); for (_k in range(20)) x = x + 50 .* (A * x); A[0, 0] = 9; solves(I(3600) + 50 .* A);",
		"P = queue(150); n = rows(P); near('queue', solve((I(n) - P + One(n))^T, One(n:1)), stationary(P), 1e-9);",
		"near('tail', log(stationary(queue(150))[[0; 22499]]), log(0.04) .+ [0; 298] .* log(0.8), 1e-12);",
		"P = fromTriplets(range(120) : range(1, 121), range(1, 121) : range(120), where(range(120) .< 60, 0.1, 0.4) : where(range(120) .< 60, 0.4, 0.1), 121); x = 4.0 .^ abs(range(121) .- 60); near('two wells', stationary(P + diag(1 .- +%P)) ./ x .* sum(x), One(121:1), 1e-12);",
		"near('leaving', stationary([0.5, 0.5, 0; 0, 0, 1; 0, 1, 0]), [0; 0.5; 0.5], 0);",
		"near('det', det(line(100000)), 100001, 0);",
		"near('det of a Laplacian', det(laplacian(grid(40, 2))), 0, 0);",
		"near('det with a border', det(I(3000) + One(3000)), 3001, 0);",
		"near('det in another order', det(line(1001)[range(1000, -1, -1), :] ./ 2.0 .^ mod(range(1001), 2) .* 2.0 .^ mod(range(1001), 2)^T), 1002, 1e-11);",
		"near('line', eigs(line(20000), 3, 'smallest'), 4 .* sin(range(1, 4) .* (3.141592653589793 / 40002)) .^ 2, 1e-8);",
		"near('pieces', eigs(kron(I(12), laplacian(grid(20, 2))), 13, 'smallest'), Zero(12:1) : (2 - 2 * cos(3.141592653589793 / 20)), 1e-11);",
		"x = sin(range(1, 20001) .* (3.141592653589793 / 20001)); near('hits', hits(2 .* I(20000) - line(20000)), x / sum(x), 1e-7);",
		"G = grid(400, 2) .< 0; G = G + fromTriplets(0, range(1, 999), 1, 160000); G = G + G^T; d = +%G; pairs('modularity', G - d * d^T ./ sum(d), 1, 'smallest');",
		"X = random(3000:40, 1) .* range(1, 41)^T .+ 1e3; C = X .- plusColumnReduce(X) ./ 3000; U, s = svd(C, 3); U, t = svd(C); near('centred', s, t[range(3)], 1e-11);",
		"t = range(200) / 199; V = t .^ range(10)^T .* 1000.0 .^ range(10)^T; near('polynomial', leastSquares(V, +%(t .^ range(10)^T)) .* 1000.0 .^ range(10), One(10:1), 1e-8);",
		"near('collinear', leastSquares([1, 1000; 2, 2000], [1; 2]), [1; 1000] / 1000001, 1e-13);",
		"H = fromTriplets(range(90000), mod(range(90000) .^ 2, 23), 1.0, 90000:23); C = H .- plusColumnReduce(H) ./ 90000; used = plusColumnReduce(H)^T .> 0; near('groups', leastSquares(C, H * range(23)), used .* (range(23) .- sum(used .* range(23)) / 12), 1e-11);",
		"D = triu(line(5000), 0)[range(4999), :] - I(5000)[range(4999), :]; x = random(5000:1, 1); near('levels', leastSquares(D : D, (D * x .+ 1) : (D * x .- 1)), x .- sum(x) / 5000, 1e-8);",
		"x = sin(range(1, 4001) .* (50 * 3.141592653589793 / 4001)); near('heat', expTimes(-30 .* line(4000), x), x .* exp(-120 * sin(25 * 3.141592653589793 / 4001) ^ 2), 1e-13);",
		"near('stiff', expTimes([-1e6, 1; 1e6, -1], [1; 0]), [1; 1e6] / 1000001, 1e-9);",
		"near('turning', expTimes([0, 100; -100, 0], I(2)), [cos(100), sin(100); -sin(100), cos(100)], 1e-12);",
	} {
		if err := withHelpers(t, statements); err != nil {
			t.Errorf("%s\n%v", statements, err)
		}
	}
}

func TestLinearAlgebraRefusesWithThePlace(t *testing.T) {
	for call, want := range map[string]string{
		"eigs([1, 2; 3, 4], 1)":                                 "eigs: A must be symmetric, but has",
		"eig(line(300) + triu(line(300), 1) ./ 1e6)":            "eig: A must be symmetric, but has",
		"eigs(sqrt(line(3)), 1)":                                "eigs: A holds inf or nan",
		"svd(sqrt(line(3)))":                                    "svd: A holds inf or nan",
		"svd(sqrt(line(3)), 1)":                                 "svd: A holds inf or nan",
		"qr([1; inf])":                                          "qr: A holds inf or nan",
		"solve(sqrt(line(300)), One(300:1))":                    "holds inf or nan",
		"leastSquares([1; inf], [1; 2])":                        "leastSquares: A holds inf or nan",
		"expTimes([inf], 1)":                                    "expTimes: A holds inf or nan",
		"expTimes([0, 1e12; -1e12, 0], I(2))":                   "fewer than six digits",
		"eigs(I(3), 4)":                                         "eigs: k must be from 1 to 3, not 4",
		"svd(One(5:2), 0)":                                      "svd: k must be from 1 to 2, not 0",
		"eigs(I(3), 1, 'best')":                                 `which must be "largest", "smallest" or "magnitude"`,
		"eigs(line(900)^2 + One(900), 2, 'smallest')":           "eigs did not converge",
		"solve(laplacian(grid(40, 2))^2, range(1600) .- 799.5)": "is singular",
		"solve(line(3000)^2 .* 0.1, One(3000:1))":               "fewer than six digits",
		"leastSquares([1, 1; 1, 1 + 1e-12], [1; 2])":            "fewer than six digits",
		"stationary(I(2))":                                      "several stationary distributions",
		"stationary([0->1; 0->2; 1->0; 2->0])":                  "row 0 sums to 2",
	} {
		if err := withHelpers(t, "printM("+call+");"); err == nil || !strings.HasPrefix(err.Error(), "test.bl:1:8: ") || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", call, err, want)
		}
	}
}
