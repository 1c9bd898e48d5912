package files

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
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
	args  string // as in "header=1 weight="
	want  string // the edges, or a part of the error after "error: "
	costs bool   // absent is inf
}

// edges describes a graph: how many vertices it has, then each entry by name.
func edges(env *store.Env, l Loaded) string {
	rows, cols := Names(l.Listing, 0), Names(l.Listing, 1)
	parts := []string{l.Matrix.Shape()}
	for c := range env.Settle(l.Matrix).Unlike(l.Matrix.Back) {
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
	absent := algebra.IntNum(0)
	if a.costs {
		absent = algebra.FloatNum(math.Inf(1))
	}
	err := fault.Catch(func() { loaded = Load(env, src, a.goal, absent) })
	if part, fails := strings.CutPrefix(a.want, "error: "); fails || err != nil {
		if !fails || !errors.Is(err, fault.ErrFile) || !strings.Contains(err.Error(), part) {
			t.Fatalf("got the error %v, want %s", err, a.want)
		}
		return
	}
	if got := edges(env, loaded); got != a.want {
		t.Errorf(" got %s\nwant %s", got, a.want)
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
		{file: "zero-column.csv", goal: named, want: `error: add weight => "stops", or weight => "" for none`},
		{file: "zero-column.csv", goal: named, args: "weight=", want: adaBoCy},
		{file: "weight-travel-time.csv", goal: named, want: "3x3 Ada>Bo=7 Bo>Cy=3"},
		{file: "weight-json.txt", goal: named, want: "3x3 0>1=2.5 1>2=1.5"},
		{file: "numpy2.txt", goal: named, want: "2x2 0>1=2.5"},
		{file: "gephi-undirected.csv", goal: named, want: "3x3 Ada>Bo=2 Bo>Ada=2 Bo>Cy=3 Cy>Bo=3"},
		{file: "gephi-undirected.csv", goal: named, args: "undirected=0", want: "3x3 Ada>Bo=2 Bo>Cy=3"},
		{file: "repeats.csv", goal: named, want: `error: the edge "Ada" → "Bo" is listed more than once; add repeats => "sum"`},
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
		{file: "unknown words", text: "wer,wen\n" + list, goal: named, want: `error: g.csv:1: "wer,wen" could be an edge or a header`},
		{file: "told of one", text: "wer,wen\n" + list, goal: named, args: "header=1", want: adaBoCy},
		{file: "told of none", text: "from,to\nto,x\n", goal: named, args: "header=0", want: "3x3 from>to=1 to>x=1"},
		{file: "told by headings", text: "Freunde, 2020\nwen,wer\nBo,Ada\nCy,Bo\n", goal: named, args: "source=wer target=wen", want: adaBoCy},
		{file: "one end told", text: "wen,wer\nBo,Ada\nCy,Bo\n", goal: named, args: "source=wer", want: adaBoCy},
		{file: "unknown heading", text: "a,b\n" + list, goal: named, args: "source=who", want: `error: source => "who" is not among the headings, which are "a", "b"`},
		{file: "words above a number", text: "wer,wen,wieviel\nAda,Bo,2\n", goal: named, want: `error: add weight => "wieviel"`},
		{file: "words above numbers", text: "wer,wen\n1,2\n", goal: named, want: "2x2 1>2=1"},
		{file: "pandas' numbers", text: "0,1\n" + list, goal: named, want: adaBoCy},
		{file: "things", text: "parent,child\n" + list, goal: named, want: adaBoCy},
		{file: "a title like an edge", text: "Friends, 2020\nsource,target\n" + list, goal: named, want: `error: g.csv:2: "source,target" could be an edge or a header below a title`},
		{file: "that title, told", text: "Friends, 2020\nsource,target\n" + list, goal: named, args: "header=1", want: adaBoCy},
		{file: "names like other formats", text: "@baseball graphite {}\n", goal: named, want: "2x2 @baseball>graphite=1"},
		{file: "an edge like a title", text: "Al,Di\nfrom,to\n" + list, goal: named, want: `error: g.csv:2: "from,to" could be an edge`},
		{file: "all names hashed", text: "source,target,count\n#a,#b,3\n", goal: named, want: "2x2 #a>#b=3"},
		{file: "an edge commented out", text: "source,target\n1,2\n#2,3\n", goal: named, want: "2x2 1>2=1"},
		{file: "labelled matrix", text: ",a,b,c\na,0,1,0\nb,0,0,1\nc,1,0,0\n", goal: named, want: "3x3 a>b=1 b>c=1 c>a=1"},
	})
}

