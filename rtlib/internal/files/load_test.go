package files

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// An attempt is a call of a loader, and how it should end.
type attempt struct {
	file  string // in testdata, unless there is a text
	text  string
	goal  input.Purpose
	args  string   // as in "header=1 weight="
	want  string   // the edges, or a part of the error after "error: "
	notes []string // a part of each
}

// edges describes a graph: how many vertices it has, then each entry by name.
func edges(env *store.Env, l Loaded) string {
	rows, cols := Names(l.Listing, 0), Names(l.Listing, 1)
	parts := []string{l.Matrix.Shape()}
	for c := range env.Settle(l.Matrix).Unlike(0) {
		parts = append(parts, fmt.Sprintf("%s>%s=%v", rows.At(c.Row), cols.At(c.Col), l.Matrix.Kind.Num(c.Value)))
	}
	return strings.Join(parts, " ")
}

func newEnv(t testing.TB) *store.Env {
	env := store.NewEnv(work.NewTeam())
	t.Cleanup(env.Close)
	return env
}

func (a attempt) check(t *testing.T) {
	src := input.Source{Name: filepath.Join("testdata", a.file)}
	if a.text != "" {
		src = input.Source{Name: "g.csv", Reader: strings.NewReader(a.text)}
	}
	for _, arg := range strings.Fields(a.args) {
		name, value, _ := strings.Cut(arg, "=")
		if err := src.Set(name, value); err != nil {
			t.Fatal(err)
		}
	}
	env := newEnv(t)
	var loaded Loaded
	err := fault.Catch(func() { loaded = Load(env, src, a.goal, algebra.IntNum(0)) })
	if part, fails := strings.CutPrefix(a.want, "error: "); fails || err != nil {
		if !fails || !errors.Is(err, fault.ErrFile) || !strings.Contains(err.Error(), part) {
			t.Fatalf("got the error %v, want %s", err, a.want)
		}
		return
	}
	if got := edges(env, loaded); got != a.want {
		t.Errorf(" got %s\nwant %s", got, a.want)
	}
	if !slices.EqualFunc(loaded.Notes(), a.notes, strings.Contains) {
		t.Errorf("the notes are %q, want %q", loaded.Notes(), a.notes)
	}
}

func checkAll(t *testing.T, attempts []attempt) {
	for _, a := range attempts {
		t.Run(a.file, a.check)
	}
}

const (
	named    = input.AsLabelled
	numbered = input.AsGraph
	adaBoCy  = "3x3 Ada>Bo=1 Bo>Cy=1"
)

func TestFilesThatInviteAMisreading(t *testing.T) {
	checkAll(t, []attempt{
		{file: "start-end-edge.csv", goal: named, want: "6x6 Ada>Bo=1 Bo>Cy=1 Cy>Di=1 start>end=1"},
		{file: "header-words.csv", goal: named, want: adaBoCy},
		{file: "header-neo4j.csv", goal: named, want: adaBoCy},
		{file: "header-recurs-weight.csv", goal: named, want: "3x3 a>sink=2 source>a=3"},
		{file: "own-header.txt", goal: named, want: "3x3 P01>P02=490 P02>P03=198"},
		{file: "wrong-columns-label.csv", goal: named, want: "3x3 n1>n2=1 n2>n3=1"},
		{file: "wrong-columns-id.csv", goal: named, want: "3x3 1>2=1 2>3=1"},
		{file: "zero-column.csv", goal: named, want: "3x3", notes: []string{"lost 2 edges of weight 0"}},
		{file: "zero-column.csv", goal: named, args: "weight=", want: adaBoCy},
		{file: "weight-travel-time.csv", goal: named, want: "3x3 Ada>Bo=7 Bo>Cy=3"},
		{file: "weight-json.txt", goal: named, want: "3x3 0>1=2.5 1>2=1.5"},
		{file: "numpy2.txt", goal: named, want: "2x2 0>1=2.5"},
		{file: "gephi-undirected.csv", goal: named, want: "3x3 Ada>Bo=2 Bo>Ada=2 Bo>Cy=3 Cy>Bo=3"},
		{file: "gephi-undirected.csv", goal: named, args: "undirected=0", want: "3x3 Ada>Bo=2 Bo>Cy=3"},
		{file: "repeats.csv", goal: named, want: "2x2 Ada>Bo=5", notes: []string{`"Ada" → "Bo", kept the smallest (3 rows); settle it with repeats =>`}},
		{file: "repeats.csv", goal: named, args: "repeats=min", want: "2x2 Ada>Bo=5"},
		{file: "repeats.csv", goal: named, args: "repeats=max", want: "2x2 Ada>Bo=100"},
		{file: "repeats.csv", goal: named, args: "repeats=sum", want: "2x2 Ada>Bo=145"},
		{file: "repeats.csv", goal: named, args: "repeats=count", want: "2x2 Ada>Bo=3"},
		{file: "repeats.csv", goal: named, args: "repeats=error", want: `error: the edge "Ada" → "Bo" is listed more than once`},
		{file: "repeats.max", goal: numbered, want: "3x3 1>2=10 2>3=20"},
		{file: "one-letter.csv", goal: named, want: "3x3 A>B=1 B>C=1 C>A=1"},
		{file: "leading-zeros.csv", goal: named, want: "3x3 02134>10001=1 10001>00501=1"},
		{file: "hash-name.csv", goal: named, want: "4x4 #go>#rust=1 #go>2=1 1>2=1"},
		{file: "semicolon-tags.csv", goal: named, want: "4x4 Ada>Bo=1 Bo>Cy=2 Cy>Di=3"},
		{file: "multiline.csv", goal: named, want: adaBoCy},
		{file: "pajek.net", goal: named, want: "4x4 1>2=2 2>1=2 2>3=3 3>2=3"},
		{file: "graph.lgl", goal: named, want: "error: this is LGL"},
		{file: "graph.tgf", goal: named, want: "error: this is Trivial Graph Format"},
		{file: "matrix-with-header.csv", goal: numbered, want: "error: this looks like a square table"},
		{file: "index-column.csv", goal: input.AsMatrix, want: "2x2 0>0=5 0>1=6 1>0=8 1>1=9"},
		{file: "truncated.konect", goal: named, want: "error: truncated.konect:2: this line declares 3 edges, but the file has 1"},
		{file: "dynamic.konect", goal: named, want: "3x3 2>3=1"},
		{file: "metis-weights.graph", goal: named, want: "error: the edge from 1 to 2 weighs 5 and the reverse 6"},
	})
}

