package origin

import (
	"encoding/json"
	"slices"

	"github.com/blastoff-lang/bl2go/lower/ir"
)

var loadColumn = ir.Builtin("loadColumn")

// A request is a column as the runtime's package columns takes it.
type request struct {
	Heading string `json:",omitempty"`
	Number  int64
	AsText  bool `json:",omitempty"`
}

// MarkHeadings gives each call of loadColumn, as its Text, the JSON of the columns that all
// of them ask for, or "any" if some are not literals. The runtime then parses a table once.
func MarkHeadings(p *ir.Program) {
	var calls []*ir.Expr
	var requests []request
	areKnown := true
	for _, f := range p.Funcs {
		for x := range ir.Exprs(f.Body) {
			if x.Op != loadColumn {
				continue
			}
			calls = append(calls, x)
			for _, heading := range x.Args[1 : len(x.Args)-len(x.Names)] {
				r := request{Heading: heading.Text, Number: -1, AsText: slices.Contains(x.Names, "text")}
				if heading.Op == ir.Const {
					r.Number = heading.Number.Int
				}
				if areKnown = areKnown && (heading.Op == ir.Text || heading.Op == ir.Const); !slices.Contains(requests, r) {
					requests = append(requests, r)
				}
			}
		}
	}
	text, _ := json.Marshal(requests) // which cannot fail for these
	for _, x := range calls {
		if x.Text = string(text); !areKnown && (len(calls) > 1 || mayRepeat(p, x)) {
			x.Text = "any"
		}
	}
}

// mayRepeat reports whether a call stands anywhere but in a plain statement of the program's own.
func mayRepeat(p *ir.Program, call *ir.Expr) bool {
	return p.Main == nil || !slices.ContainsFunc(p.Main.Body, func(s *ir.Stmt) bool { return s.X == call })
}