func TestColumns(t *testing.T) {
	const two = "2x2 Ada>Bo=2"
	const one = "2x2 Ada>Bo=1"
	checkAll(t, []attempt{
		{file: "sentiment is no time", text: "from,to,sentiment\nAda,Bo,2\n", goal: named, want: `error: add weight => "sentiment"`},
		{file: "paid is no id", text: "from,to,paid\nAda,Bo,2\n", goal: named, want: `error: add weight => "paid"`},
		{file: "a date first", text: "date,user1,user2\n2020-01-01,Ada,Bo\n", goal: named, want: one},
		{file: "a time that may be a length", text: "from,to,time\nAda,Bo,2\n", goal: named, want: `error: add weight => "time"`},
		{file: "a time that is not", text: "from,to,time\nAda,Bo,1600000000\n", goal: named, want: one},
		{file: "units in cells", text: "from,to,cost\nAda,Bo,$2\n", goal: named, want: `error: expected a number, found "$2"; "cost" is the weight, unless weight => ""`},
		{file: "a rival", text: "from,to,stops,cost\nAda,Bo,9,2\n", goal: named, want: `error: of the columns "from", "to", "stops", "cost"; add weight => "cost"`},
		{file: "a rival picked", text: "from,to,stops,cost\nAda,Bo,2,9\n", goal: named, args: "weight=stops", want: two},
		{file: "a fourth column", text: "Ada Bo 2 7\n", goal: named, want: `error: add weight => 2`},
		{file: "bare timestamps", text: "Ada Bo 1600000000\n", goal: named, want: `error: add weight => 2, or weight => "" for none`},
		{file: "by number", text: "2 Bo Ada\n", goal: named, args: "source=2 target=1 weight=0", want: two},
		{file: "out of range", text: "Ada Bo\n", goal: named, args: "weight=2", want: "error: weight => 2 is out of range"},
		{file: "another attribute", text: "Ada Bo {'a': {'weight': 9}, 'cost': 2}\n", goal: named, want: two},
		{file: "that attribute", text: "Ada Bo {'n': 'a, b: }', 'cost': 2}\n", goal: named, args: "weight=cost", want: two},
		{file: "mixed directions", text: "from,to,directed\nAda,Bo,true\nBo,Cy,false\n", goal: named, want: adaBoCy + " Cy>Bo=1"},
		{file: "two separators", text: "a;b,c\n", goal: named, want: `error: add separator => ";", or separator => ","`},
		{file: "one told", text: "Ada:Bo\n", goal: named, args: "separator=:", want: one},
		{file: "from 1", text: "1 2\n", goal: numbered, args: "first=1 undirected=1", want: "2x2 1>2=1 2>1=1"},
		{file: "another format", text: "2 1\n2\n1\n", goal: numbered, args: "format=graph", want: "2x2 1>2=1 2>1=1"},
		{file: "no use for it", text: "p tw 2 1\n1 2\n", goal: numbered, args: "header=1", want: "error: the argument header does not apply"},
		{file: "no-break space", text: "Ada,Bo\u00a0\nBo,Cy\n", goal: named, want: adaBoCy},
		{file: "look-alikes", text: "Ada,Bo\nada,Bo\n", goal: named, want: "3x3 Ada>Bo=1 ada>Bo=1"},
		{file: "events out of order", text: "% sym dynamic\n2 1 +1 30\n1 2 -1 20\n1 2 +1 10\n", goal: numbered, want: "2x2 1>2=1 2>1=1"},
		{file: "declared vertices", text: "% asym unweighted\n% 1 3 3\n1 2\n", goal: numbered, want: "3x3 1>2=1"},
	})
}