func TestHeaders(t *testing.T) {
	const list = "Ada,Bo\nBo,Cy\n"
	checkAll(t, []attempt{
		{file: "none", text: list, goal: named, want: adaBoCy},
		{file: "unknown words", text: "wer,wen\n" + list, goal: named, want: "5x5 Ada>Bo=1 Bo>Cy=1 wer>wen=1", notes: []string{`g.csv:1: note: "wer" and "wen" were taken for an edge`}},
		{file: "told of one", text: "wer,wen\n" + list, goal: named, args: "header=1", want: adaBoCy},
		{file: "told of none", text: "from,to\nto,x\n", goal: named, args: "header=0", want: "3x3 from>to=1 to>x=1"},
		{file: "told by headings", text: "Freunde, 2020\nwen,wer\nBo,Ada\nCy,Bo\n", goal: named, args: "source=wer target=wen", want: adaBoCy},
		{file: "one end told", text: "wen,wer\nBo,Ada\nCy,Bo\n", goal: named, args: "source=wer", want: adaBoCy},
		{file: "unknown heading", text: "a,b\n" + list, goal: named, args: "source=who", want: `error: source => "who" is not among the headings, which are "a", "b"`},
		{file: "words above a number", text: "wer,wen,wieviel\nAda,Bo,2\n", goal: named, want: "2x2 Ada>Bo=2", notes: []string{"was taken for a header"}},
		{file: "words above numbers", text: "wer,wen\n1,2\n", goal: named, want: "2x2 1>2=1", notes: []string{"was taken for a header"}},
		{file: "pandas' numbers", text: "0,1\n" + list, goal: named, want: adaBoCy, notes: []string{"was taken for a header"}},
		{file: "things", text: "parent,child\n" + list, goal: named, want: adaBoCy},
		{file: "a title like an edge", text: "Friends, 2020\nsource,target\n" + list, goal: named, want: adaBoCy, notes: []string{`"Friends, 2020" was dropped as a title (1 row)`}},
		{file: "that title, told", text: "Friends, 2020\nsource,target\n" + list, goal: named, args: "header=1", want: adaBoCy},
		{file: "names like other formats", text: "@baseball graphite {}\n", goal: named, want: "2x2 @baseball>graphite=1"},
		{file: "an edge like a title", text: "Al,Di\nfrom,to\n" + list, goal: named, want: "7x7 Ada>Bo=1 Al>Di=1 Bo>Cy=1 from>to=1", notes: []string{"g.csv:2: note: \"from,to\" was taken for an edge"}},
		{file: "all names hashed", text: "source,target,count\n#a,#b,3\n", goal: named, want: "2x2 #a>#b=3"},
		{file: "an edge commented out", text: "source,target\n1,2\n#2,3\n", goal: named, want: "2x2 1>2=1", notes: []string{"g.csv:3: note: a line that could be an edge was dropped"}},
		{file: "labelled matrix", text: ",a,b,c\na,0,1,0\nb,0,0,1\nc,1,0,0\n", goal: named, want: "error: square table"},
	})
}

