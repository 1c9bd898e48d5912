package explain

import (
	"fmt"
	"strings"
	"testing"

	"github.com/blastoff-lang/bl2go/frontend"
	"github.com/blastoff-lang/bl2go/frontend/source"
	"github.com/blastoff-lang/bl2go/internal/progen"
)

func report(t *testing.T, text string, library bool) string {
	t.Helper()
	tree, err := frontend.Load(&source.File{Name: "test.bl", Text: text})
	if err != nil {
		t.Fatal(err)
	}
	var b strings.Builder
	if err := Write(&b, tree, library); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

// notesOn returns what a report says under a line, in all its sections.
func notesOn(report string, line int) (notes string) {
	under := false
	for text := range strings.Lines(report) {
		if !strings.HasPrefix(text, "         ") {
			under = strings.HasPrefix(text, fmt.Sprintf("%5d  ", line))
		} else if under {
			notes += text
		}
	}
	return notes
}

const graph = "G = loadGraph(arg(0)); n = rows(G); v = +%G;\n"

// A comment lists, between bars, what must be said of its line, or after `not` what must not.
var programs = map[string]string{
	"products": graph + `
		printM((G^T * v) @ !v);         // masked matrix-vector product with a folded transpose | complement
		printM(sum((G * G) @ G));       // counted masked product | sum is inlined | #arithmetic, static
		printM(sum((G * v) @ v));       // masked matrix-vector | sum of all entries | not counted
		printM((G * G)[v, 0]);          // only the selected entries
		printM(+%(G * G));              // product (number ?x?) | sum of each row | not masked
		printM(G^-1);                   // inverse, which a product solves with
		printM(G^T * G * v);            // ordered at run time
		printM(+%((G * G) @ G));        // counted masked product
		#logical;                       // compile time
		printM(sum((G * G) @ G));       // masked product | #logical, static | not counted
		#arithmetic; P = toFloat(G) * G; #gf2;
		printM(P @ G);                  // whole product | must check that every float is whole`,

	"declared": graph + `
		def add(a, b) { return a + b; }
		def strict(a, b) { return div(a, b); }
		semiring cheapest(min, add, inf, 0);
		semiring risky(add, strict, 0, 1);
		#cheapest;
		printM(v @ (G * v));            // masked matrix-vector product
		#risky;
		printM((G * v) @ v);            // whole matrix-vector product | may fail`,

	"entries": graph + `
		w = v .* 2 .+ v;                // one entry-wise loop of 2 operators | w: number ?x1
		printM(G @ !w[0, Zero(n:1), n, 1]); // broadcast selection
		list = [];
		for (i = 0; i < n; i++) {       // plain Go numbers | i: int 1x1
			w += v;                     // of 1 operator, in place
			w[i] = v[i];                // single entry, written in place
			list := i;                  // appended in place
			printM(w + +%G);            // sum of each row; hoisted | not operator; hoisted
		}
		w[rangeFromVector(v)] = 1;      // masked write in place
		printM(bfs(I(n), list) : w);    // library call of bfs | built-in I`,

	"fates": graph + `
		debug = 0;                      // the constant 0, merged into line 4
		if (debug)                      // decided at compile time
			printM(G * G);              // can never run | not product
		waste = G .+ 1;                 // removed as unused
		check = G * G;                  // only what could fail | product
		P = G * G;                      // merged into line 10
		Q = P @ G;                      // merged into line 10
		printM(sum(Q));                 // counted masked product`,

	"semirings": graph + `
		def walk(G, v) {
			#_;                         // at run time
			while (any(v)) v = G * v;   // the caller's, which varies, from line 4 | #arithmetic, static
			return v;
		}
		printM(walk(G, v));             // call of walk, copy 1
		if (n) #minplus;
		printM((G * G) @ G);            // #minplus from line 9 | #arithmetic from the start | masked product
		printM(walk(G, v));             // call of walk, copy 2`,

	"inlining": graph + `
		def step(G, f) {
			next = G^T * f;             // merged into line 5
			return next @ !f;           // masked matrix-vector product
		}
		printM(step(G, v));             // step is inlined | masked matrix-vector product`,
}

func TestLines(t *testing.T) {
	for name, text := range programs {
		t.Run(name, func(t *testing.T) {
			got := report(t, text, false)
			for k, line := range strings.Split(text, "\n") {
				code, wants, ok := strings.Cut(line, "// ")
				if !ok {
					continue
				}
				notes := notesOn(got, k+1)
				for want := range strings.SplitSeq(wants, " | ") {
					if phrase, absent := strings.CutPrefix(want, "not "); strings.Contains(notes, phrase) == absent {
						t.Errorf("%s: want %q in\n%s", strings.TrimSpace(code), want, notes)
					}
				}
			}
		})
	}
}

func TestSections(t *testing.T) {
	const functions = `
		def half(x) { if (rows(x) > 9) return x; return x / 2; }
		def double(x) { return x .* 2; }
		def idle() {}
	`
	for library, titles := range map[bool][]string{
		false: {
			"half(x: int 1x1) -> number 1x1, copy 1 of 2", "half(x: int 2x1) -> number 2x1, copy 2 of 2",
			"double, inlined into line 5", "idle is never called", "top level",
		},
		true: {"half(x: number ?x?) -> number ?x?\n", "double, inlined into its exported Go function"},
	} {
		text := functions
		if !library {
			text += "printM(half(1) : half([1; 2]) : double(3));"
		}
		got := report(t, text, library)
		for _, title := range titles {
			if !strings.Contains(got, "test.bl: "+title) {
				t.Errorf("no section %q in\n%s", title, got)
			}
		}
	}
}

// Generated programs reach operators and passes that the cases above do not.
func TestEveryOperatorHasWords(t *testing.T) {
	for seed, explained := uint64(0), 0; explained < 60; seed++ {
		text := progen.Program(seed)
		tree, err := frontend.Load(&source.File{Name: "test.bl", Text: text})
		if err != nil {
			t.Fatal(err)
		}
		var b strings.Builder
		if err := Write(&b, tree, false); err != nil && seed < 200 {
			continue // it has what looks like a mistake
		} else if explained++; err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		} else if _, rest, found := strings.Cut(b.String(), "the runtime's "); found {
			t.Errorf("seed %d: no words for %s", seed, strings.Fields(rest)[0])
		}
	}
}