func TestEnds(t *testing.T) {
	const unclear = "error: it is unclear which are the ends"
	checkAll(t, []attempt{
		{file: "counterparts", text: "amount,payer,payee\n2,Ada,Bo\n", goal: named, want: "2x2 Ada>Bo=2"},
		{file: "counterparts in reverse", text: "payee,payer,amount\nAda,Bo,2\n", goal: named, want: unclear},
		{file: "the only text", text: "km,von,nach\n2,Ada,Bo\n", goal: named, want: "2x2 Ada>Bo=2"},
		{file: "the only text, without a header", text: "5,Ada,Bo\n2,Bo,Cy\n", goal: named, want: "3x3 Ada>Bo=5 Bo>Cy=2"},
		{file: "ratings", text: "userId,movieId,rating,timestamp\n7,9,4.5,964982703\n", goal: named, want: "2x2 7>9=4.5"},
		{file: "ids beside text", text: "user_id,item_id,title,genre\n7,9,Up,kids\n", goal: named, want: unclear},
		{file: "years", text: "who,whom,from,to\nAda,Bo,1990,1995\n", goal: named, want: unclear},
		{file: "times", text: "u,v,start,end\n1,2,30,40\n", goal: named, args: "weight=", want: "2x2 1>2=1"},
		{file: "ports", text: "src_port,dst_port,src_ip,dst_ip\n80,81,a.b,c.d\n", goal: named, args: "weight=", want: "2x2 a.b>c.d=1"},
		{file: "three of text", text: "Ada,knows,Bo\nBo,knows,Cy\n", goal: named, want: unclear},
		{file: "arrows", text: "1 -> 2\n2 -> 3\n", goal: named, want: "error: add source => 0, target => 2"},
		{file: "an index without a header", text: "0,5,6\n1,6,9\n2,9,5\n3,5,7\n", goal: named, want: "error: add source => 1, target => 2"},
		{file: "a ring", text: "0,1,6\n1,2,9\n2,3,5\n3,0,7\n", goal: numbered, want: "4x4 0>1=6 1>2=9 2>3=5 3>0=7"},
		{file: "R's row names", text: "\"from\" \"to\"\n\"1\" \"Ada\" \"Bo\"\n\"2\" \"Bo\" \"Cy\"\n", goal: named, want: adaBoCy},
		{file: "R's row names in a table", text: "\"x\" \"y\"\n\"1\" 5 6\n", goal: input.AsMatrix, want: "1x2 0>0=5 0>1=6"},
		{file: "a heading twice", text: "from,to,w,w\nAda,Bo,1,2\n", goal: named, args: "weight=w", want: "error: columns 2 and 3 are both headed"},
		{file: "terminals.csv", goal: named, want: "3x3 1>2=300 2>3=420 3>1=180"},
		{file: "edge-table.csv", goal: input.AsItIs, want: unclear},
		{file: "hash-header.tsv", goal: named, args: "header=1", want: "3x3 Alpa>Brin=1 Brin>Corv=1"},
		{file: "hash-node1.tsv", goal: named, want: "4x4 Alpa>Brin=0.5 Brin>Corv=0.7 Corv>Dell=0.9"},
		{file: "number-headings.csv", goal: named, args: "header=1 source=1 target=2 weight=3", want: "3x3 Elm>Fir=5 Fir>Oak=7"},
		{file: "legs.dat", goal: named, args: "source=2 target=4", want: `error: weight => "" for none`},
		{file: "legs.dat", goal: named, args: "source=2 target=4 weight=", want: "3x3 AAA>BBB=1 BBB>CCC=1 CCC>AAA=1"},
		{file: "trips.csv", goal: named, args: "repeats=count", want: "3x3 1>2=2 2>3=1"},
		{file: "a year", text: "from,to,year\nAda,Bo,1999\n", goal: named, want: "2x2 Ada>Bo=1"},
		{file: "a port", text: "from,to,port\nAda,Bo,80\n", goal: named, want: `error: add weight => "port"`},
		{file: "a code", text: "from,to,cost_centre\nAda,Bo,80\n", goal: named, want: `error: add weight => "cost_centre"`},
	})
}

