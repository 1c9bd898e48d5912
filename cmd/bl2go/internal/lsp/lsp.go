// Package lsp is the language server. It keeps track of the editor's files, and
// turns the protocol's requests into questions for package assist.
//
// Messages are handled one at a time, in the order of their arrival, so a
// request always sees the edits that came before it. Only the checks that
// follow an edit are put off, until the typing pauses.
package lsp

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime/debug"
	"sync"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
)

// pause is how long a check waits for a further edit.
const pause = 10 * time.Millisecond

type server struct {
	protocol.UnimplementedServer
	client protocol.Client
	exited chan struct{}
	life   context.Context // ends with Serve

	mu      sync.Mutex // held by each message and each round of checks
	stage   stage
	can     abilities
	roots   []string
	buffers map[uri.URI]*buffer
	checks  *time.Timer
}

// A stage is how far the conversation has come.
type stage int

const (
	starting stage = iota
	serving
	shutDown
)

// Serve talks to an editor until that says to exit, or closes in.
func Serve(in io.Reader, out io.Writer) error {
	life, end := context.WithCancel(context.Background())
	defer end()
	s := &server{life: life, exited: make(chan struct{}, 1), buffers: map[uri.URI]*buffer{}}
	s.checks = time.AfterFunc(time.Hour, s.check)
	defer s.checks.Stop()

	// protocol.NewServer would handle messages concurrently, and so out of order.
	conn := jsonrpc2.NewConn(forgiving{jsonrpc2.NewStream(pipe{in, out})}, jsonrpc2.WithCodec(codec{}))
	s.client = protocol.ClientDispatcher(conn)
	conn.Go(context.Background(), s.guard(protocol.ServerHandler(s, jsonrpc2.MethodNotFoundHandler)))
	select {
	case <-conn.Done():
		return conn.Err()
	case <-s.exited:
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.stage != shutDown {
		return errors.New("the editor said to exit without shutting the server down")
	}
	return nil
}

// A pipe leaves closing to whoever opened its ends.
type pipe struct {
	io.Reader
	io.Writer
}

func (pipe) Close() error { return nil }

// forgiving answers a message that is not JSON, or no request, and goes on to the next.
type forgiving struct{ jsonrpc2.Stream }

func (f forgiving) Read(ctx context.Context) (jsonrpc2.Message, int64, error) {
	for {
		message, size, err := f.Stream.Read(ctx)
		malformed, ok := errors.AsType[*jsonrpc2.Error](err)
		if !ok {
			return message, size, err
		}
		if _, err := f.Write(ctx, jsonrpc2.NewResponse(jsonrpc2.ID{}, nil, malformed)); err != nil {
			return nil, 0, err
		}
	}
}

// codec is the protocol's own encoding, which knows its unions.
type codec struct{}

func (codec) Marshal(v any) ([]byte, error)      { return protocol.Marshal(v) }
func (codec) Unmarshal(data []byte, v any) error { return protocol.Unmarshal(data, v) }

// guard keeps the server alive through a message that fails, or that comes at the wrong stage.
func (s *server) guard(handle jsonrpc2.Handler) jsonrpc2.Handler {
	return func(ctx context.Context, request *jsonrpc2.Request) (result any, err error) {
		s.mu.Lock()
		defer s.mu.Unlock()
		method := request.Method()
		switch {
		case method == protocol.MethodExit:
			return nil, s.Exit(ctx)
		case s.stage == starting && method != protocol.MethodInitialize:
			err = jsonrpc2.NewError(jsonrpc2.Code(protocol.ErrorCodesServerNotInitialized), "the server is not initialized")
		case s.stage == serving && method == protocol.MethodInitialize:
			err = jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server is initialized already")
		case s.stage == shutDown:
			err = jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server has shut down")
		default:
			err = s.survive(func() (err error) {
				result, err = handle(ctx, request)
				return err
			})
		}
		if errors.Is(err, jsonrpc2.ErrParse) { // the message itself has been parsed, so it is the parameters
			err = jsonrpc2.NewError(jsonrpc2.InvalidParams, "the parameters do not suit "+method)
		}
		if !request.IsCall() {
			return nil, nil // nobody awaits an answer, and an error would end the connection
		}
		return result, err
	}
}

// survive turns a panic into an error, and puts its trace in the editor's log.
func (s *server) survive(work func() error) (err error) {
	defer func() {
		if failure := recover(); failure != nil {
			err = fmt.Errorf("internal error in bl2go: %v", failure)
			message := fmt.Sprintf("%v\n%s", err, debug.Stack())
			_ = s.client.LogMessage(context.Background(), &protocol.LogMessageParams{Type: protocol.MessageTypeError, Message: message})
		}
	}()
	return work()
}

func (s *server) Initialize(_ context.Context, p *protocol.InitializeParams) (*protocol.InitializeResult, error) {
	s.stage, s.can = serving, abilitiesOf(p.Capabilities)
	folders, _ := p.WorkspaceFolders.Get()
	//lint:ignore SA1019 some editors give only this
	if root := p.RootURI; len(folders) == 0 && root != nil {
		folders = append(folders, protocol.WorkspaceFolder{URI: *root})
	}
	for _, folder := range folders {
		if folder.URI.IsFile() {
			s.roots = append(s.roots, pathOf(folder.URI))
		}
	}
	const yes = protocol.Boolean(true)
	var rename protocol.RenameProvider = yes
	if s.can.prepareRename {
		rename = &protocol.RenameOptions{PrepareProvider: new(true)}
	}
	return &protocol.InitializeResult{
		ServerInfo: protocol.ServerInfo{Name: "bl2go"},
		Capabilities: protocol.ServerCapabilities{
			TextDocumentSync: &protocol.TextDocumentSyncOptions{
				OpenClose: new(true), Change: new(protocol.TextDocumentSyncKindFull), Save: yes,
			},
			CompletionProvider:         &protocol.CompletionOptions{TriggerCharacters: []string{"#"}},
			SignatureHelpProvider:      &protocol.SignatureHelpOptions{TriggerCharacters: []string{"(", ","}, RetriggerCharacters: []string{">"}},
			RenameProvider:             rename,
			CodeActionProvider:         protocol.Boolean(s.can.actions),
			DefinitionProvider:         yes,
			DocumentFormattingProvider: yes,
			DocumentHighlightProvider:  yes,
			DocumentSymbolProvider:     yes,
			HoverProvider:              yes,
			InlayHintProvider:          yes,
			ReferencesProvider:         yes,
			WorkspaceSymbolProvider:    yes,
		},
	}, nil
}

func (s *server) Shutdown(context.Context) error {
	s.stage = shutDown
	return nil
}

func (s *server) Exit(context.Context) error {
	select {
	case s.exited <- struct{}{}:
	default:
	}
	return nil
}
