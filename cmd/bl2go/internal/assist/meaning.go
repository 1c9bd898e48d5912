package assist

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/source"
	"github.com/blastoff-lang/bl2go/lower/ir"
)

// A meaning says what the two operations of a semiring do. Each ends a sentence that starts with an operator.
type meaning struct{ plus, times string }

var meanings = map[string]meaning{
	"arithmetic": {"adds", "multiplies"},
	"logical":    {"is or", "is and"},
	"maxmin":     {"keeps the larger", "keeps the smaller"},
	"minmax":     {"keeps the smaller", "keeps the larger"},
	"maxplus":    {"keeps the larger", "adds"},
	"minplus":    {"keeps the smaller", "adds"},
	"gf2":        {"is exclusive or", "is and"},
	"powerset":   {"is union", "is intersection"},
	"_":          {"is that of the caller's semiring", "is that of the caller's semiring"},
}

func (d *Document) meaningOf(ring string) meaning {
	n := d.names()
	if s := n.semirings[n.lookup(d.file, Semiring, ring)]; s != nil {
		return meaning{"calls " + s.Plus.Name, "calls " + s.Times.Name}
	}
	return meanings[ring]
}

// inRing gives the operators that follow the semiring, and which of its operations each uses.
var inRing = map[ast.Op]struct{ plus, times bool }{
	ast.Plus: {plus: true}, ast.PlusReduce: {plus: true},
	ast.Times: {times: true}, ast.TimesReduce: {times: true},
	ast.Product: {true, true}, ast.Convolve: {true, true}, ast.Power: {true, true},
}

// say tells what op does in a semiring, as in "#minplus: + keeps the smaller".
func (d *Document) say(op ast.Op, ring string) string {
	m := d.meaningOf(ring)
	switch uses := inRing[op]; {
	case ring == ir.Caller.Name:
		return "#_: the caller's semiring"
	case !uses.times:
		return fmt.Sprintf("#%s: %s %s", ring, op, m.plus)
	case !uses.plus:
		return fmt.Sprintf("#%s: %s %s", ring, op, m.times)
	}
	return fmt.Sprintf("#%s: * %s, + %s", ring, m.times, m.plus)
}

// A Hint is a note to show after a line of code.
type Hint struct {
	At      Position `json:"at"`
	Label   string   `json:"label"`
	Meaning string   `json:"meaning"`
}

// Hints names the semiring on each line with an operator that may follow another than #arithmetic.
func (d *Document) Hints() (hints []Hint) {
	lines := map[int32][]string{}
	for pos, rings := range d.facts().rings {
		for _, ring := range rings {
			lines[pos.Line] = append(lines[pos.Line], ring.Name)
		}
	}
	t := d.tokens()
	for _, line := range slices.Sorted(maps.Keys(lines)) {
		rings := slices.Compact(slices.Sorted(slices.Values(lines[line])))
		if slices.Equal(rings, []string{ir.Arithmetic.Name}) {
			continue
		}
		var said []string
		for _, ring := range rings {
			said = append(said, d.say(ast.Product, ring))
		}
		last := t.at(t.from(source.Pos{Line: line + 1}) - 1)
		hints = append(hints, Hint{positionOf(last.To), "#" + strings.Join(rings, " or #"), strings.Join(said, "\n")})
	}
	return hints
}