func TestRepeats(t *testing.T) {
	const again, bothEnds = "error: is listed more than once", "0 1 2\n1 0 2\n"
	const market = "%%MatrixMarket matrix coordinate integer "
	checkAll(t, []attempt{
		{file: "no weights", text: "0 1\n0 1\n", goal: numbered, want: "2x2 0>1=1"},
		{file: "equal weights", text: "0 1 2\n0 1 2\n", goal: numbered, want: again},
		{file: "costs", text: "0 1 3\n0 1 0\n", goal: numbered, costs: true, want: "2x2 0>1=0"},
		{file: "repeats.csv", goal: named, args: "repeats=last", want: "2x2 Ada>Bo=40"},
		{file: "from both ends", text: bothEnds, goal: numbered, args: "undirected=1", want: "2x2 0>1=2 1>0=2"},
		{file: "from both ends, strictly", text: bothEnds, goal: numbered, args: "undirected=1 repeats=error", want: "2x2 0>1=2 1>0=2"},
		{file: "from both ends, added", text: bothEnds, goal: numbered, args: "undirected=1 repeats=sum", want: "2x2 0>1=4 1>0=4"},
		{file: "from both ends, and again", text: bothEnds + "1 0 2\n", goal: numbered, args: "undirected=1", want: again},
		{file: "ends that disagree", text: "0 1 2\n1 0 3\n", goal: numbered, args: "undirected=1", want: again},
		{file: "mixed", text: "from,to,weight,directed\n0,1,2,no\n1,0,2,no\n1,2,3,yes\n", goal: numbered, want: "3x3 0>1=2 1>0=2 1>2=3"},
		{file: "the last of mixed", text: "from,to,weight,directed\n0,1,2,no\n1,0,5,no\n1,2,3,yes\n", goal: numbered, args: "repeats=last", want: "3x3 0>1=5 1>0=5 1>2=3"},
		{file: "Matrix Market", text: market + "general\n2 2 2\n1 2 3\n1 2 4\n", goal: numbered, want: "2x2 1>2=7"},
		{file: "its mirror image", text: market + "general\n2 2 2\n1 2 3\n2 1 3\n", goal: numbered, args: "undirected=1", want: "2x2 1>2=3 2>1=3"},
		{file: "both triangles", text: market + "symmetric\n2 2 2\n1 2 3\n2 1 3\n", goal: numbered, want: "2x2 1>2=3 2>1=3"},
		{file: "DIMACS", text: "p sp 2 2\na 1 2 4\na 1 2 3\n", goal: numbered, want: "2x2 1>2=3"},
		{file: "konect-multi.konect", goal: numbered, want: "3x3 1>2=3 2>3=1"},
		{file: "a multigraph", text: "% sym positive\n1 2\n2 1\n", goal: numbered, want: "2x2 1>2=2 2>1=2"},
		{file: "booldup.npz", goal: input.AsMatrix, want: "2x2 0>1=1"},
	})
}

