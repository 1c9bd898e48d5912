// Package mark recognises the lines by which a text declares its format.
//
// It stands apart from the readers so that a program built without one still
// refuses its files by name, and does not take them for edge lists.
package mark

import (
	"bytes"
	"slices"
	"strings"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
)

// BannerWords returns the words after %%MatrixMarket, or nil if s is no banner.
func BannerWords(s []byte) []string {
	if len(s) == 0 || s[0] != '%' || len(s) > 1024 {
		return nil
	}
	words := strings.Fields(strings.ToLower(string(bytes.TrimLeft(s, "% \t"))))
	if len(words) > 2 && words[0] == "matrix" && words[1] == "market" && (words[2] == "matrix" || words[2] == "vector") {
		return words[2:]
	}
	if len(words) == 0 || words[0] != "matrixmarket" {
		return nil
	}
	return words[1:]
}

// Konect returns the two words of a comment such as "% sym weighted". The
// second may be empty, and both are if it is another comment.
func Konect(comment []byte) (structure, weights string) {
	if len(comment) == 0 || comment[0] != '%' || len(comment) > 100 {
		return "", ""
	}
	words := strings.Fields(strings.ToLower(strings.Trim(string(comment), "%,;")))
	if len(words) == 0 || !slices.Contains([]string{"sym", "asym", "bip"}, words[0]) {
		return "", ""
	}
	if len(words) == 1 {
		return words[0], ""
	}
	endsIn := func(suffix string) bool { return strings.HasSuffix(words[1], suffix) }
	if !slices.ContainsFunc([]string{"weighted", "signed", "positive", "dynamic"}, endsIn) {
		return "", ""
	}
	return words[0], words[1]
}

// IsDIMACSComment reports whether a trimmed line is a comment, as those that begin with c are.
func IsDIMACSComment(s []byte) bool {
	if len(s) == 0 || s[0]|0x20 != 'c' {
		return input.IsComment(s)
	}
	return len(s) == 1 || !isLetter(s[1]) && s[1] != ',' && s[1] != ';'
}

func isLetter(c byte) bool { return (c|0x20)-'a' < 26 }

// IsProblemLine reports whether a trimmed line is like DIMACS's "p sp 3 2".
func IsProblemLine(s []byte) bool {
	if len(s) == 0 || len(s) > 100 || s[0]|0x20 != 'p' {
		return false
	}
	words := bytes.Fields(bytes.ToLower(s))
	types := []string{"sp", "max", "edge", "edges", "col", "tw", "td", "ds", "min", "asn", "cnf"}
	return len(words) == 4 && len(words[0]) == 1 && input.AllNumbers(words[2:]) && slices.Contains(types, string(words[1]))
}

// OpensPajek reports whether a trimmed line is like "*Vertices 4" or "*Network roads".
func OpensPajek(s []byte) bool {
	words := bytes.Fields(bytes.ToLower(s[:min(len(s), 100)]))
	return len(words) > 0 && (string(words[0]) == "*vertices" || string(words[0]) == "*network")
}

// The first bytes of NumPy's files.
const (
	NPY      = "\x93NUMPY"
	Zip      = "PK\x03\x04"
	EmptyZip = "PK\x05\x06"
)

// XMLRoot returns the name of the first element, in lower case and without its
// prefix, if a text that starts so is XML. The name is empty if it lies further on.
func XMLRoot(start []byte) (root string, isXML bool) {
	s := input.Trim(start)
	// Skip the declaration, comments and the document type.
	for bytes.HasPrefix(s, []byte("<?")) || bytes.HasPrefix(s, []byte("<!")) {
		end := ">"
		if bytes.HasPrefix(s, []byte("<!--")) {
			end = "-->"
		}
		_, s, _ = bytes.Cut(s, []byte(end))
		s, isXML = bytes.TrimLeft(s, " \t\r\n]>"), true
	}
	end := bytes.IndexAny(s, " \t\r\n>")
	if end < 2 || end > 40 || s[0] != '<' {
		return "", isXML
	}
	root = strings.ToLower(strings.TrimSuffix(string(s[1:end]), "/"))
	root = root[strings.IndexByte(root, ':')+1:]
	// Without a declaration, <a> may as well be the name of a vertex.
	if !isXML && root != "graphml" && root != "gexf" && root != "html" {
		return "", false
	}
	return root, true
}

// OpensGML reports whether a text starts with "graph [", after any lines such
// as Creator and Version.
func OpensGML(start []byte) bool {
	for line := range bytes.Lines(start) {
		s := input.Trim(line)
		if rest, ok := bytes.CutPrefix(input.Trim(start), []byte("graph")); ok {
			return bytes.HasPrefix(input.Trim(rest), []byte("["))
		}
		key, _, _ := bytes.Cut(bytes.ReplaceAll(s[:min(len(s), 10)], []byte("\t"), []byte(" ")), []byte(" "))
		if len(s) > 0 && s[0] != '#' && !slices.Contains([]string{"creator", "version", "comment"}, strings.ToLower(string(key))) {
			return false
		}
		start = start[len(line):]
	}
	return false
}
