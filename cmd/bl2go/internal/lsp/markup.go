package lsp

import (
	"slices"
	"strings"

	"go.lsp.dev/protocol"
)

// A markup is whether an editor shows Markdown.
type markup bool

func markupOf(formats []protocol.MarkupKind) markup {
	return markup(slices.Contains(formats, protocol.MarkupKindMarkdown))
}

func (m markup) content(parts ...string) *protocol.MarkupContent {
	kind := protocol.MarkupKindPlainText
	if m {
		kind = protocol.MarkupKindMarkdown
	}
	return &protocol.MarkupContent{Kind: kind, Value: strings.Join(parts, "\n\n")}
}

// prose keeps Markdown from reading marks into text, outside its `code`.
func (m markup) prose(text string) string {
	parts := strings.Split(text, "`")
	for k := 0; m && k < len(parts); k += 2 {
		parts[k] = escapes.Replace(parts[k])
	}
	return strings.Join(parts, "`")
}

var escapes = strings.NewReplacer(`\`, `\\`, "*", `\*`, "<", `\<`, "](", `]\(`)

func (m markup) fenced(text string) string {
	if !m {
		return text
	}
	return "```text\n" + text + "\n```"
}
