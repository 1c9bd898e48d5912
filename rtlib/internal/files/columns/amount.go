package columns

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/numeral"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
)

// An amount is a number as a spreadsheet shows it: $1,200.50, 1.200,50 €, (3.00), 3- or 25%.
type amount struct {
	digits   []byte // with the marks between them
	negative bool
	unit     rune // a currency, a per cent sign, or 0
}

// A style is how all the amounts of a column are written.
type style struct {
	decimal byte // or 0 if that is not known
	unit    rune
}

func isGroupMark(r rune) bool {
	return strings.ContainsRune(".,'’", r) || unicode.Is(unicode.Zs, r)
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

// asAmount takes the sign and the unit off a cell.
func asAmount(cell []byte) (a amount, ok bool) {
	if last := len(cell) - 1; last > 0 && cell[0] == '(' && cell[last] == ')' {
		cell, a.negative = cell[1:last], true
	}
	first, last := bytes.IndexFunc(cell, isDigit), bytes.LastIndexFunc(cell, isDigit)
	if first < 0 {
		return a, false
	}
	for _, around := range [][]byte{cell[:first], cell[last+1:]} {
		for _, r := range string(around) {
			switch {
			case (r == '-' || r == '−') && !a.negative:
				a.negative = true
			case (r == '%' || unicode.Is(unicode.Sc, r)) && a.unit == 0:
				a.unit = r
			case r != '+' && !unicode.Is(unicode.Zs, r):
				return a, false
			}
		}
	}
	a.digits = cell[first : last+1]
	return a, !bytes.ContainsFunc(a.digits, func(r rune) bool { return !isDigit(r) && !isGroupMark(r) })
}

// decimalMark returns the mark that a alone shows to be the decimal one, or 0.
func (a amount) decimalMark() byte {
	_, byPoint := a.ungrouped('.')
	switch _, byComma := a.ungrouped(','); {
	case byPoint == byComma:
		return 0
	case byPoint:
		return '.'
	}
	return ','
}

// ungrouped returns a's digits with a decimal point and no other mark, if it can have that decimal mark.
func (a amount) ungrouped(decimal byte) (plain []byte, ok bool) {
	whole, fraction, hasFraction := bytes.Cut(a.digits, []byte{decimal})
	if at := bytes.IndexFunc(whole, isGroupMark); at >= 0 {
		_, size := utf8.DecodeRune(whole[at:])
		groups := bytes.Split(whole, whole[at:at+size])
		// India has groups of two before the last.
		inner, last := groups[1:len(groups)-1], groups[len(groups)-1]
		isUneven := slices.ContainsFunc(inner, func(group []byte) bool { return len(group) != len(inner[0]) || len(group)|1 != 3 })
		if startsWell := at <= 3 && whole[0] != '0'; !startsWell || isUneven || len(last) != 3 {
			return nil, false
		}
		whole = bytes.Join(groups, nil)
	}
	if plain = slices.Clip(whole); hasFraction {
		plain = append(append(plain, '.'), fraction...)
	}
	return plain, !bytes.ContainsFunc(whole, isGroupMark) && !bytes.ContainsFunc(fraction, isGroupMark)
}

// isAmount reports whether a cell is a number in some style.
func isAmount(cell []byte) bool {
	a, ok := asAmount(cell)
	if !ok {
		return false
	}
	_, byPoint := a.ungrouped('.')
	_, byComma := a.ungrouped(',')
	return byPoint || byComma
}

// styleOf returns what the first cells of a column agree on.
func styleOf(cells [][]byte) (s style) {
	var marks []byte
	for _, cell := range cells {
		a, ok := asAmount(cell)
		if !ok {
			continue
		}
		if mark := a.decimalMark(); mark != 0 && !slices.Contains(marks, mark) {
			marks = append(marks, mark)
		}
		if s.unit == 0 {
			s.unit = a.unit
		}
	}
	if len(marks) == 1 {
		s.decimal = marks[0]
	}
	return s
}

// isPlain reports whether a cell that looks like an ordinary number is one in this style.
func (s style) isPlain(cell []byte) bool {
	return s.unit != '%' && (s.decimal == 0 || bytes.IndexByte(cell, '.'+','-s.decimal) < 0)
}

var errNoAmount = errors.New("no amount")

// read returns the value of an amount. One without the column's currency has it too.
func (s style) read(cell []byte) (n numeral.Number, err error) {
	a, ok := asAmount(cell)
	if !ok || !isAmount(cell) {
		return n, errNoAmount
	}
	if a.unit != s.unit && (a.unit != 0 || s.unit == '%') {
		return n, fmt.Errorf("%s, whose unit is not that of the first rows; mend the cell", report.Quote(cell))
	}
	if s.decimal == 0 && bytes.ContainsAny(a.digits, ".,") {
		return n, fmt.Errorf(`%s, and its first rows do not show which mark is the decimal one; add decimal => "." or decimal => ","`, report.Quote(cell))
	}
	plain, ok := a.ungrouped(s.decimal)
	if !ok {
		return n, fmt.Errorf("%s, but its decimal mark is %q; mend the cell", report.Quote(cell), string(s.decimal))
	}
	if a.negative {
		plain = append([]byte("-"), plain...)
	}
	if a.unit == '%' {
		plain = append(plain, "e-2"...)
	}
	if n = numeral.Read(plain); !n.Valid() {
		return n, errNoAmount
	}
	return n, nil
}