func TestWhatIsMissing(t *testing.T) {
	const gap, attributes = "from,to,weight\nAda,Bo,2\nBo,Cy,NA\n", "Ada Bo {'weight': 2}\nBo Cy {}\n"
	checkAll(t, []attempt{
		{file: "a zero", text: "0 1 0\n1 2 3\n", goal: numbered, want: `error: the edge 0 → 1 weighs 0`},
		{file: "a zero, dropped", text: "0 1 0\n1 2 3\n", goal: numbered, args: "zeros=drop", want: "3x3 1>2=3"},
		{file: "a matrix's zero", text: "%%MatrixMarket matrix coordinate integer general\n2 2 1\n1 2 0\n", goal: numbered, want: "2x2"},
		{file: "no weight", text: gap, goal: named, want: `error: g.csv:3: this edge has no weight in "weight"; give such edges one, as in missing => 1`},
		{file: "no weight, given", text: gap, goal: named, args: "missing=7", want: "3x3 Ada>Bo=2 Bo>Cy=7"},
		{file: "a short row, given", text: "0 1 2\n1 2\n", goal: numbered, args: "missing=7", want: "3x3 0>1=2 1>2=7"},
		{file: "no attribute", text: attributes, goal: named, want: "error: g.csv:2: this edge has no weight"},
		{file: "no attribute, given", text: attributes, goal: named, args: "missing=7", want: "3x3 Ada>Bo=2 Bo>Cy=7"},
		{file: "missing-weight.graphml", goal: named, args: "weight=travel_time", want: "error: graphml:7: this edge has no weight"},
		{file: "missing-weight.graphml", goal: named, args: "missing=9", want: "3x3 Elm>Fir=40.5 Elm>Oak=9 Fir>Oak=30"},
		{file: "two-weights.graphml", goal: named, want: `error: of the attributes "Weight", "weight"`},
		{file: "na-end.csv", goal: named, want: `error: na-end.csv:4: "NA" may be a name`},
		{file: "na-end.csv", goal: named, args: "incomplete=drop", want: "3x3 Ann>Bo=1 Bo>Cy=1"},
		{file: "na-end.csv", goal: named, args: "incomplete=keep", want: "6x6 Ann>Bo=1 Bo>Cy=1 Di>NA=1 Ed>NA=1"},
		{file: "half an edge", text: "from,to\nAda,Bo\nCy,\n,Di\n", goal: named, args: "incomplete=keep", want: "4x4 Ada>Bo=1"},
		{file: "half an edge of numbers", text: "0,1\n,3\n", goal: numbered, args: "incomplete=keep", want: "4x4 0>1=1"},
		{file: "MySQL's nothing", text: "0\t1\n\\N\t3\n", goal: numbered, args: "incomplete=drop", want: "2x2 0>1=1"},
		{file: "a code page", text: "Ada,Bo\nBo,\xa3\xf3d\x9f\n", goal: named, want: "error: g.csv:2: the text is not UTF-8"},
		{file: "a code page in a comment", text: "# Z\xfcrich\n0 1\n", goal: numbered, want: "2x2 0>1=1"},
	})
}

func TestVerticesAndDirection(t *testing.T) {
	const path = "3x3 1>2=1 2>3=1"
	const counted = "4 2\n0 1\n1 2\n"
	checkAll(t, []attempt{
		{file: "from 1", text: "1 2\n2 3\n", goal: numbered, want: "error: add first => 1 if they do, or first => 0"},
		{file: "from 0, told", text: "1 2\n2 3\n", goal: numbered, args: "first=0", want: "4x4 1>2=1 2>3=1"},
		{file: "with gaps", text: "1 3\n", goal: numbered, want: "4x4 1>3=1"},
		{file: "konect-basic.konect", goal: numbered, want: path},
		{file: "konect-isolated.konect", goal: named, want: "4x4 1>2=1 2>3=1"},
		{file: "KONECT's two sides", text: "% bip unweighted\n% 1 2 3\n1 2\n", goal: input.AsBipartite, want: "2x3 1>2=1"},
		{file: "a count line", text: counted, goal: numbered, want: `error: g.csv:1: "4 2" could be an edge or the numbers of vertices and edges`},
		{file: "a count line, told", text: counted, goal: numbered, args: "header=1", want: "4x4 0>1=1 1>2=1"},
		{file: "a count line above weights", text: "4 1\n0 1 7\n", goal: numbered, want: "4x4 0>1=7"},
		{file: "a wrong count line", text: "4 2\n0 1 7\n", goal: numbered, want: "error: it declares 2 edges, but the file has 1"},
		{file: "pandas above floats", text: "0,1,2\n3,4,0.5\n", goal: numbered, want: "error: the headings that pandas gives"},
		{file: "SNAP", text: "# Undirected graph: g.txt\n0\t1\n", goal: numbered, want: "2x2 0>1=1 1>0=1"},
		{file: "g.e", goal: numbered, want: "3x3 1>2=1 2>1=1 2>3=1 3>2=1"},
		{file: "yed.graphml", goal: named, want: "2x2 Sales>Ann=1"},
		{file: "side.gexf", goal: input.AsBipartite, want: "2x1 a>b=1 c>b=1"},
		{file: "side.graphml", goal: input.AsBipartite, want: "2x1 a>b=1 c>b=1"},
		{file: "geom.col", goal: numbered, want: "3x3 1>2=1 2>1=1 2>3=1 3>2=1"},
		{file: "pad.gml", goal: named, want: "2x2 1>2=1 2>1=1"},
		{file: "xml11.graphml", goal: named, want: "2x2 a>b=1"},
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
