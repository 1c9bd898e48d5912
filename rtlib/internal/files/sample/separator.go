package sample

import (
	"bytes"
	"regexp"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/numeral"
)

// candidates are the separators that can be guessed, the likeliest first.
const candidates = "\t;,|"

// guessSeparator picks the separator that most of the lines have, or of several
// such the one that makes the best table. rival is one that does just as well.
func guessSeparator(lines []input.Line, ext string) (best, rival input.Separator) {
	best, most := input.Blanks, (len(lines)-1)/2
	for _, sep := range []input.Separator(candidates) {
		n := 0
		for _, ln := range lines {
			if divides(sep, ln.Text) {
				n++
			}
		}
		switch {
		case n > most:
			best, rival, most = sep, 0, n
		case n < most, best == input.Blanks, best == '\t': // names hardly ever hold tabs
		default:
			if order := slices.Compare(merits(sep, lines), merits(best, lines)); order > 0 {
				best, rival = sep, 0
			} else if order == 0 {
				rival = sep
			}
		}
	}
	if best == '\t' && ext != ".tsv" && tabsOnlyAlign(lines) {
		return input.Blanks, 0
	}
	return best, rival
}

// merits lists what speaks for sep, the weightiest first: rows of one width,
// fields that are numbers, and not being followed by a space, as punctuation is.
func merits(sep input.Separator, lines []input.Line) []int {
	widths := map[int]int{}
	alike, numbers, punctuation := 0, 0, 0
	for _, ln := range lines {
		cells, err := sep.Split(ln.Text, nil)
		if err != nil {
			continue
		}
		widths[len(cells)]++
		alike = max(alike, widths[len(cells)])
		if slices.ContainsFunc(cells, input.IsNumber) {
			numbers++
		}
		if bytes.Contains(ln.Text, []byte{byte(sep), ' '}) {
			punctuation++
		}
	}
	return []int{alike, numbers, -punctuation}
}

// divides reports whether s has sep in the role of a separator.
func divides(sep input.Separator, s []byte) bool {
	var bare []byte // s without what is quoted or in braces
	quoted, depth := false, 0
	for i, c := range s {
		if c == '{' && !quoted && input.IsDictionary(input.Trim(s[i:])) {
			break
		}
		switch {
		case c == '"':
			quoted = !quoted
		case quoted:
		case c == '{':
			depth++
		case c == '}':
			depth--
		case depth <= 0:
			bare = append(bare, c)
		}
	}
	if i := bytes.Index(bare, []byte(" # ")); i >= 0 && input.AllNumbers(bytes.Fields(bare[:i])) {
		bare = bare[:i]
	}
	if bytes.IndexByte(bare, byte(sep)) < 0 {
		return false
	}
	if sep != ',' {
		return true
	}
	words := bytes.FieldsFunc(input.Trim(bare), func(c rune) bool { return c == ' ' || c == '\t' || c == ';' || c == '|' })
	return len(words) < 2 || slices.ContainsFunc(words, func(w []byte) bool {
		return bytes.IndexByte(w, ',') >= 0 && !input.IsNumber(w)
	})
}

// tabsOnlyAlign reports whether lines are numbers laid out with tabs and spaces,
// rather than cells between single tabs, where two in a row mean a gap.
func tabsOnlyAlign(lines []input.Line) bool {
	if first := bytes.Fields(lines[0].Text); len(first) < 2 || !input.AllNumbers(first[:2]) {
		return false
	}
	var used []bool
	for _, ln := range lines {
		cells := bytes.Split(bytes.TrimRight(ln.Text, " \t\r"), []byte("\t"))
		if used == nil {
			used = make([]bool, len(cells))
		}
		if len(cells) != len(used) {
			return true
		}
		for i, cell := range cells {
			words := bytes.Fields(cell)
			if len(words) > 1 && input.AllNumbers(words) {
				return true
			}
			used[i] = used[i] || len(words) > 0
		}
	}
	return slices.Contains(used, false)
}

var (
	doubleColons = regexp.MustCompile(`^\w+::.*::`)
	addresses    = regexp.MustCompile(`^[[:xdigit:]:.]+[ \t,;|][[:xdigit:]:. \t,;|]*$`)
)

// hasDoubleColons reports whether the first lines are like MovieLens's 1::122::5, and not IPv6 addresses or C++ names.
func hasDoubleColons(t *input.Text) bool {
	rows, numbered := 0, 0
	for ln := range t.Lines() {
		if text := input.Trim(ln.Text); len(text) > 0 && !input.IsComment(text) {
			if !doubleColons.Match(text) || addresses.Match(text) {
				return false
			}
			if rows++; numeral.IsDigit(text[0]) || !bytes.ContainsAny(text, candidates+" ") {
				numbered++
			}
		}
		if rows == MaxHeadings {
			break
		}
	}
	return numbered > rows/2
}
