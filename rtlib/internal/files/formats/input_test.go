package formats

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/numeral"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// path3Bzip2 is "0 1\n1 2\n"; the standard library cannot write the format.
const path3Bzip2 = "\x42\x5a\x68\x39\x31\x41\x59\x26\x53\x59\xff\xa0\x41\x00\x00\x00\x02\x58\x00\x00\x10\x40\x00\x70\x00\x20\x00\x22\x1e\x8d\x06\x68\x15\x2a\x18\x5d\xc9\x14\xe1\x42\x43\xfe\x81\x04\x00"

func textSource(name, text string) input.Source {
	return input.Source{Name: name, Reader: strings.NewReader(text)}
}

func inUTF16(text string, order binary.AppendByteOrder) string {
	var buf []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		buf = order.AppendUint16(buf, unit)
	}
	return string(buf)
}

// Every example means the same, errors and their lines included, however it is stored.
func TestEncodings(t *testing.T) {
	for about, encode := range map[string]func(string) string{
		"mark":     func(s string) string { return "\ufeff" + s },
		"CRLF":     func(s string) string { return strings.ReplaceAll(s, "\n", "\r\n") },
		"CR":       func(s string) string { return strings.ReplaceAll(s, "\n", "\r") },
		"UTF-16LE": func(s string) string { return inUTF16("\ufeff"+s, binary.LittleEndian) },
		"UTF-16BE": func(s string) string { return inUTF16("\ufeff"+s, binary.BigEndian) },
		"gzip":     gzipped,
	} {
		for _, suite := range suites {
			var encoded []example
			for _, e := range suite.examples {
				if utf8.ValidString(e.text) {
					encoded = append(encoded, example{about + "/" + e.about, encode(e.text), e.want})
				}
			}
			testExamples(t, suite.name, suite.goal, encoded)
		}
	}
}

var suites = []struct {
	name     string
	goal     input.Purpose
	examples []example
}{
	{"m.mtx", input.AsMatrix, marketExamples},
	{"t.csv", input.AsMatrix, tableExamples},
	{"g.txt", input.AsGraph, edgeExamples},
	{"g.csv", input.AsLabelled, labelledExamples},
	{"g.graph", input.AsGraph, metisExamples},
	{"g.gr", input.AsGraph, dimacsExamples},
	{"g.gml", input.AsLabelled, gmlExamples},
	{"g.net", input.AsLabelled, pajekExamples},
}

func TestContainers(t *testing.T) {
	whole := gzipped("0 1\n1 2\n")
	testExamples(t, "g", input.AsGraph, []example{
		{"bzip2", path3Bzip2, path3},
		{"gzip twice", gzipped(whole), path3},
		{"joined gzip", gzipped("0 1\n") + gzipped("1 2\n"), path3},
		{"truncated gzip", whole[:len(whole)-3], "g:3: the gzip archive is truncated"},
		{"truncated gzip header", whole[:5], "g: the gzip archive is truncated"},
		{"wrong checksum", whole[:len(whole)-8] + "12345678", "g:3: the gzip archive is damaged"},
		{"truncated bzip2", path3Bzip2[:20], "g:1: the bzip2 archive is truncated"},
		{"truncated UTF-16", inUTF16("\ufeff0 1\n1 2", binary.LittleEndian)[:15], "g:2: the UTF-16 text ends in half a character"},
		{"xz", "\xfd7zXZ\x00abc", "g: this is compressed with xz"},
		{"unmarked UTF-16", inUTF16("0 1\n", binary.LittleEndian), "g:1: this is neither text nor a known binary format; UTF-16 without its mark needs encoding"},
		{"binary", "\x01\x02\x03\x00\x00", "g:1: this is neither text nor"},
	})
	testExamples(t, "G.GRAPH.GZ", input.AsGraph, []example{{"extension before .gz", gzipped("2 1\n2\n1\n"), "0 1; 1 0"}})
	testExamples(t, "g", input.AsLabelled, []example{
		{"surrogates", inUTF16("\ufeff🙂 ab\n", binary.BigEndian), "ab|🙂: 0 0; 1 0"},
		{"surrogates across buffers", inUTF16("\ufeff"+strings.Repeat("🙂 abc\n", 20000), binary.BigEndian), "abc|🙂: 0 0; 20000 0"},
	})
}

