package format

import (
	"strings"

	"github.com/blastoff-lang/bl2go/frontend/scan"
)

// A cursor follows the printer through the original text. With no text, every
// gap is empty.
type cursor struct {
	rest string
	gap  gap // what has been passed since the last token
}

// A gap is what stands between two tokens.
type gap struct {
	comments []comment
	newlines int // after the last comment
}

type comment struct {
	text     string
	newlines int // before it
}

// nextGap moves up to the next token, and returns all that comes before it.
func (c *cursor) nextGap() *gap {
	for c.rest != "" {
		if n := scan.CommentLen(c.rest); n > 0 {
			c.gap.comments = append(c.gap.comments, comment{c.rest[:n], c.gap.newlines})
			c.gap.newlines = 0
			c.rest = c.rest[n:]
			continue
		}
		if !scan.IsSpace(c.rest[0]) {
			break
		}
		if c.rest[0] == '\n' {
			c.gap.newlines++
		}
		c.rest = c.rest[1:]
	}
	return &c.gap
}

// pass moves past the next token, which is text.
func (c *cursor) pass(text string) {
	c.rest = strings.TrimPrefix(c.rest, text)
	c.gap = gap{}
}

// at reports whether the next token is text.
func (c *cursor) at(text string) bool {
	c.nextGap()
	return strings.HasPrefix(c.rest, text)
}

// drop moves past a token that will not be written, joining the gaps around it.
func (c *cursor) drop(text string) {
	if c.at(text) {
		c.rest = c.rest[len(text):]
		c.gap.newlines = min(c.gap.newlines, 1)
	}
}

// atLineBreak reports whether the author broke the line before the next token.
func (c *cursor) atLineBreak() bool {
	g := c.nextGap()
	for _, comment := range g.comments {
		if comment.newlines > 0 {
			return true
		}
	}
	return g.newlines > 0
}
