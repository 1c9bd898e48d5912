package lsp

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// A wire is a server that is spoken to in JSON, as no well-behaved client library would.
type wire struct {
	t    *testing.T
	root string
	to   io.Writer
	from chan string
}

func newWire(t *testing.T, capabilities string) wire {
	in, toServer := io.Pipe()
	fromServer, out := io.Pipe()
	t.Cleanup(func() { toServer.Close(); out.Close() })
	go Serve(in, out)
	w := wire{t, filepath.ToSlash(t.TempDir()), toServer, make(chan string, 100)}
	go func() {
		for r := bufio.NewReader(fromServer); ; {
			var size int
			if _, err := fmt.Fscanf(r, "Content-Length: %d\r\n\r\n", &size); err != nil {
				return
			}
			body := make([]byte, size)
			io.ReadFull(r, body)
			w.from <- string(body)
		}
	}()
	w.ask("initialize", `{"capabilities":`+capabilities+`}`, `"bl2go"`)
	w.send(`{"jsonrpc":"2.0","method":"initialized","params":{}}`)
	return w
}

func (w wire) send(body string) { fmt.Fprintf(w.to, "Content-Length: %d\r\n\r\n%s", len(body), body) }

// await returns the next message that has want.
func (w wire) await(want string) string {
	w.t.Helper()
	var passed []string
	for timeout := time.After(20 * time.Second); ; {
		select {
		case body := <-w.from:
			if passed = append(passed, body); strings.Contains(body, want) {
				return body
			}
		case <-timeout:
			w.t.Fatalf("no message has %s: %s", want, passed)
		}
	}
}

func (w wire) ask(method, params, want string) string {
	w.t.Helper()
	w.send(fmt.Sprintf(`{"jsonrpc":"2.0","id":7,"method":%q,"params":%s}`, method, params))
	return w.await(want)
}

// open returns the start of the parameters of a request about that file.
func (w wire) open(host, text string) string {
	document := fmt.Sprintf(`{"textDocument":{"uri":"file://%s%s/main.bl"`, host, w.root)
	w.send(`{"jsonrpc":"2.0","method":"textDocument/didOpen","params":` + document + `,"languageId":"blastoff","version":1,"text":"` + text + `"}}}`)
	return document + "}"
}

func TestBadMessagesAreAnswered(t *testing.T) {
	w := newWire(t, "{}")
	for body, want := range map[string]string{`{"jsonrpc":`: `"id":null,"error":{"code":-32700`, `{"jsonrpc":"2.0"}`: `"code":-32600`} {
		w.send(body)
		w.await(want)
	}
	w.ask("textDocument/hover", `{"position":"here"}`, `"code":-32602`)
	w.ask("initialize", `{"capabilities":{}}`, `"code":-32600`)
	w.ask("shutdown", "null", `"result":null`)
}

func TestAnEditorGetsOnlyWhatItUnderstands(t *testing.T) {
	w := newWire(t, "{}")
	file := w.open("", "def f(a, b) { return a; } printM(f(1, 2));")
	w.ask("textDocument/hover", file+`,"position":{"line":0,"character":27}}`, `"kind":"plaintext"`)
	w.ask("textDocument/signatureHelp", file+`,"position":{"line":0,"character":35}}`, `[{"label":"a"},{"label":"b"}]`)
	w.ask("textDocument/documentSymbol", file+"}", `"location":`)
}

func TestImportsThatChangeOnTheDiskAreSeen(t *testing.T) {
	newWire(t, `{"workspace":{"didChangeWatchedFiles":{"dynamicRegistration":true}}}`).await(`"globPattern":"**/*.bl"`)

	w := newWire(t, "{}")
	w.open("localhost", "import 'lib.bl'; f();")
	w.await("lib.bl")
	if err := os.WriteFile(w.root+"/lib.bl", []byte("def f() {}"), 0o666); err != nil {
		t.Fatal(err)
	}
	w.await(`"diagnostics":[]`)
}

func TestAByteOrderMarkCountsAsACharacter(t *testing.T) {
	w := newWire(t, "{}")
	file := w.open("", `\ufeffab = 1; printM(ab);`)
	w.ask("textDocument/rename", file+`,"position":{"line":0,"character":1},"newName":"c"}`, `{"start":{"line":0,"character":1},"end":{"line":0,"character":3}}`)
}