func TestColumns(t *testing.T) {
	const two = "2x2 Ada>Bo=2"
	const one = "2x2 Ada>Bo=1"
	checkAll(t, []attempt{
		{file: "sentiment is no time", text: "from,to,sentiment\nAda,Bo,2\n", goal: named, want: two},
		{file: "paid is no id", text: "from,to,paid\nAda,Bo,2\n", goal: named, want: two},
		{file: "a date first", text: "date,user1,user2\n2020-01-01,Ada,Bo\n", goal: named, want: one},
		{file: "a time that may be a length", text: "from,to,time\nAda,Bo,2\n", goal: named, want: one, notes: []string{`"time" could be the weight, but every weight is 1 (1 row)`}},
		{file: "a time that is not", text: "from,to,time\nAda,Bo,1600000000\n", goal: named, want: one},
		{file: "units in cells", text: "from,to,cost\nAda,Bo,$2\n", goal: named, want: one, notes: []string{`"cost" could be the weight`}},
		{file: "a rival", text: "from,to,stops,cost\nAda,Bo,9,2\n", goal: named, want: two, notes: []string{`"cost" was taken for the weight, and not "stops"`}},
		{file: "a rival picked", text: "from,to,stops,cost\nAda,Bo,2,9\n", goal: named, args: "weight=stops", want: two},
		{file: "a fourth column", text: "Ada Bo 2 7\n", goal: named, want: two, notes: []string{"and not column 3"}},
		{file: "bare timestamps", text: "Ada Bo 1600000000\n", goal: named, want: "2x2 Ada>Bo=1600000000", notes: []string{"looks like timestamps"}},
		{file: "by number", text: "2 Bo Ada\n", goal: named, args: "source=2 target=1 weight=0", want: two},
		{file: "out of range", text: "Ada Bo\n", goal: named, args: "weight=2", want: "error: weight => 2 is out of range"},
		{file: "another attribute", text: "Ada Bo {'a': {'weight': 9}, 'cost': 2}\n", goal: named, want: one, notes: []string{`the attribute "cost" could be`}},
		{file: "that attribute", text: "Ada Bo {'n': 'a, b: }', 'cost': 2}\n", goal: named, args: "weight=cost", want: two},
		{file: "mixed directions", text: "from,to,directed\nAda,Bo,true\nBo,Cy,false\n", goal: named, want: adaBoCy + " Cy>Bo=1"},
		{file: "two separators", text: "a;b,c\n", goal: named, want: "2x2 a>b,c=1", notes: []string{`split at ";", though ","`}},
		{file: "one told", text: "Ada:Bo\n", goal: named, args: "separator=:", want: one},
		{file: "from 1", text: "1 2\n", goal: numbered, args: "first=1 undirected=1", want: "2x2 1>2=1 2>1=1"},
		{file: "another format", text: "2 1\n2\n1\n", goal: numbered, args: "format=graph", want: "2x2 1>2=1 2>1=1"},
		{file: "no use for it", text: "p tw 2 1\n1 2\n", goal: numbered, args: "header=1", want: "error: the argument header does not apply"},
		{file: "no-break space", text: "Ada,Bo\u00a0\nBo,Cy\n", goal: named, want: adaBoCy},
		{file: "look-alikes", text: "Ada,Bo\nada,Bo\n", goal: named, want: "3x3 Ada>Bo=1 ada>Bo=1", notes: []string{`"Ada" and "ada" look alike`}},
		{file: "events out of order", text: "% sym dynamic\n2 1 +1 30\n1 2 -1 20\n1 2 +1 10\n", goal: numbered, want: "3x3 1>2=1 2>1=1"},
		{file: "declared vertices", text: "% asym unweighted\n% 1 3 3\n1 2\n", goal: numbered, want: "4x4 1>2=1"},
	})
}

func TestRefusalLeavesTheFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.csv")
	if err := os.WriteFile(path, []byte("old"), 0o666); err != nil {
		t.Fatal(err)
	}
	vast := Writable(newEnv(t), store.NewUniform(store.Layout{Rows: 1e6, Cols: 2e6}), algebra.IntNum(0))
	if _, err := Save(nil, path, listing.Graph{Matrix: vast}); err == nil || !strings.HasPrefix(err.Error(), path+": ") {
		t.Errorf("got %v", err)
	}
	if text, _ := os.ReadFile(path); string(text) != "old" {
		t.Errorf("the file became %q", text)
	}
}
