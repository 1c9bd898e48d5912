package text

import (
	"bytes"
	"fmt"
	"math"
	"regexp"
	"strings"
	"sync"

	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// verb matches flags, width, precision and letter. It is compiled on first use,
// so that programs without printf do not pay for it.
var verb = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?s)^%([-+ 0#]*)(\d{0,4})(\.\d{0,4})?(.?)`)
})

// Format returns format with its verbs filled in from args, which are settled.
func Format(format []byte, args []*store.Matrix) (out []byte) {
	used := 0
	for {
		at := bytes.IndexByte(format, '%')
		if at < 0 {
			break
		}
		match := verb().FindSubmatch(format[at:])
		out, format = append(out, format[:at]...), format[at+len(match[0]):]
		v := spec{string(match[0]), string(match[1]), string(match[2]), string(match[3]), string(match[4])}
		switch {
		case v.whole == "%%":
			out = append(out, '%')
			continue
		case v.letter == "" || !strings.Contains("dixXfeEgGsv", v.letter):
			fault.Raise("the format has %q, but the verbs are %%d %%x %%f %%e %%g %%s %%v and %%%%", v.whole)
		case used == len(args):
			fault.Raise("the format has no argument left for its verb number %d, %s", used+1, v.whole)
		}
		out = v.appendTo(out, args[used])
		used++
	}
	if used < len(args) {
		fault.Raise("the format uses %d of the %d arguments after it", used, len(args))
	}
	return append(out, format...)
}

type spec struct{ whole, flags, width, precision, letter string }

func (v spec) appendTo(out []byte, m *store.Matrix) []byte {
	padded := "%" + strings.Repeat("-", min(1, strings.Count(v.flags, "-"))) + v.width
	switch {
	case v.letter == "s":
		return fmt.Appendf(out, padded+v.precision+"s", Bytes(m, "the argument of "+v.whole))
	case v.letter == "v":
		return fmt.Appendf(out, padded+"s", bytes.TrimSuffix(Of(m), []byte("\n")))
	case !m.IsScalar():
		fault.Raise("%s needs one number, not %s; %%v writes a matrix", v.whole, m.Shape())
	}
	n := m.Kind.Num(m.Vals[0])
	switch f := n.Float(); {
	case strings.Contains("dixX", v.letter):
		i, ok := n.Whole()
		if !ok {
			fault.Raise("%s needs a whole number, not %v; %%g writes any number", v.whole, n)
		}
		if v.letter == "x" || v.letter == "X" {
			return fmt.Appendf(out, v.whole, uint64(i))
		}
		return fmt.Appendf(out, "%"+v.flags+v.width+v.precision+"d", i)
	case math.IsInf(f, 1) && strings.Contains(v.flags, "+"):
		return fmt.Appendf(out, padded+"s", "+inf")
	case math.IsNaN(f - f):
		return fmt.Appendf(out, padded+"s", n)
	default:
		if f == 0 {
			f = math.Abs(f)
		}
		if v.precision == "" {
			v.precision = ".6"
		}
		return fmt.Appendf(out, "%"+v.flags+v.width+v.precision+v.letter, f)
	}
}
