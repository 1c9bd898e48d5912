package lower_test

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/blastoff-lang/bl2go/frontend"
	"github.com/blastoff-lang/bl2go/frontend/library"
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
			count = 2 + count;         // WARN 2 .+ count
			hits[i] += 1;              // WARN hits[i]++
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

	"colons": `
		n = toNumber(arg(0)); v = range(n); M = Zero(n); a = v .* 2; j = 2;
		for (i in 0:5) printM(i);       // WARN range(0, 5)
		for (i in 1:rows(v)) printM(i); // WARN range(1, rows(v))
		for (i in 0:2:8) printM(i);     // WARN range(lo, hi, step)
		printM(v[1:3]);                 // WARN [1; 3]
		printM(v[j:(n - 1)]);           // WARN range(j, n - 1)
		M[0, 2:n] = 1;                  // WARN range(2, n)
		for (i in v : a) printM(i);
		for (i in 0 : cumsum(v)) printM(i);
		for (i in range(0:5)) printM(v[[1; 3]] : v[3:1] : v[j : a] : M[:, 1] : Zero(n:1));`,

	"spellings": `
		def tune(G, damping = 0.85, rounds = 20) { return G * damping * rounds; }
		a = load(arg(0)); v = range(a);
		printM(tune(a, rounds = 5));        // WARN rounds => 5
		printM(tune(a, damping = 0.5) : tune(a, rounds => 5) : tune(b = 2) : b : damping);
		if (a ~= 1) printM(a);              // WARN a != 1
		while ((a ~= 1) && a > 0) a--;      // WARN a != 1
		a ~= 2;
		print(nnz(v));                      // WARN printM
		print(5);                           // WARN printM
		print(10); print(65); print("5"); print(toString(a));
		if (a) printM(v[a:a + 2]);          // WARN range(a, a + 2)
		if (a) for (i in 0:a - 1) printM(i); // WARN range(0, a - 1)`,

	"masks": `
		def large(v) { return v .> 15; }
		def keep(v, mask) { return v[mask]; } // WARN rangeFromVector(mask)
		v = range(toNumber(arg(0))); M = I(rows(v)); i = read();
		printM(v[v .> 15]);                   // WARN rangeFromVector(v .> 15)
		v[(v .> 1) @ (v .< 5)] = 0;           // WARN rangeFromVector((v .> 1) @ (v .< 5))
		printM(M[:, large(v)]);               // WARN rangeFromVector(large(v))
		printM(keep(v, !v));
		printM(v[i .> 0] : [7; 9][v .> 15] : v[rangeFromVector(v .> 15)] : v[(v .> 1) .* v]);
		picks = v .> 1;
		if (i) picks = v;
		printM(v[picks]);`,

	"arithmetic in a semiring": `
		v = range(toNumber(arg(0))); i = read(); j = read();
		printM(v[i + 1]);
		#minplus;
		printM(v[i + 1]);                 // WARN + is ` + "`min`" + `, but this makes an index or a size; write ` + "`i .+ 1`" + `
		v[2 * i + 1] = 0;                 // WARN 2 .* i .+ 1
		printM(v[i + j]);                 // WARN i .+ j
		next = i + 1;                     // WARN i .+ 1
		printM(v[next - 2]);
		printM(range(rows(v) + 1));       // WARN rows(v) .+ 1
		printM(sum(v .> 0));              // WARN nnz(v .> 0)
		nearest = i + j;
		printM(v[nearest] : v[v + v] : v[i .+ 1] : (v[i] + 1) : v[i - 1]);
		#logical;
		printM(v[i + 1]);                 // WARN ` + "`or`" + `
		printM(sum(v .> 0));              // WARN nnz(v .> 0)
		many = +%(v^T .> 0);              // WARN nnz(v^T .> 0)
		if (many > 3) printM(v);
		some = sum(v .> 0);
		if (some && sum(v .> 1) > 0 || !sum(v .> 2)) printM(+%(I(3) .> 0));
		#powerset;
		printM(v[i + 4]);
		#gf2;
		printM(sum(v .> 0));`,

	"backgrounds": `
		def walk(A, d) { #minplus; return A^T * d; } // WARN costs(A)
		G = loadGraph(arg(0)); C = loadGraph(arg(0), inf); d = range(rows(G));
		printM(walk(G + G^T, d));
		printM(C * d);                         // WARN #minplus;
		#arithmetic;
		printM(components(C));                 // WARN C .< inf
		printM(triangles(G => min(C, C^T)));   // WARN triangles takes a graph
		printM(bfs(costs(G), 0));              // WARN bfs takes a graph
		printM(sssp(C, 0));                    // WARN distances
		printM(distances(G, 0));               // WARN costs(G)
		printM(allPairs([0->1; 1->2]));        // WARN allPairs takes a cost matrix
		printM((G * d) : distances(C, 0) : sssp(G, 0) : sssp(costs(G), 0) : (allPairs(C) * d));
		printM(distances(load(arg(0)), 0) : distances(loadGraph(arg(0), read()), 0));
		#minplus;
		printM(G^2);                           // WARN costs(G)
		printM(G[:, 0] * d[0]);                // WARN costs(G[:, 0])
		printM((C * d) : (where(G, G, inf) * d) : ([0->1; 1->0] * [1; 2]));
		#maxplus;
		printM(G * d);                         // WARN where(G, G, -inf)
		#logical;
		printM(C^T * d);                       // WARN (C .< inf)
		#maxmin;
		printM(G * d);
		G[rangeFromVector(!d), :] = inf;
		#minplus;
		printM(G * d);`,

	"matrices that are built by hand": `
		n = read(); E = load(arg(0));
		G = Zero(3); G[0, 1] = 2; G[1, 2] = 3;
		printM(distances(G, 0));           // WARN costs(G)
		C = full(n:n, inf);
		for (e in E) C[e[0, 0], e[0, 1]] = e[0, 2];
		printM(components(C));             // WARN C .< inf
		A = [0, 2, 0; 0, 0, 3; 0, 0, 0];
		pair = Zero(2); pair[0, 1] = 3; pair[1, 0] = 4;
		D = Zero(n:n);
		for (i in range(n)) for (j in range(n)) D[i, j] = abs(i - j);
		R = Zero(n);
		for (i in range(n)) R[i, :] = range(n)^T;
		#minplus;
		printM((pair * pair) : [0, 1; 2, 0]^2 : [1, 0; 2, 3]^2);
		printM((D * D) : (R * R) : (Zero(n) * D));
		A *= I(3);                         // WARN costs(A)
		printM(A);`,

	"helpers": `
		def relax(C, d) { return d + C^T * d; } // WARN relax starts in #arithmetic, although it is called under #minplus
		def better(a, b) { return a + b; }     // WARN #_;
		def lightest(C) { return +%C; }        // WARN #_;
		def inherits(C, d) { #_; return C^T * d; }
		def adds(a, b) { #arithmetic; return a + b; }
		def place(i, j, n) { return i * n + j; }
		def total(v) { return sum(v); }
		C = costs(loadGraph(arg(0))); d = range(rows(C));
		#minplus;
		printM(relax(C, d) : better(d, d) : lightest(C));
		printM(inherits(C, d) : adds(d, d) : place(1, 2, rows(d)) : total(d));`,

	"parameters": `
		def double(v) { v = v .* 2; }                    // WARN v[:, :]
		def late(v) { printM(v); v = 0; }                // WARN the caller's variable does not change
		def grow(v) { for (i in range(3)) v := i; }      // WARN the caller's variable does not change
		def fixed(n) { n = 5; return n; }                // WARN its argument is never used
		def halve(n) { while (n > 1) n = n / 2; }
		def show(v) { for (i in range(3)) { printM(v); v = i; } }
		def clamp(n, on) { if (on) n = 5; return n; }
		def scaled(v) { v = v .* 2; return v; }`,

	"dense": `
		def volume(A) { return det(A); } // WARN loaded graph
		G = loadGraph(arg(0)); n = rows(G); v = +%G; small = range(10) .+ 1;
		printM((G - v * v^T) * v);
		printM(v[0, Zero(n:1), n, 1]);  // WARN stores every copy
		z = Zero(n:1);
		printM(!v[0, z, n, 1]);         // WARN stores every copy
		printM(solve(I(n) - G, v) : G^-1 * v);
		printM(volume(G^T));
		printM(G @ (v .< v^T));
		printM(where(G, v .+ v^T, 0));
		printM(G @ !v[0, Zero(n:1), n, 1]);
		printM(sum(v .< v^T));
		printM(v .* [1, 2, 3]);
		printM([1; 2] * [3, 4]);
		printM(v^T * v);
		printM(det(G[small, small]));
		printM(det(load(arg(1))));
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

// Following each fix in turn must give a valid program in which none is left to follow.
func TestFixesSettleTheirWarnings(t *testing.T) {
	for name, text := range warningPrograms {
		for budget := strings.Count(text, "// WARN"); ; budget-- {
			tree, err := frontend.Load(&source.File{Name: name, Text: text})
			if err != nil || budget < 0 {
				t.Fatalf("%s: the fixes do not settle: %v\n%s", name, err, text)
			}
			warnings := lower.Warnings(tree, false)
			k := slices.IndexFunc(warnings, func(d source.Diagnostic) bool { return d.Fix.From.File != nil })
			if k < 0 {
				break
			}
			text = applied(warnings[k].Fix)
		}
	}
}

// applied returns the source after a fix within one of its lines.
func applied(fix source.Fix) string {
	lines := strings.Split(fix.From.File.Text, "\n")
	line := []rune(lines[fix.From.Line-1])
	lines[fix.From.Line-1] = string(line[:fix.From.Col-1]) + fix.Text + string(line[fix.To.Col-1:])
	return strings.Join(lines, "\n")
}

func TestTheProjectsOwnProgramsHaveNoWarnings(t *testing.T) {
	check := func(asPackage bool, files ...*source.File) {
		tree, err := frontend.Load(files...)
		if err == nil {
			_, err = lower.Program(tree, lower.Options{Optimise: true, Library: asPackage, Warn: func(found source.Diagnostics) { t.Error(found) }})
		}
		if err != nil {
			t.Error(err)
		}
	}
	for pattern, asPackage := range map[string]bool{"../examples/*.bl": false, "../examples/*/*.bl": true, "../examples/*/*/*.bl": true} {
		paths, _ := filepath.Glob(pattern)
		if len(paths) == 0 {
			t.Errorf("nothing matches %s", pattern)
		}
		for _, path := range paths {
			file, err := source.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			check(asPackage, file)
		}
	}

	// The library is never warned of, so it is loaded again as if it were a program's own.
	var copies []*source.File
	for _, file := range library.Files() {
		copies = append(copies, &source.File{Name: "copy of " + file.Name, Text: strings.ReplaceAll(file.Text, "_given(", "rows(")})
	}
	check(true, copies...)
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
