package lsp

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
)

var ctx = context.Background()

// An editor is the other end of a server.
type editor struct {
	protocol.Server
	t         testing.TB
	root      string
	version   int32
	published chan *protocol.PublishDiagnosticsParams
	ended     chan error
}

// A listener receives what the server says unasked.
type listener struct {
	protocol.UnimplementedClient
	e *editor
}

func (l listener) PublishDiagnostics(_ context.Context, p *protocol.PublishDiagnosticsParams) error {
	select {
	case l.e.published <- p:
	default: // the test does not look at them
	}
	return nil
}

func (l listener) LogMessage(_ context.Context, p *protocol.LogMessageParams) error {
	l.e.t.Error(p.Message) // it logs nothing but panics
	return nil
}

// connect starts a server, which has yet to be initialized.
func connect(t testing.TB) *editor {
	e := &editor{t: t, root: t.TempDir(), published: make(chan *protocol.PublishDiagnosticsParams, 100), ended: make(chan error, 1)}
	in, toServer := io.Pipe()
	fromServer, out := io.Pipe()
	go func() { e.ended <- Serve(in, out) }()
	conn := jsonrpc2.NewConn(jsonrpc2.NewStream(pipe{fromServer, toServer}), jsonrpc2.WithCodec(codec{}))
	conn.Go(ctx, protocol.ClientHandler(listener{e: e}, jsonrpc2.MethodNotFoundHandler))
	e.Server = protocol.ServerDispatcher(conn)
	t.Cleanup(func() {
		toServer.Close()
		out.Close()
		<-conn.Done()
	})
	return e
}

// start initializes a server in a folder with those files.
func start(t testing.TB, files map[string]string) *editor {
	e := connect(t)
	for name, text := range files {
		path := filepath.Join(e.root, name)
		e.ok(os.MkdirAll(filepath.Dir(path), 0o777))
		e.ok(os.WriteFile(path, []byte(text), 0o666))
	}
	p := new(protocol.InitializeParams)
	p.WorkspaceFolders = protocol.NewNullable([]protocol.WorkspaceFolder{{URI: uri.File(e.root)}})
	e.ok(protocol.Unmarshal([]byte(`{"textDocument": {"hover": {"contentFormat": ["markdown"]}, "documentSymbol": {"hierarchicalDocumentSymbolSupport": true},
		"codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}}}}}`), &p.Capabilities))
	_, err := e.Initialize(ctx, p)
	e.ok(err)
	return e
}

func (e *editor) ok(err error) {
	e.t.Helper()
	if err != nil {
		e.t.Fatal(err)
	}
}

func (e *editor) file(name string) protocol.TextDocumentIdentifier {
	if !filepath.IsAbs(name) {
		name = filepath.Join(e.root, name)
	}
	return protocol.TextDocumentIdentifier{URI: uri.File(name)}
}

func (e *editor) at(name string, line, character int) protocol.TextDocumentPositionParams {
	return protocol.TextDocumentPositionParams{TextDocument: e.file(name), Position: protocol.Position{Line: uint32(line), Character: uint32(character)}}
}

func (e *editor) open(name, text string) {
	e.version++
	e.ok(e.DidOpen(ctx, &protocol.DidOpenTextDocumentParams{TextDocument: protocol.TextDocumentItem{URI: e.file(name).URI, Version: e.version, Text: text}}))
}

func (e *editor) edit(name, text string) {
	e.version++
	e.ok(e.DidChange(ctx, &protocol.DidChangeTextDocumentParams{
		TextDocument:   protocol.VersionedTextDocumentIdentifier{TextDocumentIdentifier: e.file(name), Version: e.version},
		ContentChanges: []protocol.TextDocumentContentChangeEvent{&protocol.TextDocumentContentChangeWholeDocument{Text: text}},
	}))
}

// await waits until a file has one problem whose message holds want, or none if that is empty.
func (e *editor) await(name, want string) {
	e.t.Helper()
	var last []protocol.Diagnostic
	for timeout := time.After(time.Minute); ; {
		select {
		case p := <-e.published:
			if p.URI != e.file(name).URI {
				continue
			}
			last = p.Diagnostics
			if want == "" && len(last) == 0 || want != "" && len(last) == 1 && strings.Contains(fmt.Sprint(last[0].Message), want) {
				return
			}
		case <-timeout:
			e.t.Fatalf("%s has the problems %v, want %q", name, last, want)
		}
	}
}

func TestUnsavedImports(t *testing.T) {
	e := start(t, map[string]string{"lib.bl": "def old() {}"})
	e.open("main.bl", "import 'lib.bl'; fresh();")
	e.await("main.bl", "unknown function fresh")
	e.open("lib.bl", "def fresh() {}")
	e.await("main.bl", "")
	e.edit("lib.bl", "def fresh() { x = ; }")
	e.await("main.bl", "lib.bl:1:19: expected an expression")
	e.ok(e.DidClose(ctx, &protocol.DidCloseTextDocumentParams{TextDocument: e.file("lib.bl")}))
	e.await("main.bl", "unknown function fresh")
	e.ok(os.WriteFile(filepath.Join(e.root, "lib.bl"), []byte("def fresh() {}"), 0o666))
	e.ok(e.DidChangeWatchedFiles(ctx, new(protocol.DidChangeWatchedFilesParams)))
	e.await("main.bl", "")
	e.edit("main.bl", "x = 1; // and then a NUL\n\x00")
	e.await("main.bl", "not text")
}

