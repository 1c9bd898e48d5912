package input

import (
	"bytes"
	"strings"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/numeral"
)

// A spreadsheet runs a cell such as =1+1, unless a ' guards it. A table whose guards a loader is to
// take off again says so in a way that no other reader sees: its first heading alone has needless quotes.

// IsFormula reports whether a spreadsheet would run a cell.
func IsFormula(cell []byte) bool {
	start := bytes.TrimLeft(cell, " ")
	if len(start) == 0 || strings.IndexByte("=+-@\t\r", start[0]) < 0 {
		return false
	}
	return !numeral.Read(cell).Valid() || !numeral.IsDigit(cell[len(cell)-1])
}

// Guarded returns a cell as a table with guards has it.
func Guarded(cell []byte) []byte {
	if IsFormula(bytes.TrimLeft(cell, "'")) {
		return append([]byte("'"), cell...)
	}
	return cell
}

// Unguarded undoes Guarded.
func Unguarded(cell []byte) []byte {
	if len(cell) > 0 && cell[0] == '\'' && IsFormula(bytes.TrimLeft(cell, "'")) {
		return cell[1:]
	}
	return cell
}

// HasGuards reports whether a header says that its table has them.
func HasGuards(header []byte, sep Separator) bool {
	first, rest, _ := sep.cut(header)
	word := bytes.Trim(first, `"`)
	return len(word) > 0 && len(first) == len(word)+2 && !bytes.ContainsAny(word, " \",;|\t#%{") && len(rest) > 0 && rest[0] != '"'
}
