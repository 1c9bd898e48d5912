package lsp

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf16"

	"go.lsp.dev/protocol"
)

var (
	stride = flag.Int("stride", 29, "TestTyping asks everything after so many characters")
	every  = flag.Bool("every", false, "TestTyping has every other prefix checked too")
)

// TestTyping types each example, and on the way asks all that an editor might.
// A panic fails it, as an error or as a line in the log.
func TestTyping(t *testing.T) {
	paths, _ := filepath.Glob("../../../../examples/*.bl")
	if len(paths) == 0 {
		t.Fatal("there are no examples")
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			data, err := os.ReadFile(path)
			e := start(t, nil)
			e.ok(err)
			e.open("typed.bl", "")
			text := []rune(string(data))
			for n := range len(text) + 1 {
				if thorough := (len(text)-n)%*stride == 0; thorough || *every {
					e.edit("typed.bl", string(text[:n]))
					e.ask("typed.bl", string(text[:n]), thorough)
				}
			}
		})
	}
}

func (e *editor) ask(name, text string, thorough bool) {
	lines := strings.Split(text, "\n")
	line := len(lines) - 1
	column := len(utf16.Encode([]rune(lines[line])))
	file, end, last := e.file(name), e.at(name, line, column), e.at(name, line, max(column-1, 0))
	whole := protocol.Range{End: end.Position}
	answered := func(_ any, err error) {
		if err != nil && !strings.HasPrefix(err.Error(), "Cannot rename") {
			e.t.Fatalf("%v after:\n%s", err, text)
		}
	}
	answered(e.CodeAction(ctx, &protocol.CodeActionParams{TextDocument: file, Range: whole})) // it waits for the check
	if !thorough {
		return
	}
	answered(e.InlayHint(ctx, &protocol.InlayHintParams{TextDocument: file, Range: whole}))
	answered(e.Hover(ctx, &protocol.HoverParams{TextDocumentPositionParams: last}))
	answered(e.Completion(ctx, &protocol.CompletionParams{TextDocumentPositionParams: end}))
	answered(e.SignatureHelp(ctx, &protocol.SignatureHelpParams{TextDocumentPositionParams: end}))
	answered(e.DocumentHighlight(ctx, &protocol.DocumentHighlightParams{TextDocumentPositionParams: end}))
	answered(e.Rename(ctx, &protocol.RenameParams{TextDocumentPositionParams: end, NewName: "renamed"}))
	answered(e.DocumentSymbol(ctx, &protocol.DocumentSymbolParams{TextDocument: file}))
	answered(e.Formatting(ctx, &protocol.DocumentFormattingParams{TextDocument: file}))
}

// largeProgram returns 2,000 lines, all of which run.
func largeProgram() string {
	const function = `// Hops from a source.
def levels%[1]d(G, source: int = 0) {
    level = full(rows(G):1, -1);
    frontier = Zero(rows(G):1);
    frontier[source] = 1;
    #logical;
    for (depth = 0; any(frontier); depth++) {
        level[rangeFromVector(frontier)] = depth;
        frontier = (G^T * frontier) @ (level .< 0);
    }
    return level, depth;
}

G%[1]d = loadGraph(arg(%[1]d));
level%[1]d, depth%[1]d = levels%[1]d(G%[1]d, source => 1);
rank%[1]d = pageRank(G%[1]d, 0.85, 20);
if (depth%[1]d > 2) {
    printM((level%[1]d .* rank%[1]d)^T);
}

`
	var b strings.Builder
	for k := range 2000 / strings.Count(function, "\n") {
		fmt.Fprintf(&b, function, k)
	}
	return b.String()
}

// BenchmarkRecheck times an edit to 2,000 lines, from its message to that of
// the problems. That includes the pause for further typing.
func BenchmarkRecheck(b *testing.B) {
	text := largeProgram()
	for _, c := range []struct{ name, typed, problem string }{
		{"sound", "spare = 1;", "never read"},
		{"broken", "x = ;", "expected an expression"},
	} {
		b.Run(c.name, func(b *testing.B) {
			e := start(b, nil)
			e.open("large.bl", text)
			e.await("large.bl", "")
			for b.Loop() {
				e.edit("large.bl", text+c.typed)
				e.await("large.bl", c.problem)
			}
		})
	}
}
