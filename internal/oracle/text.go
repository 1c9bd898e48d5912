package oracle

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// String spells x as toString does.
func (x number) String() string {
	switch {
	case !x.isFloat && x.wide != nil:
		return x.wide.Text('f', 0)
	case !x.isFloat:
		return strconv.FormatInt(x.i, 10)
	case math.IsNaN(x.f):
		return "nan"
	case math.IsInf(x.f, 1):
		return "inf"
	case math.IsInf(x.f, -1):
		return "-inf"
	}
	return strconv.FormatFloat(x.f, 'g', 15, 64)
}

func toString(a *Matrix) string {
	var b strings.Builder
	for k, x := range a.entries() {
		b.WriteString(x.String())
		if (k+1)%a.Cols == 0 {
			b.WriteByte('\n')
		} else {
			b.WriteByte(' ')
		}
	}
	return b.String()
}

// text returns the bytes of a row or column, up to the first 0.
func text(a *Matrix) string {
	var bytes []byte
	for _, x := range a.vector() {
		c := x.whole()
		if c == 0 {
			break
		}
		if c < 0 || c > math.MaxUint8 {
			failf("%d is not a byte", c)
		}
		bytes = append(bytes, byte(c))
	}
	return string(bytes)
}

var (
	integerSyntax = regexp.MustCompile(`^[-+]?\d+$`)
	floatSyntax   = regexp.MustCompile(`^([-+]?((\d+\.?\d*|\.\d+)([eE][-+]?\d+)?|inf)|nan)$`)
	verbSyntax    = regexp.MustCompile(`(?s)%([-+ #0]*)(\d*)(\.\d*)?(.?)`)
)

func parseNumber(s string) number {
	s = strings.TrimSpace(s)
	if integerSyntax.MatchString(s) {
		i, err := strconv.ParseInt(s, 10, 64)
		if err != nil {
			fail(ErrOverflow)
		}
		return integer(i)
	}
	f, err := strconv.ParseFloat(s, 64)
	if err != nil || !floatSyntax.MatchString(s) {
		failf("%q is not a number", s)
	}
	return float(f)
}

func sprintf(format string, args []*Matrix) string {
	filled := verbSyntax.ReplaceAllStringFunc(format, func(spelling string) string {
		if spelling == "%%" {
			return "%"
		}
		if len(args) == 0 {
			failf("no argument is left for %s", spelling)
		}
		arg := args[0]
		args = args[1:]
		parts := verbSyntax.FindStringSubmatch(spelling)
		return verb{parts[1], parts[2], parts[3], parts[4]}.fill(arg)
	})
	if len(args) > 0 {
		failf("the format leaves %d arguments unused", len(args))
	}
	return filled
}

// A verb is one % directive, in its parts. The precision includes its dot.
type verb struct{ flags, width, precision, letter string }

func (v verb) fill(arg *Matrix) string {
	switch v.letter {
	case "d":
		return fmt.Sprintf(v.String(), arg.only().whole())
	case "x":
		return fmt.Sprintf(v.String(), uint64(arg.only().whole()))
	case "f", "e", "g":
		return v.fillFloat(arg.only().toFloat())
	case "s":
		return v.pad(v.truncate(text(arg)))
	case "v":
		return v.pad(v.truncate(strings.TrimSuffix(toString(arg), "\n")))
	}
	panic(failure{fmt.Errorf("unknown verb %s", v)})
}

func (v verb) String() string { return "%" + v.flags + v.width + v.precision + v.letter }

func (v verb) fillFloat(x number) string {
	if !x.isNaN() && !math.IsInf(x.f, 0) {
		if v.precision == "" {
			v.precision = ".6" // Go's default for %g is not C's
		}
		return fmt.Sprintf(v.String(), x.f)
	}
	sign := ""
	switch {
	case x.isNegative():
	case strings.Contains(v.flags, "+"):
		sign = "+"
	case strings.Contains(v.flags, " "):
		sign = " "
	}
	return v.pad(sign + x.String())
}

// truncate and pad count bytes, as C does.
func (v verb) truncate(s string) string {
	if v.precision == "" {
		return s
	}
	return s[:min(len(s), decimal(v.precision[1:]))]
}

func (v verb) pad(s string) string {
	spaces := strings.Repeat(" ", max(0, decimal(v.width)-len(s)))
	if strings.Contains(v.flags, "-") {
		return s + spaces
	}
	return spaces + s
}

// decimal returns the value of a run of digits, which may be empty.
func decimal(digits string) int {
	n, err := strconv.Atoi("0" + digits)
	if err != nil || n > maxEntries {
		fail(ErrTooLong)
	}
	return n
}
