// Package xmltext walks an XML document within limits.
//
// Elements nest at most network.MaxDepth deep, and a tag or a run of text is no
// longer than a line may be. Only XML's own five entities and character
// references are expanded. One that a document declares is refused where it is
// used, so nothing grows, and no other file is opened.
package xmltext

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/network"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
	"github.com/blastoff-lang/bl2go/rtlib/internal/memory"
)

// A Document is being read.
type Document struct {
	decoder *xml.Decoder
	source  *bounded
	depth   int
}

// An Element is a start tag.
type Element struct {
	Name       string // without its prefix
	Line       int
	attributes []xml.Attr
}

// Attribute returns the value of an attribute, and whether e has it.
func (e Element) Attribute(name string) (value string, ok bool) {
	for _, a := range e.attributes {
		if a.Name.Local == name && a.Name.Space == "" {
			return a.Value, true
		}
	}
	return "", false
}

// Get returns the value of an attribute, or "".
func (e Element) Get(name string) string {
	value, _ := e.Attribute(name)
	return value
}

// Require returns the value of an attribute that e must have.
func (e Element) Require(name string) (string, error) {
	value, ok := e.Attribute(name)
	if !ok {
		return "", fmt.Errorf("<%s> has no %s", e.Name, name)
	}
	return value, nil
}

var olderVersion = strings.NewReplacer(`version="1.1"`, `version="1.0"`, `version='1.1'`, `version='1.0'`)

// Read calls visit with the root of t, which must have that name.
func Read(t *input.Text, root string, visit func(*Document) error) error {
	if t.LinesRead > 0 {
		return report.ErrorAt(1, "this does not begin as XML does, with a tag such as <%s>", root)
	}
	stream, recoded := t.Stream()
	// The decoder knows only version 1.0, from which 1.1 differs in nothing that matters here.
	if i := bytes.Index(t.Start(), []byte("?>")); i > 0 {
		declaration := make([]byte, i)
		io.ReadFull(stream, declaration)
		stream = io.MultiReader(strings.NewReader(olderVersion.Replace(string(declaration))), stream)
	}
	d := &Document{source: &bounded{r: stream, t: t}}
	d.decoder = xml.NewDecoder(d.source)
	d.decoder.CharsetReader = func(charset string, r io.Reader) (io.Reader, error) {
		// What only claims a code page, as plain ASCII may, needs no decoder.
		if name := strings.ToLower(charset); recoded || t.In.Src.Decode == nil || strings.HasPrefix(name, "utf") || strings.HasSuffix(name, "ascii") {
			return r, nil
		}
		return t.In.Decoded(r, charset)
	}
	found := false
	err := d.Children(func(e Element) error {
		if e.Name != root || found {
			return fmt.Errorf("expected one <%s> element, found <%s>", root, e.Name)
		}
		found = true
		return visit(d)
	})
	if err == nil && !found {
		return report.ErrorAt(1, "the file has no <%s> element", root)
	}
	return err
}

// Children calls visit for each child of the element that has just begun, and
// reads to its end. What visit leaves unread of a child is skipped.
func (d *Document) Children(visit func(Element) error) error { return d.content(visit, nil) }

// Text reads to the end of the element that has just begun, and returns its own
// text. visit is as for Children, or nil.
func (d *Document) Text(visit func(Element) error) (string, error) {
	var text []byte
	err := d.content(visit, &text)
	return string(text), err
}

func (d *Document) content(visit func(Element) error, text *[]byte) error {
	for depth := d.depth; d.depth >= depth; {
		d.source.sinceToken = 0
		token, err := d.decoder.Token()
		line, _ := d.decoder.InputPos()
		if err == io.EOF {
			return nil // the decoder has its own error for an end within an element
		} else if err != nil {
			return report.AtLine(line, explain(err))
		}
		switch token := token.(type) {
		case xml.EndElement:
			d.depth--
		case xml.CharData:
			if text == nil || d.depth > depth {
				continue
			}
			if *text = append(*text, token...); len(*text) > input.LongestLine() {
				return report.AtLine(line, tooLong())
			}
		case xml.StartElement:
			if d.depth++; d.depth > network.MaxDepth {
				return report.ErrorAt(line, "elements nest deeper than the limit of %d", network.MaxDepth)
			}
			if visit == nil || d.depth > depth+1 {
				continue
			}
			if err := visit(Element{token.Name.Local, line, token.Attr}); err != nil {
				return report.AtLine(line, err)
			}
		}
	}
	return nil
}

func explain(err error) error {
	syntax, ok := err.(*xml.SyntaxError)
	switch {
	case !ok:
		return err
	case syntax.Msg == "unexpected EOF":
		return errors.New("the XML ends within an element; the file is truncated")
	case syntax.Msg == "invalid UTF-8":
		return report.NotUTF8(nil)
	case strings.Contains(syntax.Msg, "entity"):
		return fmt.Errorf("%.80s; write & as &amp;, and note that declared entities are not expanded", syntax.Msg)
	}
	return fmt.Errorf("the XML is malformed: %.200s", syntax.Msg)
}

func tooLong() error {
	return fmt.Errorf("a tag or a text is longer than the limit of %s", memory.FormatSize(float64(input.LongestLine())))
}

// bounded fails once too much has been read for one token, which the decoder would hold whole.
type bounded struct {
	r          io.Reader
	t          *input.Text
	sinceToken int
}

func (b *bounded) Read(p []byte) (int, error) {
	if b.t.In.Team.Poll(); b.sinceToken > input.LongestLine() {
		return 0, tooLong()
	}
	n, err := b.r.Read(p)
	b.sinceToken += n
	// An attribute of a few bytes takes many more once it is decoded.
	return n, cmp.Or(err, listing.Reserve(16*float64(n)))
}