func TestRenameReachesTheWorkspace(t *testing.T) {
	e := start(t, map[string]string{
		"my lib.bl":    "def f(a) {}",
		"deep/user.bl": "import '../my lib.bl';\r\nf(a => 1);",
		"clash.bl":     "import 'my lib.bl'; def taken() {}",
		"stranger.bl":  "def f(a) {} f(a => 1);",
		"open.bl":      "stale",
	})
	e.open("my lib.bl", "\ndef f(a) {}")
	e.open("open.bl", "import 'my lib.bl'; f(1);")
	rename := func(character int, name string) string {
		edit, err := e.Rename(ctx, &protocol.RenameParams{TextDocumentPositionParams: e.at("my lib.bl", 1, character), NewName: name})
		if err != nil {
			return err.Error()
		}
		var places []string
		for u, edits := range edit.Changes {
			for _, edit := range edits {
				places = append(places, fmt.Sprint(filepath.Base(u.FsPath()), edit.Range.Start))
			}
		}
		slices.Sort(places)
		return strings.Join(places, " ")
	}
	for got, want := range map[string]string{
		rename(4, "g"):     "my lib.bl{1 4} open.bl{0 20} user.bl{1 0}",
		rename(6, "b"):     "my lib.bl{1 6} user.bl{1 2}",
		rename(4, "taken"): "Cannot rename: in clash.bl, that would cause an error: function taken is already defined",
		rename(0, "g"):     "Cannot rename: there is no name here",
	} {
		if !strings.HasPrefix(got, want) {
			t.Errorf("got %s, want %s", got, want)
		}
	}

	uses, err := e.References(ctx, &protocol.ReferenceParams{TextDocumentPositionParams: e.at("open.bl", 0, 20)})
	if e.ok(err); len(uses) != 2 {
		t.Errorf("got the uses %v, want those in open.bl and user.bl", uses)
	}
	symbols, err := e.Symbols(ctx, &protocol.WorkspaceSymbolParams{Query: "TAK"})
	if e.ok(err); !strings.Contains(fmt.Sprint(symbols), "clash.bl") {
		t.Errorf("got the symbols %v, want taken", symbols)
	}
}

func TestJumpsIntoAndWithinTheLibrary(t *testing.T) {
	for _, name := range []string{"XDG_CACHE_HOME", "HOME", "LocalAppData"} {
		t.Setenv(name, t.TempDir())
	}
	e := start(t, nil)
	jump := func(from protocol.TextDocumentPositionParams) (path, text string, at protocol.Position) {
		found, err := e.Definition(ctx, &protocol.DefinitionParams{TextDocumentPositionParams: from})
		e.ok(err)
		location := found.(*protocol.Location)
		data, err := os.ReadFile(location.URI.FsPath())
		e.ok(err)
		return location.URI.FsPath(), string(data), location.Range.Start
	}
	e.open("main.bl", "pageRank([0->1]")
	path, text, at := jump(e.at("main.bl", 0, 0))
	if line := strings.Split(text, "\n")[at.Line]; !strings.HasPrefix(line, "def pageRank(") {
		t.Fatalf("jumped to %s", line)
	}

	// There, the library's private functions are known.
	e.open(path, text)
	e.await(path, "")
	before, _, _ := strings.Cut(text, " _")
	lines := strings.Split(before, "\n")
	_, text, at = jump(e.at(path, len(lines)-1, len(lines[len(lines)-1])+1))
	if line := strings.Split(text, "\n")[at.Line]; !strings.HasPrefix(line, "def _") {
		t.Errorf("jumped to %s", line)
	}
}

func TestFormatKeepsLineEnds(t *testing.T) {
	e := start(t, nil)
	e.open("main.bl", "x = 1;\r\nprintM( x );\r\n")
	edits, err := e.Formatting(ctx, &protocol.DocumentFormattingParams{TextDocument: e.file("main.bl")})
	if e.ok(err); fmt.Sprint(edits) != "[{{{1 0} {2 0}} printM(x);\r\n}]" {
		t.Errorf("got %q", fmt.Sprint(edits))
	}
}

func TestQuickFix(t *testing.T) {
	e := start(t, nil)
	e.open("main.bl", "x = 1;\npirntM(x);")
	at := e.at("main.bl", 1, 8)
	actions, err := e.CodeAction(ctx, &protocol.CodeActionParams{TextDocument: at.TextDocument, Range: protocol.Range{Start: at.Position, End: at.Position}})
	if e.ok(err); len(actions) != 1 {
		t.Fatalf("got %d actions", len(actions))
	}
	action := actions[0].(*protocol.CodeAction)
	if got := fmt.Sprint(action.Title, action.Edit.Changes[at.TextDocument.URI]); got != "Change to printM[{{{1 0} {1 6}} printM}]" {
		t.Error(got)
	}
}

func TestStages(t *testing.T) {
	hover := func(e *editor) error {
		_, err := e.Hover(ctx, &protocol.HoverParams{TextDocumentPositionParams: e.at("unopened.bl", 1<<31, 1<<31)})
		return err
	}
	early := connect(t)
	if hover(early) == nil {
		t.Error("it answers before it is initialized")
	}
	if early.ok(early.Exit(ctx)); <-early.ended == nil {
		t.Error("an exit without a shutdown is no error")
	}

	e := start(t, nil)
	e.ok(hover(e))
	if _, err := e.CodeLens(ctx, &protocol.CodeLensParams{TextDocument: e.file("a.bl")}); err == nil {
		t.Error("it answers a request that it does not know")
	}
	if e.ok(e.Shutdown(ctx)); hover(e) == nil {
		t.Error("it answers after a shutdown")
	}
	e.ok(e.Exit(ctx))
	e.ok(<-e.ended)
}
