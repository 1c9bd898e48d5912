package unpack

import (
	"bufio"
	"bytes"
	"io"
	"regexp"
	"unicode/utf8"

	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// declaredEncoding is the start of an XML file, up to what it says that its encoding is.
var declaredEncoding = regexp.MustCompile(`^(<\?xml[^>]*encoding\s*=\s*["'])[^"']*`)

// Decode returns as UTF-8 the text that r has in the encoding of that name.
func Decode(r io.Reader, name string) (io.ReadCloser, error) {
	// The web's names are those that people use, but leave out the code pages of DOS.
	encoding, err := htmlindex.Get(name)
	if err != nil {
		encoding, _ = ianaindex.IANA.Encoding(name)
	}
	if encoding == nil {
		return nil, refuse(`the encoding %q is not known; it must be a name such as "windows-1250", "latin1", "shift_jis" or "utf-16le"`, name)
	}
	text := bufio.NewReader(&strict{transform.NewReader(r, unicode.BOMOverride(encoding.NewDecoder())), name})
	start, _ := text.Peek(256)
	declaration := declaredEncoding.Find(start)
	restated := declaredEncoding.ReplaceAll(declaration, []byte("${1}UTF-8"))
	text.Discard(len(declaration))
	return io.NopCloser(io.MultiReader(bytes.NewReader(restated), text)), nil
}

// strict refuses the character that decoders put for bytes that they do not know, as it could make two names one.
type strict struct {
	r    io.Reader
	name string
}

func (s *strict) Read(p []byte) (int, error) {
	if s.r == nil {
		return 0, refuse("the text has bytes that mean nothing in %s; it is in another encoding", s.name)
	}
	n, err := s.r.Read(p)
	if i := bytes.Index(p[:n], []byte(string(utf8.RuneError))); i >= 0 {
		s.r = nil
		return i, nil
	}
	return n, err
}
