package repl

import (
	"bufio"
	"io"
	"strings"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/parse"
	"github.com/blastoff-lang/bl2go/frontend/scan"
	"github.com/blastoff-lang/bl2go/frontend/source"
)

// A pipe cuts input that nobody is typing into pieces. It can afford to look
// ahead, so it cuts a valid program only where the parser would.
type pipe struct {
	in    *bufio.Scanner
	taken int      // lines, by earlier pieces
	ahead []string // the lines read since
}

func newPipe(in io.Reader) *pipe {
	lines := bufio.NewScanner(in)
	lines.Buffer(nil, source.MaxSize)
	return &pipe{in: lines}
}

// has reports whether there are n lines that are not yet taken, and reads them.
func (r *pipe) has(n int) bool {
	for len(r.ahead) < n && r.in.Scan() {
		r.ahead = append(r.ahead, strings.TrimPrefix(r.in.Text(), "\ufeff"))
	}
	return len(r.ahead) >= n
}

// pieces yields each piece as soon as it is known to be whole.
func (r *pipe) pieces(yield func(piece) bool) {
	for n := 1; r.has(n); n++ {
		p := piece{skipped: r.taken, lines: r.ahead[:n]}
		if (p.incomplete() || r.continues(p)) && r.has(n+1) {
			continue
		}
		if !yield(p) {
			return
		}
		r.taken, r.ahead, n = r.taken+n, r.ahead[n:], 0
	}
}

// continues reports whether what follows belongs to the last statement of p,
// although p could end here. It waits for more input only if that is possible.
func (r *pipe) continues(p piece) bool {
	if _, isCommand := p.command(); isCommand {
		return false
	}
	file, err := parse.File(p.draft())
	if err != nil { // perhaps for want of a `;`
		next := r.tokenAfter(len(p.lines))
		return !startsStatement(next) && (next.Kind == "else" || lacksOnlySemicolon(p))
	}
	if len(file.Stmts) > 0 {
		switch file.Stmts[len(file.Stmts)-1].(type) {
		case *ast.If, *ast.While, *ast.For, *ast.ForIn: // a loop's body may be an if
			return r.tokenAfter(len(p.lines)).Kind == "else"
		}
	}
	return false
}

func lacksOnlySemicolon(p piece) bool {
	_, err := parse.File(&source.File{Text: p.text() + "\n;"})
	return err == nil
}

// tokenAfter returns the first token after n lines, comments aside. A command
// counts as the end of the input.
func (r *pipe) tokenAfter(n int) scan.Token {
	for end := n + 1; r.has(end); end++ {
		if words, ok := (piece{lines: r.ahead[end-1:]}).command(); ok && lookupCommand(words[0]) != nil {
			break
		}
		if t := (piece{lines: r.ahead[n:end]}).firstToken(); t.Kind != scan.EOF && t.Kind != scan.Unclosed {
			return t
		}
	}
	return scan.Token{Kind: scan.EOF}
}

// startsStatement reports whether t cannot go on with an expression.
func startsStatement(t scan.Token) bool {
	switch t.Kind {
	case scan.EOF, scan.Name, scan.Number, scan.Text, "#", "{", "!", "|", "+%", "*%":
		return true
	}
	return t.IsKeyword() && t.Kind != "else"
}
