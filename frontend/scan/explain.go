package scan

import (
	"fmt"
	"unicode"
)

// lookalikes are what word processors and web pages put in place of ASCII.
var lookalikes = map[rune]struct{ name, advice string }{
	'‘':      {"curly quote", "use the straight quote `'`"},
	'’':      {"curly quote", "use the straight quote `'`"},
	'“':      {"curly quote", "use the straight quote `\"`"},
	'”':      {"curly quote", "use the straight quote `\"`"},
	'„':      {"curly quote", "use the straight quote `\"`"},
	'−':      {"Unicode minus sign", "use `-`"},
	'‐':      {"Unicode hyphen", "use `-`"},
	'‑':      {"no-break hyphen", "use `-`"},
	'–':      {"en dash", "use `-`"},
	'—':      {"em dash", "use `-`"},
	'×':      {"multiplication sign", "use `*`"},
	'∗':      {"Unicode asterisk", "use `*`"},
	'÷':      {"division sign", "use `/`"},
	'∼':      {"Unicode tilde", "use `~`"},
	'ˆ':      {"circumflex accent", "use `^`"},
	'≤':      {"less-or-equal sign", "use `<=`"},
	'≥':      {"greater-or-equal sign", "use `>=`"},
	'≠':      {"not-equal sign", "use `!=`"},
	'→':      {"arrow", "use `->`"},
	'∞':      {"infinity sign", "use `inf`"},
	'\u00a0': {"no-break space", "use an ordinary space"},
	'\u202f': {"narrow no-break space", "use an ordinary space"},
	'\u00ad': {"soft hyphen", "delete it"},
	'\u200b': {"zero-width space", "delete it"},
	'\ufeff': {"byte-order mark", "delete it"},
}

// habits are characters that mean something in other languages.
var habits = map[rune]string{
	'%':  "the remainder is `mod(a, b)`, rows are reduced by `+%` and `*%`, and a comment starts with `//`",
	'&':  "\"and\" is written `&&` for two conditions, and `a .* b` entry by entry",
	'\\': "a linear system is solved by `solve(A, B)`",
	'?':  "choose between values with `if` or `where(c, A, B)`",
	'.':  "a dot belongs in a number, or directly before an operator as in `.*`",
}

// explain says what is wrong with a character that starts no token.
func explain(r rune) string {
	if l, ok := lookalikes[r]; ok {
		return fmt.Sprintf("unexpected %s (%U); %s", l.name, r, l.advice)
	}
	if advice, ok := habits[r]; ok {
		return fmt.Sprintf("unexpected `%c`; %s", r, advice)
	}
	switch {
	case unicode.IsLetter(r):
		return fmt.Sprintf("unexpected letter %c (%U); a name is made of ASCII letters, digits and `_`", r, r)
	case unicode.IsSpace(r):
		return fmt.Sprintf("unexpected Unicode space (%U); use an ordinary space", r)
	case unicode.IsGraphic(r):
		return fmt.Sprintf("unexpected character %c (%U)", r, r)
	}
	return fmt.Sprintf("unexpected invisible character (%U); delete it", r)
}
