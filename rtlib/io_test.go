package rtlib_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/blastoff-lang/bl2go/rtlib"
)

func from(text string) rtlib.Option { return rtlib.From(strings.NewReader(text)) }

func TestEachOptionSettlesItsQuestion(t *testing.T) {
	const flights = "a,b,7,w\n0,1,5,2\n0,1,6,3\n"
	a, b := rtlib.SourceColumn("a"), rtlib.TargetColumn("b")
	for _, c := range []struct {
		text, want string
		options    []rtlib.Option
	}{
		{flights, "0 2; 0 0", []rtlib.Option{a, b, rtlib.WeightColumn(3), rtlib.Repeats("min")}},
		{flights, "0 6; 0 0", []rtlib.Option{a, b, rtlib.WeightColumn("7"), rtlib.Repeats("last")}},
		{"from,to,weight\n0,1,\n1,0,0\nNA,1,3\n", "0 2.5; 0 0", []rtlib.Option{rtlib.Missing(2.5), rtlib.Zeros("drop"), rtlib.Incomplete("drop")}},
		{flights, "0 0; 1 0", []rtlib.Option{rtlib.SourceColumn(1), rtlib.TargetColumn(0), rtlib.WeightColumn(""), rtlib.Header(true)}},
		{flights, "0 5; 0 0", []rtlib.Option{a, b, rtlib.WeightColumn("w"), rtlib.Repeats("sum")}},
		{"1,2\n", "0 1; 1 0", []rtlib.Option{rtlib.First(1), rtlib.Undirected(true)}},
		{"5,6\n0,1\n", "0 1; 0 0", []rtlib.Option{rtlib.Header(true)}},
		{"0:1:0\n", "inf 0; inf inf", []rtlib.Option{rtlib.Separator(':'), rtlib.Absent(math.Inf(1))}},
		{"2 1\n2\n1\n", "0 1; 1 0", []rtlib.Option{rtlib.Format("mtx"), rtlib.Format("graph")}},
	} {
		g, err := rtlib.LoadGraph(t.Context(), "g.csv", append(c.options, from(c.text))...)
		if got := strings.ReplaceAll(g.String(), "\n", "; "); got != c.want || err != nil {
			t.Errorf("%q gave %s, %v; want %s", c.text, got, err, c.want)
		}
	}
}

func TestWrongOptionsAreBadArguments(t *testing.T) {
	var errs []error
	for _, o := range []rtlib.Option{rtlib.Repeats("mean"), rtlib.First(2), rtlib.SourceColumn(-1), rtlib.From(nil), rtlib.To(io.Discard), rtlib.Separator('é')} {
		_, err := rtlib.LoadGraph(t.Context(), "g.el", from("0 1\n"), o)
		errs = append(errs, err)
	}
	var none *rtlib.Matrix
	_, built := rtlib.FromEdges(1, 1, []edge{}, rtlib.Header(true))
	_, named := rtlib.Names("a\x00b")
	errs = append(errs, built, named, none.Prepare(t.Context()), none.Write(io.Discard, "a.csv"),
		rtlib.Scalar(1).Write(nil, "a.csv"), rtlib.Scalar(1).Save(t.Context(), "a.csv", rtlib.To(io.Discard), rtlib.Named(nil)))
	for k, err := range errs {
		if !errors.Is(err, rtlib.ErrArgument) {
			t.Errorf("case %d gave %v", k, err)
		}
	}
}

func TestRefusalsOfferGoOptions(t *testing.T) {
	_, err := rtlib.LoadGraph(t.Context(), "g.csv", from("from,to,port\n0,1,80\n"))
	if !errors.Is(err, rtlib.ErrFile) || !strings.HasSuffix(err.Error(), `add rtlib.WeightColumn("port"), or rtlib.WeightColumn("") for none`) {
		t.Errorf("got %v", err)
	}
	if _, err := rtlib.FromEdges(1, 1, []edge{{Value: 2}, {Value: 2}}); !errors.Is(err, rtlib.ErrArgument) || !strings.Contains(err.Error(), `rtlib.Repeats("sum")`) {
		t.Errorf("got %v", err)
	}
}

