package source

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
)

func TestDecode(t *testing.T) {
	const text = "// café – 5 €\nx = 1;\n\ny = 2;"
	encodings := map[string]encoding.Encoding{
		"UTF-8":            unicode.UTF8,
		"UTF-8, marked":    unicode.UTF8BOM,
		"UTF-16LE, marked": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE, marked": unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
	}
	for name, enc := range encodings {
		for _, end := range []string{"\n", "\r\n", "\r"} {
			data, err := enc.NewEncoder().Bytes([]byte(strings.ReplaceAll(text, "\n", end)))
			if err != nil {
				t.Fatal(err)
			}
			if f, err := Decode("a.bl", data); err != nil || f.Text != text {
				t.Errorf("%s with %q: got %v, %v", name, end, f, err)
			}
		}
	}
	if f, err := Decode("a.bl", []byte("\xff\xfe\x3d\xd8\x00\xde")); err != nil || f.Text != "😀" {
		t.Errorf("surrogate pair: got %v, %v", f, err)
	}
}

func TestDecodeRefuses(t *testing.T) {
	for data, want := range map[string]string{
		"x = 1;\nyes\x00 and more text": "a.bl:2:4: this is not text in UTF-8",
		"\xef\xbb\xbfx\n\xe9":           "a.bl:2:1: the next character is not in UTF-8",
		"// éè\r\n// \xe9":              "a.bl:2:4: the next character is not in UTF-8",
		"print('\xa3\xf3d\x9f');":       "a.bl:1:8: the next character is not in UTF-8",
		"x\x00=\x001\x00":               "a.bl:1:2: this is not text in UTF-8",
		"\xff\xfe\x00\x00x\x00\x00\x00": "a.bl:1:1: this is not text in UTF-8",
	} {
		if _, err := Decode("a.bl", []byte(data)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", data, err, want)
		}
	}
}

type endless struct{}

func (endless) Read(p []byte) (int, error) { return copy(p, bytes.Repeat([]byte(";"), len(p))), nil }

func TestReadStopsAtTheLimit(t *testing.T) {
	if _, err := Read("a.bl", endless{}); err == nil || !strings.Contains(err.Error(), "64 MiB") {
		t.Errorf("got %v", err)
	}
}

func TestLine(t *testing.T) {
	f := &File{Text: "a\n\nb"}
	for n, want := range []string{"", "a", "", "b", ""} {
		if got := f.Line(n); got != want {
			t.Errorf("line %d is %q, want %q", n, got, want)
		}
	}
}

func TestExcerpt(t *testing.T) {
	a, b := strings.Repeat("a", 50), strings.Repeat("b", 49)
	for _, c := range []struct {
		line string
		col  int32
		want string
	}{
		{"\tx =\ty;", 6, "\tx =\ty;\n\t   \t^"},
		{"x = 1", 6, "x = 1\n     ^"},
		{"'é漢' y", 6, "'é漢' y\n      ^"},
		{"\x1b[2J", 1, "\ufffd[2J\n^"},
		{a + a + "X" + b + b, 101, "..." + a + "X" + b + "...\n" + strings.Repeat(" ", 53) + "^"},
	} {
		d := Diagnostic{Pos: Pos{&File{Name: "a.bl", Text: c.line}, 1, c.col}, Message: "m"}
		if _, got, _ := strings.Cut(d.String(), "\n"); got != c.want {
			t.Errorf("got:\n%s\nwant:\n%s", got, c.want)
		}
	}
}

func TestDiagnosticsAreSortedUniqueAndCapped(t *testing.T) {
	f := &File{Name: "a.bl"}
	ds := Diagnostics{{Pos: Pos{f, 1, 1}, Message: "odd", Warning: true}}
	if ds.Err() != nil {
		t.Error("a warning alone is an error")
	}
	for line := int32(25); line > 1; line-- {
		ds.Errorf(Pos{f, line, 1}, "bad")
		ds.Errorf(Pos{f, line, 1}, "bad")
	}
	want := "a.bl:1:1: warning: odd\n"
	for line := 2; line <= maxShown; line++ {
		want += fmt.Sprintf("a.bl:%d:1: bad\n", line)
	}
	if got := ds.Error(); got != want+"and 5 more" {
		t.Errorf("got:\n%s", got)
	}
}
