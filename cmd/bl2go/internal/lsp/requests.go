package lsp

import (
	"context"
	"fmt"
	"strings"
	"unicode/utf16"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/assist"
)

// These requests concern one file. Those that look through the workspace are in workspace.go.

func (s *server) cursor(p protocol.TextDocumentPositionParams) (*assist.Document, assist.Position) {
	return s.document(p.TextDocument.URI), assist.Position(p.Position)
}

func (s *server) Hover(_ context.Context, p *protocol.HoverParams) (*protocol.Hover, error) {
	d, at := s.cursor(p.TextDocumentPositionParams)
	h := d.Hover(at)
	if h == nil {
		return nil, nil
	}
	m := s.can.hover
	parts := []string{m.fenced(h.Title)}
	for _, text := range h.Paragraphs {
		parts = append(parts, m.prose(text))
	}
	if h.Explanation != "" {
		parts = append(parts, "The code for this statement:", m.fenced(h.Explanation))
	}
	return &protocol.Hover{Contents: m.content(parts...), Range: new(rangeOf(h.Range))}, nil
}

func (s *server) InlayHint(_ context.Context, p *protocol.InlayHintParams) (hints []protocol.InlayHint, _ error) {
	for _, h := range s.document(p.TextDocument.URI).Hints() {
		if assistRange(p.Range).Touches(assist.Range{Start: h.At, End: h.At}) {
			hints = append(hints, protocol.InlayHint{
				Position: protocol.Position(h.At), Label: protocol.String(h.Label), Tooltip: protocol.String(h.Meaning), PaddingLeft: new(true),
			})
		}
	}
	return hints, nil
}

var completionKinds = map[assist.Kind]protocol.CompletionItemKind{
	assist.Variable:  protocol.CompletionItemKindVariable,
	assist.Function:  protocol.CompletionItemKindFunction,
	assist.Semiring:  protocol.CompletionItemKindEnum,
	assist.Parameter: protocol.CompletionItemKindProperty,
	assist.Keyword:   protocol.CompletionItemKindKeyword,
	assist.Type:      protocol.CompletionItemKindClass,
	assist.Path:      protocol.CompletionItemKindFile,
}

func (s *server) Completion(_ context.Context, p *protocol.CompletionParams) (protocol.CompletionResult, error) {
	d, at := s.cursor(p.TextDocumentPositionParams)
	from, found := d.Complete(at)
	items := protocol.CompletionItemSlice{}
	for k, c := range found {
		item := protocol.CompletionItem{
			Label: strings.TrimSpace(c.Label), Kind: completionKinds[c.Kind],
			SortText: protocol.NewOptional(fmt.Sprintf("%06d", k)),
			TextEdit: &protocol.TextEdit{Range: rangeOf(assist.Range{Start: from, End: at}), NewText: c.Label},
		}
		if c.Detail != "" {
			item.Detail.Set(c.Detail)
		}
		if c.Doc != "" {
			item.Documentation = s.can.completion.content(s.can.completion.prose(c.Doc))
		}
		items = append(items, item)
	}
	return items, nil
}

func (s *server) SignatureHelp(_ context.Context, p *protocol.SignatureHelpParams) (*protocol.SignatureHelp, error) {
	d, at := s.cursor(p.TextDocumentPositionParams)
	found := d.Signature(at)
	if found == nil {
		return nil, nil
	}
	signature := protocol.SignatureInformation{Label: found.Label, Documentation: s.can.signature.content(s.can.signature.prose(found.Doc))}
	for _, place := range found.Params {
		parameter := protocol.ParameterInformation{Label: protocol.ParameterInformationLabelTuple(place)}
		if !s.can.labelOffsets {
			parameter.Label = protocol.String(utf16.Decode(utf16.Encode([]rune(found.Label))[place[0]:place[1]]))
		}
		signature.Parameters = append(signature.Parameters, parameter)
	}
	return &protocol.SignatureHelp{
		Signatures: []protocol.SignatureInformation{signature}, ActiveParameter: protocol.NewNullable(uint32(found.Active)),
	}, nil
}

