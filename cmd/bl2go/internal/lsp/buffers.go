package lsp

import (
	"context"
	"errors"
	"reflect"
	"strings"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/assist"
	"github.com/blastoff-lang/bl2go/frontend/source"
)

// A buffer is a file that is open in the editor, whose text outranks the disk's.
type buffer struct {
	version int32
	file    *source.File
	refusal source.Diagnostics // why the text is not source; file is then empty
	lineEnd string

	document *assist.Document                   // nil once it is out of date
	checked  bool                               // the editor has its problems
	sent     *protocol.PublishDiagnosticsParams // the last that it got, or nil
}

func (s *server) DidOpen(_ context.Context, p *protocol.DidOpenTextDocumentParams) error {
	s.update(p.TextDocument.URI, p.TextDocument.Version, p.TextDocument.Text)
	return nil
}

func (s *server) DidChange(_ context.Context, p *protocol.DidChangeTextDocumentParams) error {
	for _, change := range p.ContentChanges {
		if whole, ok := change.(*protocol.TextDocumentContentChangeWholeDocument); ok {
			s.update(p.TextDocument.URI, p.TextDocument.Version, whole.Text)
		}
	}
	return nil
}

func (s *server) DidClose(ctx context.Context, p *protocol.DidCloseTextDocumentParams) error {
	delete(s.buffers, p.TextDocument.URI)
	s.outdateImporters()
	return s.client.PublishDiagnostics(ctx, &protocol.PublishDiagnosticsParams{URI: p.TextDocument.URI})
}

func (s *server) DidSave(context.Context, *protocol.DidSaveTextDocumentParams) error {
	s.outdateImporters()
	return nil
}

func (s *server) DidChangeWatchedFiles(context.Context, *protocol.DidChangeWatchedFilesParams) error {
	s.outdateImporters()
	return nil
}

func (s *server) update(u uri.URI, version int32, text string) {
	name := pathOf(u)
	if rest, marked := strings.CutPrefix(text, "\ufeff"); marked {
		text = " " + rest // an editor that sends the mark counts it in its positions
	}
	b := &buffer{version: version, lineEnd: "\n"}
	if strings.Contains(text, "\r\n") {
		b.lineEnd = "\r\n"
	}
	file, err := source.Decode(name, []byte(text))
	if b.refusal, _ = errors.AsType[source.Diagnostics](err); err != nil {
		file = &source.File{Name: name}
	}
	b.file, s.buffers[u] = original(file), b
	s.outdateImporters()
}

// pathOf returns the path of a file, or the URI itself for one that has never been saved.
func pathOf(u uri.URI) string {
	if !u.IsFile() {
		return u.String()
	}
	if local, err := u.With(uri.Change{Authority: new("")}); err == nil && u.Authority() == "localhost" {
		u = local
	}
	return u.FsPath()
}

// outdateImporters follows a change to any file, and has the checks run soon.
func (s *server) outdateImporters() {
	for _, b := range s.buffers {
		if b.document != nil && b.document.Imports() {
			b.document, b.checked = nil, false
		}
	}
	s.checks.Reset(pause)
}

func (s *server) unsaved() (files []*source.File) {
	for _, b := range s.buffers {
		if !b.file.Library {
			files = append(files, b.file)
		}
	}
	return files
}

// document returns the latest form of a file. One that is not open counts as empty.
func (s *server) document(u uri.URI) *assist.Document {
	b := s.buffers[u]
	if b == nil {
		return assist.Open(&source.File{})
	}
	if b.document == nil {
		b.document = assist.Open(b.file, s.unsaved()...)
	}
	return b.document
}

// check sends the problems of each buffer whose problems may have changed.
func (s *server) check() {
	s.mu.Lock()
	defer s.mu.Unlock()
	for u, b := range s.buffers {
		if b.checked || s.stage != serving {
			continue
		}
		b.checked = true
		p := &protocol.PublishDiagnosticsParams{URI: u, Version: protocol.NewOptional(b.version)}
		for _, d := range b.refusal {
			at := assist.Position{Line: uint32(d.Pos.Line - 1)}
			p.Diagnostics = append(p.Diagnostics, s.diagnostic(assist.Problem{Range: assist.Range{Start: at, End: at}, Message: d.Message}))
		}
		// A panic is logged, and a broken connection ends Serve, so the error has no further use.
		_ = s.survive(func() error {
			for _, problem := range s.document(u).Problems() {
				p.Diagnostics = append(p.Diagnostics, s.diagnostic(problem))
			}
			if reflect.DeepEqual(p, b.sent) {
				return nil
			}
			b.sent = p
			return s.client.PublishDiagnostics(context.Background(), p)
		})
	}
}

func (s *server) diagnostic(p assist.Problem) protocol.Diagnostic {
	d := protocol.Diagnostic{
		Range: rangeOf(p.Range), Message: protocol.String(p.Message),
		Severity: protocol.DiagnosticSeverityError, Source: protocol.NewOptional("bl2go"),
	}
	if p.Warning {
		d.Severity = protocol.DiagnosticSeverityWarning
	}
	if p.Origin != nil && s.can.relatedInformation {
		if origin, err := s.location(*p.Origin); err == nil {
			d.RelatedInformation = []protocol.DiagnosticRelatedInformation{{Location: origin, Message: "the error is here"}}
		}
	}
	return d
}

// location names a file as the editor does, if it is open there.
func (s *server) location(l assist.Location) (protocol.Location, error) {
	path := l.File.Name
	if l.File.Library {
		var err error
		if path, err = writeLibrary(l.File); err != nil {
			return protocol.Location{}, err
		}
	}
	for u, b := range s.buffers {
		if b.file == l.File {
			return protocol.Location{URI: u, Range: rangeOf(l.Range)}, nil
		}
	}
	return protocol.Location{URI: uri.File(path), Range: rangeOf(l.Range)}, nil
}

func rangeOf(r assist.Range) protocol.Range {
	return protocol.Range{Start: protocol.Position(r.Start), End: protocol.Position(r.End)}
}

func assistRange(r protocol.Range) assist.Range {
	return assist.Range{Start: assist.Position(r.Start), End: assist.Position(r.End)}
}
