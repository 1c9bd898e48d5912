package edgelist

import (
	"bytes"
	"cmp"
	"errors"
	"io/fs"
	"strings"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/labels"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
)

// LDBC keeps a graph in three files: its edges in .e, its vertices in .v, and its direction in .properties.

// eachLineBeside goes through the file with one of those extensions that lies
// beside an .e file, and returns its name, if there is one.
func eachLineBeside(edges *input.Text, extensions []string, do func(line []byte, number int) error) (file string, err error) {
	src := edges.In.Src
	path := cmp.Or(src.Beside, src.Name)
	dot := max(strings.LastIndex(path, ".e"), strings.LastIndex(path, ".E"))
	if edges.In.Ext != ".e" || src.Reader != nil && src.Beside == "" || dot < 0 {
		return "", nil
	}
	for _, ext := range extensions {
		file = path[:dot] + ext
		in, err := input.Open(input.Source{Name: file, Team: src.Team, Decode: src.Decode, Arguments: input.Arguments{Encoding: src.Encoding}})
		if errors.Is(err, fs.ErrNotExist) {
			continue
		} else if err == nil {
			defer in.Close()
			err = in.Recode()
		}
		if err == nil {
			err = input.NewText(in, edges.Goal, edges.BlockSize).EachLine(func(line []byte, number int) error {
				if line = input.Trim(line); len(line) == 0 || input.IsComment(line) {
					return nil
				}
				return do(line, number)
			})
		}
		if err != nil {
			return "", report.InFile(file, err)
		}
		return file, nil
	}
	return "", nil
}

// eachVertex goes through the vertices of a .v file. Properties may follow one on its line.
func eachVertex(edges *input.Text, do func(label []byte, line int) error) (file string, err error) {
	var cells [][]byte
	return eachLineBeside(edges, []string{".v", ".v.gz", ".v.bz2", ".V"}, func(line []byte, number int) (err error) {
		if cells, err = input.Blanks.Split(line, cells[:0]); err != nil || len(cells[0]) == 0 {
			return err
		}
		return do(cells[0], number)
	})
}

// declareVertices fills and closes the table, if a file lists the vertices.
func declareVertices(t *input.Text, table *labels.Table) error {
	batch, token := table.NewBatch(), new(uint32)
	file, err := eachVertex(t, func(label []byte, line int) error {
		label, err := labels.Tidy(label)
		if err != nil {
			return err
		}
		return batch.Add(bytes.Clone(label), line, token)
	})
	err = cmp.Or(err, batch.Close())
	table.ListedIn = file
	return err
}

// hasUndirectedProperty looks for a line such as "graph.g.directed = false".
func hasUndirectedProperty(edges *input.Text) (undirected bool, err error) {
	_, err = eachLineBeside(edges, []string{".properties"}, func(line []byte, _ int) error {
		key, value, _ := bytes.Cut(bytes.ToLower(line), []byte("="))
		undirected = undirected || bytes.HasSuffix(input.Trim(key), []byte(".directed")) && string(input.Trim(value)) == "false"
		return nil
	})
	return undirected, err
}
