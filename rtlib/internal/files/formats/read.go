package formats

import (
	"errors"
	"fmt"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/columns"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
)

// A reader reads all of a file in its format.
type reader func(*input.Text) (*listing.Listing, error)

// Read returns what a file lists, with the arguments of src applied, except for
// the rule for repeats. For a goal that wants names, they are set if the file
// has them, and otherwise vertices count from First.
func Read(src input.Source, goal input.Purpose) (*listing.Listing, error) {
	return read(src, goal, input.BlockSize)
}

// Blame words an error as that of a file.
func Blame(src input.Source, err error) error {
	if errors.Is(err, report.ErrNotUTF8) && src.Decode == nil {
		cause := fmt.Errorf("the text %w; %w, with the file's own encoding", report.ErrNotUTF8, report.NeedsDecoding("windows-1252", src.Name))
		if at, ok := errors.AsType[*report.FileError](err); ok {
			cause = report.AtLine(at.Line, cause)
		}
		err = cause
	}
	return fault.As(fault.ErrFile, report.InFile(src.Name, err))
}

// withText returns what read makes of a file, which the command unpacks first if it has to and can.
func withText[T any](src input.Source, goal input.Purpose, blockSize int, read func(*input.Text) (*T, error)) (*T, error) {
	in, err := input.Open(src)
	if err != nil {
		return nil, Blame(src, err)
	}
	defer in.Close()
	start, _ := in.Peek(512)
	if isPacked := packing(start) != ""; isPacked && src.Unpack != nil {
		err = in.UnpackByCommand()
	} else if !isPacked && src.Member+src.Sheet != "" {
		err = errors.New("member is for an archive and sheet for a workbook, and this file is neither")
	}
	if err == nil {
		err = in.Recode()
	}
	if err != nil {
		return nil, Blame(src, err)
	}
	t := input.NewText(in, goal, blockSize)
	result, err := read(t)
	if err != nil {
		return nil, Blame(src, t.Explain(err))
	}
	return result, nil
}

// ReadColumns is columns.Read for a file.
func ReadColumns(src input.Source, requests []columns.Request, all bool) (*columns.Table, error) {
	return readColumns(src, requests, all, input.BlockSize)
}

func readColumns(src input.Source, requests []columns.Request, all bool, blockSize int) (*columns.Table, error) {
	return withText(src, input.AsMatrix, blockSize, func(t *input.Text) (*columns.Table, error) {
		if format, err := identify(t); err != nil {
			return nil, err
		} else if format != Table && format != EdgeList {
			return nil, fmt.Errorf("this is %s, and loadColumn reads tables", withArticle(format))
		}
		return columns.Read(t, requests, all)
	})
}

func read(src input.Source, goal input.Purpose, blockSize int) (*listing.Listing, error) {
	return withText(src, goal, blockSize, readListing)
}

func readListing(t *input.Text) (*listing.Listing, error) {
	src, goal := t.In.Src, t.Goal
	m, err := readIdentified(t)
	if err != nil {
		return nil, err
	}
	m.Account = t.Account
	if square := m.Rows == m.Cols; !square && (goal == input.AsGraph || goal == input.AsLabelled) {
		return nil, fmt.Errorf("a graph needs a square matrix, but this one is %dx%d; load reads any shape", m.Rows, m.Cols)
	}
	return m, overrule(m, src.Arguments, goal)
}

func readIdentified(t *input.Text) (*listing.Listing, error) {
	format, err := identify(t)
	if err != nil {
		return nil, err
	}
	read := readers()[format]
	if loadable := []Format{MatrixMarket, Table, EdgeList, METIS, DIMACS, NPY, NPZ, GraphML, GEXF, GML, Pajek, JSON}; read == nil && slices.Contains(loadable, format) {
		return nil, fmt.Errorf("this is %s, whose reader was left out of this program by bl2go's -formats", withArticle(format))
	}
	if read == nil {
		return nil, fmt.Errorf("this is %s, which cannot be loaded; export an edge list, GraphML or Matrix Market", format)
	}
	if name := unsuitedArgument(format, t.In.Src.Arguments); name != "" {
		return nil, fmt.Errorf("the argument %s does not apply to this file, which is read as %s", name, withArticle(format))
	}
	t.Account.Find("format", string(format), t.In.Src.Format != "")
	m, err := read(t)
	if err == nil && (format == MatrixMarket || format == METIS || format == DIMACS) {
		m.First, m.IsGraph = 1, format != MatrixMarket
	}
	return m, err
}

func withArticle(f Format) string {
	switch f {
	case EdgeList:
		return "an " + string(f)
	case Table, NPY, NPZ:
		return "a " + string(f)
	}
	return string(f)
}

// unsuitedArgument returns the name of an argument that f would have to ignore, or "".
func unsuitedArgument(f Format, args input.Arguments) string {
	hasAttributes := slices.Contains([]Format{GraphML, GEXF, GML, JSON}, f)
	countsFromOne := f == MatrixMarket || f == METIS || f == DIMACS || f == Pajek
	switch {
	case f == EdgeList:
		return ""
	case args.Source.Given:
		return "source"
	case args.Target.Given:
		return "target"
	case args.Weight.Given && !args.Weight.IsNone() && !hasAttributes:
		return "weight"
	case args.Incomplete != input.Unsaid:
		return "incomplete"
	case args.Missing.Valid() && !hasAttributes:
		return "missing"
	case args.Header != input.Unsaid && f != Table:
		return "header"
	case args.Separator != 0 && f != Table:
		return "separator"
	case args.FromOne == input.No && countsFromOne, args.FromOne != input.Unsaid && hasAttributes:
		return "first"
	}
	return ""
}

// overrule applies the arguments that mean the same in every format.
func overrule(m *listing.Listing, args input.Arguments, goal input.Purpose) error {
	if args.FromOne == input.Yes {
		m.First = 1
	}
	twoSided := goal == input.AsBipartite && m.RowNames != m.ColNames || m.Rows != m.Cols
	if args.Undirected == input.Yes && (twoSided || goal == input.AsBipartite) {
		return errors.New("undirected does not apply where sources and targets are numbered apart")
	}
	dropsValues := args.Weight.IsNone() || args.Repeats == algebra.Tally
	if dropsValues || args.Undirected == input.Yes {
		if err := m.ListNonZeros(); err != nil {
			return err
		}
	}
	if dropsValues {
		m.DropValues()
	}
	if args.Undirected != input.Unsaid || twoSided {
		m.SetUndirected(args.Undirected == input.Yes)
	}
	return nil
}
