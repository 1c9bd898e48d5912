package repl

import (
	"slices"
	"strings"

	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/reference"
)

var keywords = []string{"break", "continue", "def", "else", "for", "if", "import", "inf", "return", "semiring", "while"}

// complete returns the names that the word before the cursor could grow into,
// and the text on either side. The cursor counts characters.
func (s *session) complete(line string, cursor int) (head string, choices []string, tail string) {
	before, tail := string([]rune(line)[:cursor]), string([]rune(line)[cursor:])
	head = strings.TrimRightFunc(before, isNamePart)
	if strings.HasSuffix(head, "#") || strings.TrimSpace(head) == ":" {
		head = head[:len(head)-1]
	}
	word := before[len(head):]
	if word == "" { // Tab then indents, as it must in pasted code
		return head, []string{"    "}, tail
	}
	choices = slices.DeleteFunc(s.names(), func(name string) bool { return !strings.HasPrefix(name, word) })
	slices.Sort(choices)
	return head, slices.Compact(choices), tail
}

func isNamePart(r rune) bool {
	return r == '_' || '0' <= r && r <= '9' || 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z'
}

func (s *session) names() []string {
	names := slices.Concat(keywords, reference.Names(), s.variables())
	for _, c := range commands {
		names = append(names, c.name)
	}
	for _, f := range s.tree.Funcs {
		if !f.From.File.Library {
			names = append(names, f.Name.Name)
		}
	}
	for _, r := range s.tree.Semirings {
		names = append(names, "#"+r.Name.Name)
	}
	return names
}
