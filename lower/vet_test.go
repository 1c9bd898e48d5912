package lower_test

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/blastoff-lang/bl2go/frontend"
	"github.com/blastoff-lang/bl2go/frontend/library"
	"github.com/blastoff-lang/bl2go/frontend/source"
	"github.com/blastoff-lang/bl2go/internal/progen"
	"github.com/blastoff-lang/bl2go/lower"
)

// In these programs, a line must have one finding if it ends with `// WARN text`
// or `// ERROR text`, where text is part of the message, and otherwise none.
var warningPrograms = map[string]string{
	"counters": `
		n = toNumber(arg(0)); count = 0; hits = Zero(n:1); best = inf; parity = 0;
		for (i = 0; i < n; i += 1) count += 1;
		#logical;
		for (i = 0; i < n; i += 1) {   // ERROR under #logical, + is ` + "`or`" + `, so i does not count; write ` + "`i++`" + `
			count = 2 + count;         // ERROR 2 .+ count
			hits[i] += 1;              // ERROR hits[i]++
			hits += hits;
			count++;
			count = count .+ 1;
		}
		#minplus;
		for (j = 0; j < n; j += n) {}  // ERROR j = j .+ n
		while (best > 3) best += hits[0];
		best += 100;
		#gf2;
		parity += 1;
		while (count < n) count += 1;  // ERROR xor
		#arithmetic;
		if (n) #maxplus;
		count += 1;                    // ERROR under #maxplus, which can hold here
		printM(count : best : parity : hits);`,

	"counter in the caller's semiring": `
		def walk(G, v) {
			#_;
			for (i = 0; i < 3; i += 1) v = G * v; // ERROR does not count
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
		for (i in 0:5) printM(i);       // ERROR range(0, 5)
		for (i in 1:rows(v)) printM(i); // ERROR range(1, rows(v))
		for (i in 0:2:8) printM(i);     // ERROR range(0, 8, 2)
		printM(v[1:3]);                 // ERROR [1; 3]
		printM(v[j:(n - 1)]);           // ERROR range(j, n - 1)
		M[0, 2:n] = 1;                  // ERROR range(2, n)
		for (i in v : a) printM(i);
		for (i in 0 : cumsum(v)) printM(i);
		for (i in range(0:5)) printM(v[[1; 3]] : v[3:1] : v[j : a] : M[:, 1] : Zero(n:1));`,

	"printing": `
		a = load(arg(0)); v = range(a);
		print(nnz(v));                      // WARN printM
		print(5);                           // WARN printM
		print(10); print(65); print("5"); print(toString(a));`,

	"shifted ranges": `
		a = load(arg(0)); v = range(a);
		if (a) printM(v[a:a + 2]);           // ERROR range(a, a + 2)
		if (a) for (i in 0:a - 1) printM(i); // ERROR range(0, a - 1)`,

	"masks": `
		def large(v) { return v .> 15; }
		def keep(v, mask) { return v[mask]; } // ERROR rangeFromVector(mask)
		v = range(toNumber(arg(0))); M = I(rows(v)); i = read();
		printM(v[v .> 15]);                   // ERROR rangeFromVector(v .> 15)
		v[(v .> 1) @ (v .< 5)] = 0;           // ERROR rangeFromVector((v .> 1) @ (v .< 5))
		printM(M[:, large(v)]);               // ERROR rangeFromVector(large(v))
		printM(keep(v, !v));
		printM(v[i .> 0] : [7; 9][v .> 15] : v[rangeFromVector(v .> 15)] : v[(v .> 1) .* v]);
		picks = v .> 1;
		if (i) picks = v;
		printM(v[picks]);`,

	"arithmetic in a semiring": `
		v = range(toNumber(arg(0))); i = read(); j = read();
		printM(v[i + 1]);
		#minplus;
		printM(v[i + 1]);                 // ERROR + is ` + "`min`" + `, but this makes an index or a size; write ` + "`i .+ 1`" + `
		v[2 * i + 1] = 0;                 // ERROR 2 .* i .+ 1
		printM(v[i + j]);                 // ERROR i .+ j
		next = i + 1;                     // ERROR i .+ 1
		printM(v[next - 2]);
		printM(range(rows(v) + 1));       // ERROR rows(v) .+ 1
		nearest = i + j;
		printM(v[nearest] : v[v + v] : v[i .+ 1] : (v[i] + 1) : v[i - 1]);
		#logical;
		printM(v[i + 1]);                 // ERROR ` + "`or`" + `
		#powerset;
		printM(v[i + 4]);`,

	"sums that do not count": `
		v = range(toNumber(arg(0)));
		#minplus;
		printM(sum(v .> 0));              // WARN nnz(v .> 0)
		#logical;
		printM(sum(v .> 0));              // WARN nnz(v .> 0)
		many = +%(v^T .> 0);              // WARN nnz(v^T .> 0)
		if (many > 3) printM(v);
		some = sum(v .> 0);
		if (some && sum(v .> 1) > 0 || !sum(v .> 2)) printM(+%(I(3) .> 0));
		#gf2;
		printM(sum(v .> 0));`,

	"backgrounds": `
		def walk(A, d) { #minplus; return A^T * d; } // WARN costs(A)
		G = loadGraph(arg(0)); C = loadGraph(arg(0), inf); d = range(rows(G));
		printM(walk(G + G^T, d));
		printM(C * d);                         // WARN #minplus;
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

	"the library's conventions": `
		G = loadGraph(arg(0)); C = loadGraph(arg(0), inf);
		printM(components(C));                 // ERROR C .< inf
		printM(triangles(G => min(C, C^T)));   // ERROR triangles takes a graph
		printM(bfs(costs(G), 0));              // ERROR bfs takes a graph
		printM(sssp(C, 0));                    // ERROR distances
		printM(costs(C));                      // ERROR a cost matrix already
		printM(distances(G, 0));               // ERROR costs(G)
		printM(allPairs([0->1; 1->2]));        // ERROR allPairs takes a cost matrix
		printM(distances(C, 0) : sssp(G, 0) : allPairs(C)[:, 0] : distances([0, 0, 5; 1, 0, 2; 3, 4, 0], 0));
		printM(distances(load(arg(0)), 0) : distances(loadGraph(arg(0), read()), 0));`,

	"matrices that are built by hand": `
		n = read(); E = load(arg(0));
		G = Zero(3); G[0, 1] = 2; G[1, 2] = 3;
		C = full(n:n, inf);
		for (e in E) C[e[0, 0], e[0, 1]] = e[0, 2];
		printM(C * range(n));              // WARN #minplus;
		A = [0, 2, 0; 0, 0, 3; 0, 0, 0];
		pair = Zero(2); pair[0, 1] = 3; pair[1, 0] = 4;
		D = Zero(n:n);
		for (i in range(n)) for (j in range(n)) D[i, j] = abs(i - j);
		R = Zero(n);
		for (i in range(n)) R[i, :] = range(n)^T;
		#minplus;
		printM((pair * pair) : [0, 1; 2, 0]^2 : [1, 0; 2, 3]^2);
		printM((D * D) : (R * R) : (Zero(n) * D));
		printM(G * G);                     // WARN costs(G)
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
		def volume(A) { return eig(A); } // WARN loaded graph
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
		printM(det(G) : eig(load(arg(1))));
		printM(triangles(G) : clustering(G) : labelPropagation(G, 2));`,
}

// findings returns the errors of a program or, if it has none, its warnings.
func findings(t *testing.T, text string, library bool) (found source.Diagnostics) {
	tree, err := frontend.Load(&source.File{Name: "test.bl", Text: text})
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	_, err = lower.Program(tree, lower.Options{Optimise: true, Library: library, Warn: func(warnings source.Diagnostics) { found = warnings }})
	if _, plain := lower.Program(tree, lower.Options{Library: library}); (err == nil) != (plain == nil) {
		t.Errorf("got %v, but %v with neither warnings nor passes", err, plain)
	}
	if err != nil {
		return err.(source.Diagnostics)
	}
	return found
}

var expectation = regexp.MustCompile(`// (WARN|ERROR) (.*)`)

func TestFindings(t *testing.T) {
	for name, text := range warningPrograms {
		t.Run(name, func(t *testing.T) {
			byLine := make(map[int]source.Diagnostics)
			for _, d := range findings(t, text, false) {
				if d.Pos.File.Library {
					t.Errorf("not about the program: %v", d)
				}
				byLine[int(d.Pos.Line)] = append(byLine[int(d.Pos.Line)], d)
			}
			for k, line := range strings.Split(text, "\n") {
				want, got := expectation.FindStringSubmatch(line), byLine[k+1]
				fits := want != nil && len(got) == 1 && got[0].Warning == (want[1] == "WARN") && strings.Contains(got[0].Message, want[2])
				if !fits && (want != nil || got != nil) {
					t.Errorf("%s\nhas %v", strings.TrimSpace(line), got)
				}
			}
		})
	}
}

// Following each fix in turn must give a valid program in which none is left to follow.
func TestFixesSettleTheirFindings(t *testing.T) {
	for name, text := range warningPrograms {
		for budget := len(expectation.FindAllString(text, -1)); ; budget-- {
			found := findings(t, text, false)
			k := slices.IndexFunc(found, func(d source.Diagnostic) bool { return d.Fixes != nil })
			if k < 0 && found.Err() != nil || budget < 0 {
				t.Fatalf("%s: the fixes do not settle: %v\n%s", name, found, text)
			} else if k < 0 {
				break
			}
			text = applied(found[k].Fixes[budget%len(found[k].Fixes)])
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

func TestFindingsInALibraryPackage(t *testing.T) {
	got := findings(t, "def next(i) { #logical; i += 1; return i; }", true)
	if len(got) != 1 || !strings.Contains(got[0].Message, "`i++`") {
		t.Errorf("got %v, want one error that suggests i++", got)
	}
}

func TestFindingsPointIntoTheProgram(t *testing.T) {
	for seed := range uint64(60) {
		for _, d := range findings(t, progen.Program(seed), false) {
			if d.Pos.File.Library || d.Pos.File.Line(int(d.Pos.Line)) == "" {
				t.Errorf("seed %d: misplaced %v", seed, d)
			}
		}
	}
}