func (s *server) Definition(_ context.Context, p *protocol.DefinitionParams) (protocol.DefinitionResult, error) {
	d, at := s.cursor(p.TextDocumentPositionParams)
	found, ok := d.Definition(at)
	if !ok {
		return nil, nil
	}
	location, err := s.location(found)
	return &location, err
}

func (s *server) DocumentHighlight(_ context.Context, p *protocol.DocumentHighlightParams) (marks []protocol.DocumentHighlight, _ error) {
	d, at := s.cursor(p.TextDocumentPositionParams)
	target, _ := d.TargetAt(at)
	for _, r := range d.References(target) {
		mark := protocol.DocumentHighlight{Range: rangeOf(r.Range), Kind: protocol.DocumentHighlightKindRead}
		if r.Defines {
			mark.Kind = protocol.DocumentHighlightKindWrite
		}
		if r.File == d.File() {
			marks = append(marks, mark)
		}
	}
	return marks, nil
}

var symbolKinds = map[assist.Kind]protocol.SymbolKind{
	assist.Variable: protocol.SymbolKindVariable,
	assist.Function: protocol.SymbolKindFunction,
	assist.Semiring: protocol.SymbolKindEnum,
}

func (s *server) DocumentSymbol(_ context.Context, p *protocol.DocumentSymbolParams) (protocol.DocumentSymbolResult, error) {
	symbols := s.document(p.TextDocument.URI).Symbols()
	if s.can.outline {
		return outline(symbols), nil
	}
	flat := protocol.SymbolInformationSlice{}
	for _, symbol := range symbols {
		flat = append(flat, listed(symbol, protocol.Location{URI: p.TextDocument.URI, Range: rangeOf(symbol.Whole)}))
	}
	return flat, nil
}

func listed(symbol assist.Symbol, at protocol.Location) protocol.SymbolInformation {
	return protocol.SymbolInformation{BaseSymbolInformation: protocol.BaseSymbolInformation{Name: symbol.Name, Kind: symbolKinds[symbol.Kind]}, Location: at}
}

func outline(symbols []assist.Symbol) (list protocol.DocumentSymbolSlice) {
	for _, s := range symbols {
		list = append(list, protocol.DocumentSymbol{
			Name: s.Name, Detail: &s.Detail, Kind: symbolKinds[s.Kind],
			Range: rangeOf(s.Whole), SelectionRange: rangeOf(s.Own), Children: outline(s.Children),
		})
	}
	return list
}

func (s *server) CodeAction(_ context.Context, p *protocol.CodeActionParams) (actions []protocol.CommandOrCodeAction, _ error) {
	u := p.TextDocument.URI
	for _, problem := range s.document(u).Problems() {
		onItsLines := problem.Range.Start.Line <= p.Range.End.Line && p.Range.Start.Line <= problem.Range.End.Line
		if !onItsLines || !s.can.actions {
			continue
		}
		for _, fix := range problem.Fixes {
			// An editor may apply a preferred fix unasked, which must not choose between readings.
			var preferred *bool
			if s.can.preferredActions {
				preferred = new(len(problem.Fixes) == 1)
			}
			actions = append(actions, &protocol.CodeAction{
				Title: fix.Title, Kind: new(protocol.CodeActionKindQuickFix), IsPreferred: preferred,
				Diagnostics: []protocol.Diagnostic{s.diagnostic(problem)},
				Edit:        &protocol.WorkspaceEdit{Changes: map[uri.URI][]protocol.TextEdit{u: s.edits(u, fix.Edit)}},
			})
		}
	}
	return actions, nil
}

func (s *server) Formatting(_ context.Context, p *protocol.DocumentFormattingParams) ([]protocol.TextEdit, error) {
	return s.edits(p.TextDocument.URI, s.document(p.TextDocument.URI).Format()...), nil
}

// edits gives the edits of an open file its own kind of line end.
func (s *server) edits(u uri.URI, edits ...assist.Edit) (list []protocol.TextEdit) {
	for _, e := range edits {
		list = append(list, protocol.TextEdit{Range: rangeOf(e.Range), NewText: strings.ReplaceAll(e.Text, "\n", s.buffers[u].lineEnd)})
	}
	return list
}