func TestNotesGoToTheCaller(t *testing.T) {
	var notes []string
	ctx := rtlib.WithNotes(t.Context(), func(note string) { notes = append(notes, note) })
	err := must(rtlib.FromEdges(2, 2, []edge{{Value: 1}})).Save(ctx, "g.csv", rtlib.To(io.Discard), rtlib.Named(must(rtlib.Names("a", "b"))))
	if err != nil || len(notes) != 1 || !strings.HasPrefix(notes[0], "g.csv: note: a table of edges has no row for 1 vertex") {
		t.Errorf("the notes are %q", notes)
	}
}

func TestNamesSurviveSaving(t *testing.T) {
	ctx, inf := t.Context(), rtlib.Absent(math.Inf(1))
	g, names, err := rtlib.LoadLabelled(ctx, "g.csv", from("from,to,weight\nZürich,Bern,0\nBern,007,2\n"), inf)
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "g.graphml")
	if err := g.Save(ctx, path, rtlib.Named(names), inf); err != nil {
		t.Fatal(err)
	}
	back, names, err := rtlib.LoadLabelled(ctx, path, inf)
	if err != nil || back.String() != g.String() {
		t.Fatalf("it came back as %v, %v", back, err)
	}
	all, _ := names.Labels()
	if !slices.Equal(all, []string{"007", "Bern", "Zürich"}) || must(rtlib.Names(all...)).String() != names.String() {
		t.Errorf("the names are %q", all)
	}
	if got := fmt.Sprintln(names.Vertex(ctx, "Zürich")) + fmt.Sprintln(names.Label(1)); got != "2 <nil>\nBern <nil>\n" {
		t.Errorf("got %q", got)
	}
	_, misspelt := names.Vertex(ctx, "Berne")
	_, beyond := names.Label(3)
	if !errors.Is(misspelt, rtlib.ErrArgument) || strings.Contains(misspelt.Error(), `"Bern"`) || !errors.Is(beyond, rtlib.ErrArgument) {
		t.Errorf("got %v and %v", misspelt, beyond)
	}
}

func TestBipartiteSidesHaveTheirOwnNames(t *testing.T) {
	b, users, items, err := rtlib.LoadBipartite(t.Context(), "b.csv", from("source,target\nann,tea\nann,jam\n"))
	if got := fmt.Sprint(b, err) + fmt.Sprint(users.Labels()) + fmt.Sprint(items.Labels()); got != "1 1 <nil>[ann] <nil>[jam tea] <nil>" {
		t.Errorf("got %s", got)
	}
}

func TestStalledStreamsEndWithTheContext(t *testing.T) {
	silent, _ := io.Pipe()
	_, deaf := io.Pipe()
	for _, call := range []func(context.Context) error{
		func(ctx context.Context) error { _, err := rtlib.Load(ctx, "a.csv", rtlib.From(silent)); return err },
		func(ctx context.Context) error { return rtlib.Scalar(1).Save(ctx, "a.csv", rtlib.To(deaf)) },
	} {
		ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
		if err := call(ctx); !errors.Is(err, context.DeadlineExceeded) || errors.Is(err, rtlib.ErrFile) {
			t.Errorf("got %v", err)
		}
		cancel()
	}
}

func TestFormulasAreGuardedAndComeBack(t *testing.T) {
	want := []string{"''@x", "'=a,b", "'tis", "-3", "=1+1", "@me", "NA"}
	var ring []edge
	for v := range want {
		ring = append(ring, edge{Row: v, Col: (v + 1) % len(want), Value: 1})
	}
	for _, name := range []string{"g.csv", "g.tsv"} {
		var text strings.Builder
		if err := must(rtlib.FromEdges(7, 7, ring)).Save(t.Context(), name, rtlib.To(&text), rtlib.Named(must(rtlib.Names(want...)))); err != nil {
			t.Fatal(err)
		}
		if regexp.MustCompile(`(?m)(^|\t|[^a],)"?[=@]`).MatchString(text.String()) {
			t.Errorf("a spreadsheet would run a cell of\n%s", &text)
		}
		_, names, err := rtlib.LoadLabelled(t.Context(), name, from(text.String()))
		if err != nil || !slices.Equal(labelsOf(names), want) {
			t.Errorf("%s comes back as %v, %v", &text, names, err)
		}
	}
	// Without the mark in its header, a table has no guards.
	_, names, _ := rtlib.LoadLabelled(t.Context(), "g.csv", from("source,target\n'=a,b\n"))
	if got := labelsOf(names)[0]; got != "'=a" {
		t.Errorf("got %q", got)
	}
}

func labelsOf(names *rtlib.Matrix) []string {
	labels, _ := names.Labels()
	return labels
}
