package reference

import (
	"slices"
	"strings"
)

// A form is an operator or a statement, with the marks and words that it is looked up by.
type form struct{ names, signature, doc string }

var operators = []form{
	{"+", "A + B", "The semiring's ⊕, entry by entry. The shapes must be equal; `.+` always adds, and broadcasts."},
	{"@ mask", "A @ B", "The semiring's ⊗, entry by entry. It is not the matrix product. With a matrix of 1s and 0s it is a mask: `(G^T * x) @ !seen` computes only the entries where seen is 0. Under `#minplus` it adds, so mask with `where` there."},
	{"*", "A * B", "The matrix product in the semiring. To scale, or to multiply entry by entry, use `.*`."},
	{"^", "A ^ k", "A square matrix to a whole power, in the semiring. `A^0` is the semiring's identity, and `A^-1` the ordinary inverse."},
	{"~", "A ~ K", "Convolution in the semiring. At each place where K fits in A, it is the ⊕ of the ⊗ of K and what it covers."},
	{"+% *%", "+%A, *%A", "A column with the ⊕ or the ⊗ of each row. `sum(A)` is the ⊕ of all entries."},
	{"- /", "-A, A - B, A / k", "Ordinary negation, subtraction and division. The shapes of `-` must be equal, and k is one number."},
	{".+ .- .* ./ .^ broadcasting", ".+ .- .* ./ .^", "Ordinary arithmetic, entry by entry, in every semiring. A dimension of 1 stretches to the other side's. `0 .* x` and `0 ./ x` are 0 for every x."},
	{".== .!= .< .<= .> .>=", ".== .!= .< .<= .> .>=", "1 or 0 for each pair of entries, with broadcasting. `rangeFromVector` turns the result into indices, and `nnz` counts it."},
	{"== != < <= > >=", "== != < <= > >=", "1 if the relation holds for every pair of entries, and otherwise 0. The shapes must be equal. `!=` is the negation of `==`."},
	{"!", "!A", "1 where A is 0, and 0 elsewhere. It binds tightest of all, so `!v[i]` is `(!v)[i]`."},
	{"&& ||", "a && b, a || b", "And and or of two conditions. b is evaluated only if it matters."},
	{"^T T", "A^T", "The transpose."},
	{"| |A|", "|A|", "The size, as the column `[rows; columns]`."},
	{":", "A : B", "A on top of B. It is not a range: `0:5` is two numbers, and `range(0, 5)` is five. Alone in a selection, `:` is every row or every column."},
	{"[] [ ] selection", "M[rows, cols]", "The entries in those rows and columns. Each is a number from 0, a column of them, or `:` for all; `v[i]` is `v[i, 0]`. `M[rows, cols, height, width]` takes a block at each corner. A selection can be assigned to."},
	{"-> literal", "[1, 2; 3, 4], [0->1: 7]", "A matrix by its rows, and a graph by its edges. An edge's weight is optional. After a function's parameters, `->` gives the types of its results."},
	{"= += -= *= /= @= ~= ^= :=", "x = y, x op= y", "Assignment, to a variable or a selection. `x op= y` is `x = x op y`, so `+=` follows the semiring and `:=` appends rows. `a, b = b, a` assigns several at once."},
	{"++ --", "x++, x--", "Adds or subtracts 1, in every semiring. The value is the old x."},
	{"=> fn", "name => x, fn(x) => y", "An argument by name, and a function as an argument. Named arguments follow the others. `fn` stands only first in `map`, `zip`, `filter`, `reduce` and `scan`."},
}

var statements = []form{
	{"if else", "if (c) … else …", "Chooses by a condition. One is true when every entry is above 0."},
	{"while", "while (c) …", "Repeats while every entry of c is above 0. For \"some entry is not 0\", write `any(c)`."},
	{"for in", "for (x in v) …", "Takes each row of v in turn. `for (i in range(n))` counts from 0, and `for (start; c; step)` is as in C."},
	{"break continue", "break; continue;", "Leaves the innermost loop, or goes on to its next round."},
	{"def", "def f(a, b = 1) { … }", "Defines a function. A default is a literal. The function starts in `#arithmetic` and sees no outer variable. A write to part of a parameter, `a[0] = 1`, reaches the caller's variable; `a = …` does not."},
	{"return", "return a, b;", "Ends a function, with any number of results. `x, y = f(…);` takes several, and one that is not taken is not computed."},
	{"types int float ints floats text names matrix", "def f(n: int) -> floats", "Types, which are checked at the call and the return. `int` and `float` are one number, `ints` and `floats` a column, `text` a column of bytes, `names` a row of them for each name, and `matrix` anything."},
	{"#", "#name;", "Selects a semiring. It holds until the next such statement, or the end of the function."},
	{"semiring", "semiring s(f, g, 0, 1);", "Declares `#s`. f and g name the functions that are its ⊕ and ⊗, and the numbers are its empty sum and product."},
	{"import", `import "other.bl";`, "Adds the functions and semirings of another file. The path is relative to this one."},
}

// syntaxGroups are shown in the terminal only; docs/language.md is their page.
func syntaxGroups() []group {
	return []group{{title: "Operators", entries: entriesOf(operators)}, {title: "Statements", entries: entriesOf(statements)}}
}

func entriesOf(forms []form) (entries []entry) {
	for _, f := range forms {
		entries = append(entries, f.entry())
	}
	return entries
}

func (f form) entry() entry { return entry{signature: f.signature, doc: f.doc} }

func lookupForm(name string) (entry, bool) {
	for _, f := range slices.Concat(operators, statements) {
		if slices.Contains(strings.Fields(f.names), name) {
			return f.entry(), true
		}
	}
	return entry{}, false
}