func longList(edges int) []string {
	lines := make([]string, edges)
	for i := range lines {
		lines[i] = fmt.Sprintf("%d %d %d\n", i, i%7, i+1)
	}
	return lines
}

func TestBlocksKeepFileOrder(t *testing.T) {
	lines := append(longList(5000), "5000 2 5001.0\n")
	m, err := read(textSource("g", strings.Join(lines, "")), input.AsGraph, 100)
	if err != nil {
		t.Fatal(err)
	}
	var next uint32
	for _, b := range m.Batches {
		for k := range b.Row {
			if b.Row[k] != next || b.Col[k] != next%7 || b.Values[k] != numeral.IntToFloat(numeral.Word(next+1)) {
				t.Fatalf("entry %d is %d %d %#x", next, b.Row[k], b.Col[k], b.Values[k])
			}
			next++
		}
	}
	if int(next) != len(lines) || len(m.Batches) < 100 {
		t.Errorf("%d entries in %d batches", next, len(m.Batches))
	}
}

func TestFirstErrorWins(t *testing.T) {
	lines := longList(5000)
	for i := 3210; i < len(lines); i += 10 {
		lines[i] = "1 2 x\n"
	}
	packed := gzipped(strings.Join(lines, ""))
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, threads := range []int{1, 2, 16} {
		runtime.GOMAXPROCS(threads)
		got := outcome(t, "g", []byte(packed[:len(packed)-4]), input.AsGraph, 100)
		if want := `g:3211: expected a number, found "x"`; !strings.HasPrefix(got, want) {
			t.Errorf("on %d threads: %.100s", threads, got)
		}
	}
}

func TestPlainLinesDoNotAllocate(t *testing.T) {
	allocations := func(edges int) float64 {
		text := strings.Join(longList(edges), "")
		return testing.AllocsPerRun(1, func() { readGraph(textSource("g", text)) })
	}
	if few, many := allocations(1000), allocations(50000); many > few+200 {
		t.Errorf("%v allocations for 1000 edges, and %v for 50000", few, many)
	}
}

func TestProgress(t *testing.T) {
	text := strings.Join(longList(50000), "")
	path := filepath.Join(t.TempDir(), "g.txt")
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	size := int64(len(text))
	for wantTotal, src := range map[int64]input.Source{size: {Name: path}, -1: textSource("-", text)} {
		var last int64
		src.Progress = func(done, total int64) {
			if done <= last || total != wantTotal {
				t.Errorf("%d of %d after %d", done, total, last)
			}
			last = done
		}
		if _, err := readGraph(src); err != nil || last != size {
			t.Errorf("ended at %d of %d: %v", last, size, err)
		}
	}
}

func TestCancel(t *testing.T) {
	stop := errors.New("stop")
	src := textSource("g", strings.Join(longList(100000), ""))
	src.Team = work.NewTeam()
	src.Progress = func(done, _ int64) {
		if done > 2*input.BlockSize {
			src.Team.Stop(stop)
		}
	}
	if err := fault.Catch(func() { readGraph(src) }); !errors.Is(err, stop) {
		t.Errorf("got %v", err)
	}
}

func TestSystemErrors(t *testing.T) {
	missing := filepath.Join(t.TempDir(), "none.mtx")
	if _, err := readMatrix(input.Source{Name: missing}); !errors.Is(err, fs.ErrNotExist) || strings.Count(err.Error(), "none.mtx") != 1 {
		t.Errorf("a missing file: %v", err)
	}
	broken := errors.New("broken")
	if _, err := readMatrix(input.Source{Name: "-", Reader: iotest.ErrReader(broken)}); !errors.Is(err, broken) {
		t.Errorf("a failing reader: %v", err)
	}
}
