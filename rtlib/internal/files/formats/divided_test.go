package formats

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/blastoff-lang/bl2go/rtlib/internal/collective"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
)

const longLines = 3000

// long returns many lines of a format that takes a source, a target and a weight, but for those that are given.
func long(format string, instead map[int]string) string {
	var text strings.Builder
	for k := range longLines {
		if line, given := instead[k]; given {
			text.WriteString(line)
		} else {
			fmt.Fprintf(&text, format, 50+k%47, 1+k*k%43, k%9)
		}
	}
	return text.String()
}

// summarise describes what a read gave, apart from its entries, and then those in order.
func summarise(m *listing.Listing, err error) (facts string, entries []string) {
	if err != nil {
		return err.Error(), nil
	}
	facts = fmt.Sprint(m.Rows, m.Cols, m.Float, m.Symmetric, m.First, m.Account, m.RowNames, m.ColNames)
	for _, b := range m.Batches {
		for k := range b.Row {
			entries = append(entries, fmt.Sprint(b.Row[k], b.Col[k], b.Values[min(k, len(b.Values)):min(k+1, len(b.Values))], b.Both != nil && b.Both[k]))
		}
	}
	return facts, entries
}

func TestRanksReadWhatOneProcessDoes(t *testing.T) {
	type at = map[int]string
	const blanks, commas, pairs, names = "%d %d %d\n", "%d,%d,%d\n", "%[1]d %[2]d\n", "v%[1]d,w%[2]d\n"
	banner := func(kind string) string {
		return fmt.Sprintf("%%%%MatrixMarket matrix coordinate %s\n99 99 %d\n", kind, longLines)
	}
	for _, c := range []struct {
		name, text string
		goal       input.Purpose
		says       string // a part of the error or of a note
	}{
		{"plain.mtx", banner("integer general") + long(blanks, nil), input.AsMatrix, ""},
		{"short.mtx", banner("real general") + long(blanks, at{2000: "\n"}), input.AsMatrix, "has 2999"},
		{"twice wrong.mtx", banner("real general") + long(blanks, at{1900: "1 x 1\n", 2900: "0 1 1\n"}), input.AsMatrix, ":1903:"},
		{"both triangles.mtx", banner("real symmetric") + long(blanks, at{2900: "1 50 1\n"}), input.AsMatrix, "one triangle"},
		{"mixed triangles.mtx", banner("real symmetric") + long(blanks, at{2900: "98 99 1\n"}), input.AsMatrix, ""},
		{"late float.el", long(blanks, at{2990: "1 2 0.5\n"}), input.AsGraph, ""},
		{"late vertex.el", strings.TrimSpace(long(pairs, at{2999: "700 2\n"})), input.AsGraph, ""},
		{"crlf.el", "\ufeff" + long("%d %d %d\r\n", at{2500: "1 2\r\n"}), input.AsGraph, ":2501:"},
		{"cr.el", long("%d %d %d\r", at{2500: "1 2\r"}), input.AsGraph, ":2501:"},
		{"some cr.el", long(blanks, at{1400: "1 2 3\r", 2500: "1\n"}), input.AsGraph, ":2501:"},
		{"marks.csv", long("%d;%d;%d\n", at{1300: "1;2;0,5\n", 2900: "1;2;0.5\n"}), input.AsGraph, "decimal comma"},
		{"dropped.csv", long(commas, at{1500: "#1,2,3\n", 2900: "#1,2,3\n"}), input.AsLabelled, ""},
		{"names.csv", long(names, at{2900: "late,comer\n"}), input.AsLabelled, ""},
		{"sides.csv", long(names, at{2900: "late,comer\n"}), input.AsBipartite, ""},
		{"lonely.csv", long(names, at{0: "v1000,w1000\n"}), input.AsLabelled, ""},
		{"spellings.csv", long(commas, at{2900: "050,1,1\n"}), input.AsLabelled, "same number"},
		{"quoted.csv", "source,target\n" + long("\"a\n%[1]d\",\"b\n%[2]d\"\n", nil), input.AsLabelled, ""},
		{"directions.csv", "source,target,type\n" + long("%[1]d,%[2]d,Directed\n", at{2900: "1,2,Undirected\n"}), input.AsGraph, ""},
		{"two sides.konect", "% bip unweighted\n% 3000 99 99\n" + long(pairs, at{2900: "1 120\n"}), input.AsGraph, ""},
	} {
		var packed bytes.Buffer
		z := gzip.NewWriter(&packed)
		z.Write([]byte(c.text))
		z.Close()
		for suffix, contents := range map[string][]byte{"": []byte(c.text), ".gz": packed.Bytes()} {
			t.Run(c.name+suffix, func(t *testing.T) {
				path := filepath.Join(t.TempDir(), c.name+suffix)
				if err := os.WriteFile(path, contents, 0o666); err != nil {
					t.Fatal(err)
				}
				for size := 2; size <= 4; size++ {
					checkDivided(t, path, c.goal, size, c.says)
				}
			})
		}
	}
}

func checkDivided(t *testing.T, path string, goal input.Purpose, size int, says string) {
	const blockSize = 500
	want, wantEntries := summarise(read(input.Source{Name: path}, goal, blockSize))
	if !strings.Contains(want, says) || says == "" && wantEntries == nil {
		t.Fatalf("one process gives %s, want %q", want, says)
	}
	facts, entries := make([]string, size), make([][]string, size)
	collective.Together(size, func(g *collective.Group) {
		facts[g.Rank], entries[g.Rank] = summarise(read(input.Source{Name: path, Ranks: g}, goal, blockSize))
	})
	var all []string
	for rank := range size {
		if all = append(all, entries[rank]...); facts[rank] != want {
			t.Errorf("rank %d of %d gives\n%s\nwant\n%s", rank, size, facts[rank], want)
		}
		if len(entries[rank]) > longLines*4/5 {
			t.Errorf("rank %d of %d has %d of the entries", rank, size, len(entries[rank]))
		}
	}
	if fmt.Sprint(all) != fmt.Sprint(wantEntries) {
		t.Errorf("%d ranks have %d entries, which are not the %d of one process", size, len(all), len(wantEntries))
	}
}
