package assist

import (
	"cmp"
	"slices"
	"strings"

	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/explain"
	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/reference"
	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/builtin"
	"github.com/blastoff-lang/bl2go/frontend/scan"
	"github.com/blastoff-lang/bl2go/frontend/source"
	"github.com/blastoff-lang/bl2go/lower/ir"
)

// A Hover describes what the pointer rests on.
type Hover struct {
	Range       Range    `json:"range"`
	Title       string   `json:"title"`
	Paragraphs  []string `json:"paragraphs,omitempty"` // with code between backticks
	Explanation string   `json:"explanation"`          // what `bl2go explain` says of the line's code
}

// Hover describes the name, keyword or operator at a place, or returns nil.
func (d *Document) Hover(at Position) *Hover {
	t, pos := d.tokens(), d.pos(at)
	i := t.under(pos)
	var h *Hover
	switch kind := t.kind(i); {
	case i == none:
	case kind == scan.Name && t.typeIsDue(i):
		if doc := builtin.Type(t.at(i).Raw).Describe(); doc != "" {
			h = &Hover{Title: t.at(i).Raw, Paragraphs: []string{"Accepts " + doc + "."}}
		}
	case t.isWord(i), t.at(i).IsKeyword() && kind != "T":
		h = hoverSyntax(t.at(i).Raw)
	case kind == scan.Name, kind == "#":
		if o, ok := d.nameAt(at); ok {
			h = d.hoverName(o)
		}
		// A built-in function's parameters have no types, so its entry says what they mean.
		if callee := t.callee(i); h == nil && t.kind(i+1) == "=>" && callee != none {
			if title, doc := reference.OfName(t.at(callee).Raw); title != "" {
				h = &Hover{Title: title, Paragraphs: []string{doc}}
			}
		}
	default:
		h = d.hoverOperator(t.at(i))
	}
	if h != nil {
		h.Range = rangeOf(t.span(i))
		h.Paragraphs = slices.DeleteFunc(h.Paragraphs, func(text string) bool { return text == "" })
	}
	return h
}

func (d *Document) hoverName(o occurrence) *Hover {
	if o.kind != Variable {
		if title, doc := d.describe(o.symbol); title != "" {
			return &Hover{Title: title, Paragraphs: []string{doc}}
		}
		return nil
	}
	if t, ok := d.typeOf(o); ok {
		return &Hover{Title: o.name + ": " + t.String(), Paragraphs: []string{inWords(t)}}
	}
	return nil
}

// describe returns the manual's entry for a function or a semiring, or nothing if it is unknown.
func (d *Document) describe(s symbol) (title, doc string) {
	n := d.names()
	switch {
	case n.funcs[s] != nil:
		return reference.OfFunc(n.funcs[s])
	case s.kind == Function:
		return reference.OfName(s.name)
	case d.meaningOf(s.name) == meaning{}:
		return "", ""
	}
	_, doc = reference.OfName("#" + s.name)
	return d.say(ast.Product, s.name), doc
}

// inWords spells a type out.
func inWords(t ir.Type) string {
	entry := map[ir.Kind]string{ir.Int: "integer", ir.Float: "float", ir.Either: "integer or float"}[t.Kind]
	entries := strings.ReplaceAll(entry, " or", "s or") + "s"
	text := "A matrix of " + entries + "."
	switch {
	case t.IsScalar():
		text = "One " + entry + "."
	case t.Cols == 1:
		text = "A column of " + entries + "."
	case t.Rows == 1:
		text = "A row of " + entries + "."
	}
	if !t.HasShape() {
		text += " `?` is settled at run time."
	}
	return text
}

// hoverSyntax returns the manual's entry for a keyword or a mark, or nil.
func hoverSyntax(spelling string) *Hover {
	if title, doc := reference.OfSyntax(spelling); title != "" {
		return &Hover{Title: title, Paragraphs: []string{doc}}
	}
	return nil
}

// spellings gives the operators that the tree does not name as they are written.
var spellings = map[ast.Op]string{ast.Neg: "-", ast.Size: "|"}

func (d *Document) hoverOperator(token scan.Token) *Hover {
	op, pos := operatorOf(enclosing[ast.Node](d.tree, token.From), token)
	h := hoverSyntax(cmp.Or(spellings[op], string(op)))
	if h == nil {
		return nil
	}
	if _, follows := inRing[op]; follows {
		var titles []string
		for _, ring := range d.ringsAt(pos) {
			titles = append(titles, d.say(op, ring.Name))
		}
		h.Title = cmp.Or(strings.Join(titles, "\n"), h.Title)
		if len(titles) > 1 {
			h.Paragraphs = append(h.Paragraphs, "Which semiring it is depends on the path or the call that leads here.")
		}
	} else {
		h.Title += "  (the same in every semiring)"
	}
	if t := d.facts().results[pos]; t.Kind != ir.Never {
		h.Paragraphs = append(h.Paragraphs, "The result is `"+t.String()+"`.")
	}
	if len(d.errors) == 0 {
		h.Explanation = strings.Join(explain.Code(d.program, d.program.OnlyDeclares(), enclosing[ast.Stmt](d.tree, pos).Extent().From), "\n")
	}
	return h
}

// operatorOf returns the operator of the innermost node that holds a token, and where it is.
func operatorOf(n ast.Node, token scan.Token) (ast.Op, source.Pos) {
	switch n := n.(type) {
	case *ast.Unary:
		return n.Op, n.OpPos
	case *ast.Binary:
		return n.Op, n.OpPos
	case *ast.Assign:
		return n.Op, n.OpPos
	case *ast.IncDec:
		return n.Op + n.Op, n.OpPos
	case *ast.Bad: // only these spellings mean one thing wherever they stand
		if op := ast.Op(strings.TrimSuffix(token.Raw, "=")); op != ast.Power && (inRing[op].plus || inRing[op].times) {
			return op, token.From
		}
	}
	return ast.NoOp, token.From
}

// ringsAt returns the semirings of the operator at pos, or else of the stand-in for its statement.
func (d *Document) ringsAt(pos source.Pos) []*ir.Ring {
	if rings := d.facts().rings[pos]; rings != nil {
		return rings
	}
	return d.facts().rings[enclosing[ast.Stmt](d.tree, pos).Extent().From]
}
