package lsp

import (
	"cmp"
	"context"
	"time"

	"go.lsp.dev/protocol"
)

// abilities are what an editor has said that it understands, beyond the protocol's basics.
type abilities struct {
	hover, completion, signature markup

	labelOffsets, outline, actions, preferredActions, prepareRename bool
	relatedInformation, watching                                    bool
}

// of looks through a part of the capabilities that may be left out.
func of[T any](part *T) T { return *cmp.Or(part, new(T)) }

func abilitiesOf(c protocol.ClientCapabilities) abilities {
	text := of(c.TextDocument)
	signature := of(of(text.SignatureHelp).SignatureInformation)
	return abilities{
		hover:              markupOf(of(text.Hover).ContentFormat),
		completion:         markupOf(of(of(text.Completion).CompletionItem).DocumentationFormat),
		signature:          markupOf(signature.DocumentationFormat),
		labelOffsets:       of(of(signature.ParameterInformation).LabelOffsetSupport),
		outline:            of(of(text.DocumentSymbol).HierarchicalDocumentSymbolSupport),
		actions:            of(text.CodeAction).CodeActionLiteralSupport.CodeActionKind.ValueSet != nil,
		preferredActions:   of(of(text.CodeAction).IsPreferredSupport),
		prepareRename:      of(of(text.Rename).PrepareSupport),
		relatedInformation: of(of(text.PublishDiagnostics).RelatedInformation),
		watching:           of(of(of(c.Workspace).DidChangeWatchedFiles).DynamicRegistration),
	}
}

// pollPeriod is how often imports are read again, for an editor that does not watch files.
const pollPeriod = 2 * time.Second

// Initialized sees to it that the server hears of imported files that change on the disk.
func (s *server) Initialized(context.Context, *protocol.InitializedParams) error {
	go func() { // an answer can come only once this message has been handled
		if s.can.watching && s.client.RegisterCapability(s.life, &protocol.RegistrationParams{Registrations: []protocol.Registration{{
			ID: "sources", Method: protocol.MethodWorkspaceDidChangeWatchedFiles, RegisterOptions: protocol.LSPAny(`{"watchers":[{"globPattern":"**/*.bl"}]}`),
		}}}) == nil {
			return
		}
		for ticks := time.Tick(pollPeriod); ; {
			select {
			case <-s.life.Done():
				return
			case <-ticks:
				s.mu.Lock()
				s.outdateImporters()
				s.mu.Unlock()
			}
		}
	}()
	return nil
}
