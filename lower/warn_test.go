package lower_test

import (
	"strings"
	"testing"

	"github.com/blastoff-lang/bl2go/frontend"
	"github.com/blastoff-lang/bl2go/frontend/source"
	"github.com/blastoff-lang/bl2go/internal/progen"
	"github.com/blastoff-lang/bl2go/lower"
)

// In these programs, a line must have one warning if it ends with
// `// WARN text`, where text is part of the message, and otherwise none.
var warningPrograms = map[string]string{
	"counters": `
		n = toNumber(arg(0)); count = 0; hits = Zero(n:1); best = inf; parity = 0;
		for (i = 0; i < n; i += 1) count += 1;
		#logical;
		for (i = 0; i < n; i += 1) {   // WARN under #logical, + is ` + "`or`" + `, so i does not count; write ` + "`i++`" + `
			count = 2 + count;         // WARN count = count .+ 2
			hits[i] += 1;              // WARN hits[…]++
			hits += hits;
			count++;
			count = count .+ 1;
		}
		#minplus;
		for (j = 0; j < n; j += n) {}  // WARN j = j .+ n
		while (best > 3) best += hits[0];
		best += 100;
		#gf2;
		parity += 1;
		while (count < n) count += 1;  // WARN xor
		#arithmetic;
		if (n) #maxplus;
		count += 1;                    // WARN under #maxplus, which can hold here
		printM(count : best : parity : hits);`,

	"counter in the caller's semiring": `
		def walk(G, v) {
			#_;
			for (i = 0; i < 3; i += 1) v = G * v; // WARN does not count
			return v;
		}
		printM(walk(I(2), [1; 0]));
		#logical; printM(walk(I(2), [1; 0]));
		#minplus; printM(walk(I(2), [1; 0]));`,

	"unused": `
		def checked(x) { if (x < 0) error("negative"); return x; }
		def viaChecked(x) { return checked(x); }
		def clear(v) { v[0] = 0; return 1; }
		def pure(x) { return x; }
		def nothing() {}
		def bump(x) { x += 1; }      // WARN the caller's variable does not change
		v = [1; 2]; k = 0; j = 0;
		v + v;                       // WARN expression is never used
		k == 1;                      // WARN to assign, write =
		pure(v);                     // WARN never used
		bfs(I(2), 0);                // WARN never used
		map(fn(x) => x + 1, v);      // WARN never used
		total = 0;                   // WARN total is assigned but never read
		total += 1;
		table = Zero(2);             // WARN table is assigned but never read
		table[j++] = 1;
		viaChecked(1); clear(v); nothing(); toInteger(v); map(checked, v);
		k || error("zero");
		skipped = read(); valid = checked(k); _spare = 1;
		for (round in range(3)) bump(k);`,

	"dense": `
		def inverse(A) { return A^-1; } // WARN loaded graph
		G = loadGraph(arg(0)); n = rows(G); v = +%G; small = range(10) .+ 1;
		printM(v .+ v^T);               // WARN a column against a row
		printM(G * (v .< v^T));         // WARN a column against a row
		printM(v * v^T);                // WARN a column times a row
		printM(v[0, Zero(n:1), n, 1]);  // WARN stores every copy
		z = Zero(n:1);
		printM(!v[0, z, n, 1]);         // WARN stores every copy
		printM(solve(I(n) - G, v));     // WARN loaded graph
		printM(inverse(G^T));
		printM(G @ (v .< v^T));
		printM(where(G, v .+ v^T, 0));
		printM(G @ !v[0, Zero(n:1), n, 1]);
		printM(sum(v .< v^T));
		printM(v .* [1, 2, 3]);
		printM([1; 2] * [3, 4]);
		printM(v^T * v);
		printM(G[small, small]^-1);
		printM(load(arg(1))^-1);
		printM(triangles(G) : clustering(G) : labelPropagation(G, 2));`,
}

func TestWarnings(t *testing.T) {
	for name, text := range warningPrograms {
		t.Run(name, func(t *testing.T) {
			tree, err := frontend.Load(&source.File{Name: "test.bl", Text: text})
			if err != nil {
				t.Fatal(err)
			}
			if _, err := lower.Program(tree, lower.Options{}); err != nil {
				t.Fatal(err)
			}
			byLine := make(map[int][]string)
			for _, d := range lower.Warnings(tree, false) {
				if !d.Warning || d.Pos.File.Library {
					t.Errorf("not a warning about the program: %v", d)
				}
				byLine[int(d.Pos.Line)] = append(byLine[int(d.Pos.Line)], d.Message)
			}
			for k, line := range strings.Split(text, "\n") {
				_, want, wanted := strings.Cut(line, "// WARN ")
				got := byLine[k+1]
				if wanted && (len(got) != 1 || !strings.Contains(got[0], want)) || !wanted && len(got) > 0 {
					t.Errorf("%s\nhas warnings %q", strings.TrimSpace(line), got)
				}
			}
		})
	}
}

func TestWarningsInALibraryPackage(t *testing.T) {
	tree, err := frontend.Load(&source.File{Name: "test.bl", Text: "def next(i) { #logical; i += 1; return i; }"})
	if err != nil {
		t.Fatal(err)
	}
	if got := lower.Warnings(tree, true); len(got) != 1 || !strings.Contains(got[0].Message, "`i++`") {
		t.Errorf("got %v, want one warning that suggests i++", got)
	}
}

func TestWarningsPointIntoTheProgram(t *testing.T) {
	for seed := range uint64(60) {
		file := &source.File{Name: "test.bl", Text: progen.Program(seed)}
		tree, err := frontend.Load(file)
		if err != nil {
			t.Fatal(err)
		}
		for _, d := range lower.Warnings(tree, false) {
			if d.Pos.File != file || file.Line(int(d.Pos.Line)) == "" {
				t.Errorf("seed %d: misplaced %v", seed, d)
			}
		}
	}
}
