package source

import (
	"io"
	"os"
	"strings"
)

// MaxSize is the size in bytes of the largest source file.
const MaxSize = 64 << 20

// ReadFile reads and decodes the file at path.
func ReadFile(path string) (*File, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return Read(path, f)
}

// Read decodes what r holds. It stops reading once that exceeds MaxSize.
func Read(name string, r io.Reader) (*File, error) {
	data, err := io.ReadAll(io.LimitReader(r, MaxSize+1))
	if err != nil {
		return nil, err
	}
	return Decode(name, data)
}

// Line returns line n without its line end, or "" if there is no such line.
// It is safe for concurrent use.
func (f *File) Line(n int) string {
	f.split.Do(func() { f.lines = strings.Split(f.Text, "\n") })
	if n < 1 || n > len(f.lines) {
		return ""
	}
	return f.lines[n-1]
}

// TextUpTo returns the source from p up to a later place in its file.
func (p Pos) TextUpTo(end Pos) string {
	var lines []string
	for n := p.Line; n <= end.Line; n++ {
		line := []rune(p.File.Line(int(n)))
		if n == end.Line {
			line = line[:end.Col-1]
		}
		if n == p.Line {
			line = line[p.Col-1:]
		}
		lines = append(lines, string(line))
	}
	return strings.Join(lines, "\n")
}
