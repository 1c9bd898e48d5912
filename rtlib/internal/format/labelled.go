package format

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"strconv"
	"strings"
)

// A token is a label as one block knows it: a plain number stands for itself,
// and anything else is named plus an index into the block's names.
type token uint64

const named token = 1 << 63

// A name is a label that is not a plain number.
type name struct {
	text string
	line int // where it first appears
}

// A labelledBlock holds the labels of a block in order: two for each edge, or
// one for each line of a vertex file.
type labelledBlock struct {
	tokens  []token
	names   []name
	weights values
}

// An interner makes the tokens of one block.
type interner struct {
	labelledBlock
	index map[string]token
}

func newInterner(labels int) (*interner, error) {
	if err := reserve(12 * float64(labels)); err != nil {
		return nil, err
	}
	return &interner{labelledBlock{tokens: make([]token, 0, labels)}, map[string]token{}}, nil
}

// plainLabel returns the token of a label that is a plain number.
func plainLabel(cell []byte) (token, bool) {
	n, end := scanDigits(cell, 0, 0)
	return token(n), end == len(cell) && isPlainIndex(cell, 0, end)
}

func (in *interner) add(cell []byte, line int) error {
	t, ok := plainLabel(cell)
	if !ok {
		t, ok = in.index[string(cell)]
	}
	if !ok {
		if bytes.IndexByte(cell, 0) >= 0 {
			return fmt.Errorf("the label %s has a zero byte; the file is damaged or not text", quote(cell))
		}
		if err := reserve(float64(len(cell)) + 96); err != nil {
			return err
		}
		text := string(cell)
		t = named + token(len(in.names))
		in.index[text], in.names = t, append(in.names, name{text, line})
	}
	in.tokens = append(in.tokens, t)
	return nil
}

func (l *edgeLayout) readLabelled(t *text, declared *vertexSet) (m, labels *Listing, err error) {
	blocks, err := parseBody(t, func(b *block) (labelledBlock, error) { return l.parseLabelled(b, declared) })
	if err != nil {
		return nil, nil, err
	}
	vertices := declared
	if vertices == nil {
		if vertices, err = collectVertices(blocks); err != nil {
			return nil, nil, err
		}
	}
	if labels, err = vertices.sort(); err != nil {
		return nil, nil, err
	}
	parts, errs := make([]*entries, len(blocks)), make([]error, len(blocks))
	t.in.team.Each(len(blocks), func(_, i int) {
		parts[i], errs[i] = blocks[i].number(vertices)
		blocks[i] = labelledBlock{}
	})
	for _, err := range errs {
		if err != nil {
			return nil, nil, err
		}
	}
	return listEntries(labels.Rows, labels.Rows, parts), labels, nil
}

func (l *edgeLayout) parseLabelled(b *block, declared *vertexSet) (labelledBlock, error) {
	in, err := newInterner(2 * b.lines)
	if err != nil {
		return labelledBlock{}, err
	}
	if l.weight >= 0 {
		in.weights.words = make([]Word, 0, b.lines)
	}
	for plain := l.plain(); err == nil && b.more(); {
		if plain == nil || !in.takePlain(b, plain, declared) {
			err = l.takeLabelled(b, in, declared)
		}
	}
	return in.labelledBlock, err
}

// takePlain takes the next line if it matches p and its ends are declared.
func (in *interner) takePlain(b *block, p *pattern, declared *vertexSet) bool {
	u, v, weight, length := p.match(b.data)
	if length == 0 || declared != nil && (declared.ofNumber(token(u)) == 0 || declared.ofNumber(token(v)) == 0) {
		return false
	}
	b.advance(length)
	if in.tokens = append(in.tokens, token(u), token(v)); p.values != noValues {
		b.notePoint(weight)
		in.weights.add(weight)
	}
	return true
}

func (l *edgeLayout) takeLabelled(b *block, in *interner, declared *vertexSet) error {
	raw := b.peek()
	from, to, err := l.takeEdge(b, &in.weights)
	if from == nil {
		return err
	}
	if err := checkLegacy(raw); err != nil {
		return err
	}
	for _, end := range [2][]byte{from, to} {
		if declared != nil && !declared.has(end) {
			return fmt.Errorf("the vertex %s is not listed in %s", quote(end), declared.file)
		}
		if err := in.add(end, b.line); err != nil {
			return err
		}
	}
	return nil
}

// number turns the labels of a block's edges into indices.
func (b labelledBlock) number(vertices *vertexSet) (*entries, error) {
	e, err := newEntries(len(b.tokens)/2, noValues)
	if err != nil {
		return nil, err
	}
	ofName := make([]uint32, len(b.names))
	for i, n := range b.names {
		ofName[i] = vertices.names[n.text].rank
	}
	index := func(t token) uint32 {
		if t >= named {
			return ofName[t-named] - 1
		}
		return vertices.ofNumber(t) - 1
	}
	for k := 0; k < len(b.tokens); k += 2 {
		e.addPosition(index(b.tokens[k]), index(b.tokens[k+1]))
	}
	e.values = b.weights
	return e, nil
}

// readVertexFile reads the LDBC .v file beside an .e file, if there is one.
func readVertexFile(edges *text) (*vertexSet, error) {
	src := edges.in.src
	if edges.in.ext != ".e" || src.Reader != nil {
		return nil, nil
	}
	stem := src.Name[:max(strings.LastIndex(src.Name, ".e"), strings.LastIndex(src.Name, ".E"))]
	for _, ext := range []string{".v", ".v.gz", ".v.bz2", ".V"} {
		set, err := readVertices(Source{Name: stem + ext, Team: src.Team}, edges.blockSize)
		if err == nil {
			return set, nil
		} else if !errors.Is(err, fs.ErrNotExist) {
			return nil, inFile(stem+ext, err)
		}
	}
	return nil, nil
}

func readVertices(src Source, blockSize int) (*vertexSet, error) {
	in, err := open(src)
	if err != nil {
		return nil, err
	}
	defer in.close()
	blocks, err := parseBody(newText(in, blockSize), parseVertices)
	if err != nil {
		return nil, err
	}
	set, err := collectVertices(blocks)
	if err == nil {
		set.file = src.Name
	}
	return set, err
}

// parseVertices reads the first field of each line. Properties may follow it.
func parseVertices(b *block) (labelledBlock, error) {
	in, err := newInterner(b.lines)
	if err != nil {
		return labelledBlock{}, err
	}
	for err == nil && b.more() {
		if s := trim(b.take()); len(s) > 0 && !isComment(s) {
			var cells [][]byte
			if cells, err = b.split(s, blanks); err == nil && len(cells[0]) > 0 {
				err = in.add(cells[0], b.line)
			}
		}
	}
	return in.labelledBlock, err
}

func (t token) String() string { return strconv.FormatUint(uint64(t), 10) }
