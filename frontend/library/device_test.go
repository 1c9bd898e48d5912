package library_test

import (
	"flag"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/blastoff-lang/bl2go/emit"
	"github.com/blastoff-lang/bl2go/internal/gobatch"
	"github.com/blastoff-lang/bl2go/internal/gputest"
)

var onDevice = flag.Bool("device", false, "run the algorithms on a GPU, or on whatever has an OpenCL driver")

// The first calls send the graph. Each later one has as much to send as its like, but more rounds.
const trafficProgram = `n = 2^18;
from = mod(range(8 * n), n);
to = mod(from + toInteger(floor(random((8 * n) : 1, 1) .* n ./ 40)), n);
G = fromTriplets(from : to, to : from, 1, n, "max");
printM(sum(pageRank(G, 0.85, 1)) : sum(bfs(G, 0)));
printM(sum(pageRank(G, 0.85, 2)));
printM(sum(pageRank(G, 0.85, 22)));
printM(nnz(bfs(G, range(0, 1024)) .> 15));
`

func TestLibraryOnADevice(t *testing.T) {
	if !*onDevice {
		t.Skip("compiling the kernels takes a minute; run make device")
	}
	setting := gputest.Need(t)
	built := gobatch.Build(t, map[string][]byte{
		"file":    compileWith(t, driver("load(arg(1))"), emit.Options{GPU: true}),
		"traffic": compileWith(t, trafficProgram, emit.Options{GPU: true, Profile: true}),
	}).With(setting)

	t.Run("traffic", func(t *testing.T) { testTraffic(t, built) })
	stressed := built.With("BL2GO_STRESS=device")
	for _, name := range []string{"opposite weights", "negative weights", "hubs", "disconnected", "large with hubs"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			g := graphNamed(name)
			file := g.save(t)
			for k, a := range algorithms {
				// A product of two sparse matrices has no kernel, and the stress can make only small ones dense.
				name, _, _ := strings.Cut(a.call, "(")
				if g.n < 200 || !a.dense && !slices.Contains([]string{"labelPropagation", "truss"}, name) {
					a.check(trial{t, stressed, "file", file, k, a.call}, g)
				}
			}
		})
	}
}

// testTraffic reads from a profile that no vector moves between rounds.
func testTraffic(t *testing.T, built *gobatch.Programs) {
	profile, err := built.Command("traffic").CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, profile)
	}
	bytes := func(number, unit string) float64 {
		n, _ := strconv.ParseFloat(number, 64)
		return n * map[string]float64{"bytes": 1, "KiB": 1 << 10, "MiB": 1 << 20}[unit]
	}
	sent, received := make(map[string]float64), make(map[string]float64)
	for _, m := range regexp.MustCompile(`GPU +(\S+) (\w+) +(\S+) (\w+)  test.bl:(\d+):`).FindAllStringSubmatch(string(profile), -1) {
		sent[m[5]], received[m[5]] = bytes(m[1], m[2]), bytes(m[3], m[4])
	}
	const smallestVector = 1 << 18 / 8 // as bits
	if sent["7"] > sent["6"] || received["7"] == 0 || received["7"] > 22*64 {
		t.Errorf("22 rounds of PageRank sent %v bytes and received %v, where 2 sent %v", sent["7"], received["7"], sent["6"])
	}
	// The search starts from a few sets and lists, and goes on for 20 rounds.
	if sent["8"] > 4*smallestVector || received["8"] == 0 || received["8"] > smallestVector/16 || strings.Contains(string(profile), "\n0\n") {
		t.Errorf("a search sent %v bytes and received %v", sent["8"], received["8"])
	}
	if t.Failed() {
		t.Logf("%s", profile)
	}
}
