package network

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/labels"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
)

// Name renumbers the vertices of m in the order of their names, if the text's
// goal asks for that. They are in the order of vertices until then.
func Name(t *input.Text, m *listing.Listing, vertices []Vertex, labelsAreNames bool) error {
	if !t.Goal.WantsNames() && t.Goal != input.AsItIs {
		return nil
	}
	if err := listing.Reserve(128 * float64(len(vertices))); err != nil {
		return err
	}
	all := make([]int, len(vertices))
	for v := range all {
		all[v] = v
	}
	sides := [][]int{all}
	if t.Goal == input.AsBipartite {
		var err error
		if sides, err = findSides(t, m, vertices); err != nil {
			return err
		}
	}
	spell := chooseNames(t, vertices, sides, labelsAreNames)
	var names []*listing.Names
	var ranks [][]uint32
	for _, side := range sides {
		sorted, rank, err := sortSide(t, vertices, side, spell)
		if err != nil {
			return err
		}
		names, ranks = append(names, sorted), append(ranks, rank)
	}
	last := len(sides) - 1
	m.Renumber(t.In.Team, ranks[0], ranks[last])
	m.Rows, m.Cols, m.RowNames, m.ColNames = names[0].Len(), names[last].Len(), names[0], names[last]
	return nil
}

// chooseNames picks what to call the vertices by. It must tell apart those of a side.
func chooseNames(t *input.Text, vertices []Vertex, sides [][]int, labelsAreNames bool) func(Vertex) string {
	id := func(v Vertex) string { return v.ID }
	isCount := func(v Vertex) bool {
		letters := strings.TrimRight(v.ID, "0123456789")
		return len(letters) <= 1 && letters != v.ID || strings.HasSuffix(letters, "::n") // as yEd nests them
	}
	counted := !slices.ContainsFunc(vertices, func(v Vertex) bool { return !isCount(v) })
	answer := "the ids"
	for _, attribute := range []struct {
		name   string
		suited bool
		of     func(Vertex) string
	}{
		{"name", counted && !labelsAreNames, func(v Vertex) string { return v.Name }},
		{"label", counted || labelsAreNames, func(v Vertex) string { return v.Label }},
		{"name", labelsAreNames, func(v Vertex) string { return v.Name }},
	} {
		if !attribute.suited || !slices.ContainsFunc(vertices, func(v Vertex) bool { return attribute.of(v) != "" }) {
			continue
		}
		spell := func(v Vertex) string { return cmp.Or(strings.TrimSpace(attribute.of(v)), v.ID) }
		shared := firstShared(vertices, sides, spell)
		if shared == "" {
			t.Account.Find("names", "the attribute "+strconv.Quote(attribute.name), false)
			return spell
		}
		answer = fmt.Sprintf("the ids, as several have the %s %s", attribute.name, report.Quote([]byte(shared)))
	}
	t.Account.Find("names", answer, false)
	return id
}

// firstShared returns the first name that two vertices of a side have, or "".
func firstShared(vertices []Vertex, sides [][]int, spell func(Vertex) string) string {
	for _, side := range sides {
		seen := make(map[string]bool, len(side))
		for _, v := range side {
			name := spell(vertices[v])
			if seen[name] {
				return name
			}
			seen[name] = true
		}
	}
	return ""
}

// sortSide returns the names of a side in order, and the rank of each of its vertices.
func sortSide(t *input.Text, vertices []Vertex, side []int, spell func(Vertex) string) (*listing.Names, []uint32, error) {
	names := new(listing.Names)
	for _, v := range side {
		name := spell(vertices[v])
		if strings.IndexByte(name, 0) >= 0 {
			return nil, nil, fmt.Errorf("the name %s has a zero byte; the file is damaged or not text", report.Quote([]byte(name)))
		}
		if !utf8.ValidString(name) {
			return nil, nil, report.NotUTF8([]byte(name))
		}
		names.Add([]byte(name))
	}
	order, err := labels.Order(t.In.Team, names)
	if err != nil {
		return nil, nil, err
	}
	ranks := make([]uint32, len(vertices))
	for rank, i := range order {
		ranks[side[i]] = uint32(rank)
	}
	names, err = names.Pick(order)
	return names, ranks, err
}

// findSides returns the vertices that are rows and those that are columns. If
// the file puts each on a side, it turns every edge to run from the first.
func findSides(t *input.Text, m *listing.Listing, vertices []Vertex) ([][]int, error) {
	isRow, isCol := make([]bool, len(vertices)), make([]bool, len(vertices))
	declared := true
	for v := range vertices {
		side := strings.ToLower(strings.TrimSpace(vertices[v].Side))
		isRow[v], isCol[v] = side == "0" || side == "false", side == "1" || side == "true"
		declared = declared && isRow[v] != isCol[v]
	}
	for _, b := range m.Batches {
		for k, row := range b.Row {
			declared = declared && isRow[row] != isRow[b.Col[k]]
		}
	}
	if !declared {
		clear(isRow)
		clear(isCol)
	}
	for _, b := range m.Batches {
		for k := range b.Row {
			if declared && isCol[b.Row[k]] {
				b.Row[k], b.Col[k] = b.Col[k], b.Row[k]
			}
			isRow[b.Row[k]], isCol[b.Col[k]] = true, true
		}
	}
	sides := make([][]int, 2)
	for v := range vertices {
		if isRow[v] {
			sides[0] = append(sides[0], v)
		}
		if isCol[v] {
			sides[1] = append(sides[1], v)
		}
		const unsaid = "the file does not give the sides, and the vertex %s %s; give each vertex the attribute bipartite, 0 or 1"
		if id := report.Quote([]byte(vertices[v].ID)); !isRow[v] && !isCol[v] {
			return nil, fmt.Errorf(unsaid, id, "has no edge to show its own")
		} else if isRow[v] && isCol[v] && m.Symmetric && t.In.Src.Undirected != input.No {
			return nil, fmt.Errorf(unsaid+", or make sources rows and targets columns with undirected => 0", id, "is both a source and a target")
		}
	}
	return sides, nil
}
