package assist

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/builtin"
	"github.com/blastoff-lang/bl2go/frontend/scan"
	"github.com/blastoff-lang/bl2go/frontend/source"
)

// A Completion is something that could be typed at the cursor.
type Completion struct {
	Label  string `json:"label"`
	Kind   Kind   `json:"kind"`
	Detail string `json:"detail"`
	Doc    string `json:"doc"`
}

var (
	keywords = strings.Fields("break continue def else fn for if import in inf return semiring while")
	types    = []builtin.Type{
		builtin.IntType, builtin.FloatType, builtin.IntsType, builtin.FloatsType, builtin.TextType, builtin.NamesType, builtin.MatrixType,
	}
)

// Complete returns all that could replace the text between from and the cursor,
// the likeliest first. The editor narrows that by what has been typed.
func (d *Document) Complete(at Position) (from Position, items []Completion) {
	t, pos := d.tokens(), d.pos(at)
	if d.inComment(pos) {
		return at, nil
	}
	// Token i is the word being typed, or else the token after the cursor.
	i, start := t.from(pos), pos
	switch last := t.at(i - 1); {
	case i == 0 || last.To.Before(pos):
	case last.Kind == scan.Name || last.IsKeyword():
		i, start = i-1, last.From
	case t.at(i-2).Raw == "import" && strings.ContainsAny(last.Raw[:1], `"'`):
		return d.paths(last, pos)
	case slices.Contains([]scan.Kind{scan.Number, scan.Text, scan.Illegal, scan.Unclosed}, last.Kind):
		return at, nil
	}
	switch {
	case t.kind(i-1) == "#":
		items = d.declarations(Semiring, append(slices.Clone(builtin.Semirings), "_"))
	case t.typeIsDue(i):
		for _, name := range types {
			items = append(items, Completion{Label: string(name), Kind: Type, Detail: name.Describe()})
		}
	case t.kind(i-1) == "def", t.kind(t.callee(i)-1) == "def": // a new name is due
	default:
		items = slices.Concat(d.argumentNames(i), d.variables(start), d.functions())
		for _, word := range keywords {
			items = append(items, Completion{Label: word, Kind: Keyword})
		}
	}
	return positionOf(start), items
}

func (d *Document) inComment(pos source.Pos) bool {
	return slices.ContainsFunc(d.tree.Comments, func(c ast.Comment) bool {
		endsLine := c.To == pos && strings.HasPrefix(c.Text, "//")
		return c.From.Before(pos) && pos.Before(c.To) || endsLine
	})
}

// argumentNames offers the parameters that the call lacks, if an argument starts at token i.
func (d *Document) argumentNames(i int) (items []Completion) {
	t := d.tokens()
	c, ok := d.callAround(i)
	if !ok || !slices.Contains(c.starts, i) {
		return nil
	}
	given := map[int]bool{}
	for k, start := range c.starts {
		given[c.formalFor(t, k)] = given[c.formalFor(t, k)] || start != i
	}
	arrow := " => "
	if t.kind(i+1) == "=>" {
		arrow = ""
	}
	for k, f := range c.formals {
		// A name before the first comma is rarely wanted, and would push the variables down.
		if f.name != "" && !given[k] && (k > 0 || arrow == "") {
			items = append(items, Completion{Label: f.name + arrow, Kind: Parameter, Detail: f.label})
		}
	}
	return items
}

// variables offers those that the function, or the top level, and any `fn` around pos define.
func (d *Document) variables(pos source.Pos) (items []Completion) {
	homes := []source.Pos{topOf(d.file)}
	for _, s := range d.tree.Stmts {
		ast.Inspect(s, func(n ast.Node) bool {
			// What is unfinished ends with its last token, before the cursor.
			span := n.Extent()
			if !span.From.Before(pos) || d.tokens().from(span.To) < d.tokens().from(pos) {
				return false
			}
			switch n := n.(type) {
			case *ast.Func:
				if pos.Before(span.To) || !d.isClosed(n) {
					homes[0] = n.Name.From
				}
			case *ast.Lambda:
				homes = append(homes, n.From)
			}
			return true
		})
	}
	n := d.names()
	for _, o := range n.in[d.file] {
		isFirst := o.kind == Variable && n.definition[o.symbol] == o.Span
		if isFirst && o.From != pos && slices.Contains(homes, o.home) {
			items = append(items, Completion{Label: o.name, Kind: Variable})
		}
	}
	return items
}

// isClosed reports whether f has its last brace.
func (d *Document) isClosed(f *ast.Func) bool {
	t := d.tokens()
	last := t.from(f.To) - 1
	return t.kind(last) == "}" && t.open[last] == none
}

func (d *Document) functions() []Completion {
	var builtIn []string
	for _, f := range builtin.Funcs {
		builtIn = append(builtIn, f.Name)
	}
	return d.declarations(Function, builtIn)
}

// declarations offers the program's functions or semirings, then the library's and those built in.
func (d *Document) declarations(kind Kind, builtIn []string) (items []Completion) {
	n := d.names()
	namesIn := func(table map[symbol]source.Pos) (list []string) {
		for s := range maps.Keys(table) {
			if s.kind == kind {
				list = append(list, s.name)
			}
		}
		slices.Sort(list)
		return list
	}
	seen := map[string]bool{}
	for _, name := range slices.Concat(namesIn(n.own), builtIn, namesIn(n.library)) {
		// A private name of the library has no description here.
		if title, doc := d.describe(n.lookup(d.file, kind, name)); title != "" && !seen[name] {
			seen[name], items = true, append(items, Completion{name, kind, title, doc})
		}
	}
	return items
}

// paths offers the source files and folders that could go on from the text of an import.
func (d *Document) paths(text scan.Token, pos source.Pos) (from Position, items []Completion) {
	if pos.Line != text.From.Line || text.Kind == scan.Text && pos == text.To {
		return positionOf(pos), nil
	}
	typed := string([]rune(text.Raw)[1 : pos.Col-text.From.Col])
	folder, name := filepath.Split(filepath.FromSlash(typed))
	if !filepath.IsAbs(folder) {
		folder = filepath.Join(filepath.Dir(d.file.Name), folder)
	}
	entries, _ := os.ReadDir(folder) // the folder's name may be half typed
	for _, e := range entries {
		switch name := e.Name(); {
		case strings.HasPrefix(name, "."), filepath.Join(folder, name) == d.file.Name:
		case e.IsDir():
			items = append(items, Completion{Label: name + "/", Kind: Path})
		case filepath.Ext(name) == ".bl":
			items = append(items, Completion{Label: name, Kind: Path})
		}
	}
	pos.Col -= int32(utf8.RuneCountInString(name))
	return positionOf(pos), items
}
