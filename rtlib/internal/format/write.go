package format

import (
	"bufio"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"iter"

	"github.com/blastoff-lang/bl2go/rtlib/internal/atomicfile"
	"github.com/blastoff-lang/bl2go/rtlib/internal/memory"
)

// Write writes m in the format that name's extension stands for, compressed if
// .gz follows it. The name "-" stands for Matrix Market.
func Write(w io.Writer, name string, m Matrix) error {
	write, err := prepare(name, m)
	if err == nil {
		err = write(w)
	}
	if err != nil && name == "-" {
		return inFile("standard output", err)
	} else if err != nil {
		return inFile(name, err)
	}
	return nil
}

// Save writes m to a file as Write does. If it fails, the file is as it was.
func Save(path string, m Matrix) error {
	write, err := prepare(path, m)
	if err == nil {
		err = atomicfile.Write(path, write)
	}
	if err != nil {
		return inFile(path, err)
	}
	return nil
}

// A writer is one output format.
type writer struct {
	check func(Matrix) error // refuses a matrix that is absurd in this format
	write func(*bufio.Writer, Matrix) error
}

func writerFor(ext string) (w writer, ok bool) {
	switch ext {
	case ".mtx":
		return writer{checkListed, writeMarket}, true
	case ".el":
		return writer{checkListed, writeEdges}, true
	case ".csv":
		return writer{checkTable, separator(',').writeTable}, true
	case ".tsv":
		return writer{checkTable, separator('\t').writeTable}, true
	case ".npy":
		return writer{checkDense, writeNPY}, true
	case ".npz":
		return writer{checkListed, writeNPZ}, true
	case ".dot":
		return writer{checkDOT, writeDOT}, true
	case ".png":
		return writer{checkPNG, writePNG}, true
	}
	return w, false
}

// prepare makes every refusal before anything is opened or written.
func prepare(name string, m Matrix) (func(io.Writer) error, error) {
	ext, compression := extensions(name)
	if name == "-" {
		ext = ".mtx"
	}
	format, ok := writerFor(ext)
	if !ok {
		return nil, errors.New("the name must end in .mtx, .csv, .tsv, .el, .npy, .npz, .dot or .png, which .gz may follow")
	}
	if compression == ".bz2" {
		return nil, errors.New("bzip2 can be read but not written; use .gz")
	}
	if err := format.check(m); err != nil {
		return nil, err
	}
	plain := func(w io.Writer) error {
		buffered := bufio.NewWriterSize(w, 64<<10)
		if err := format.write(buffered, m); err != nil {
			return err
		}
		return buffered.Flush()
	}
	if compression == "" {
		return plain, nil
	}
	return func(w io.Writer) error {
		z := gzip.NewWriter(w)
		if err := plain(z); err != nil {
			return err
		}
		return z.Close()
	}, nil
}

// checkDense refuses to spell out more entries than could be loaded again.
func checkDense(m Matrix) error {
	rows, cols := m.Size()
	size := 8 * float64(rows) * float64(cols)
	// Past a billion entries a file that is nearly all zeros is surely a mistake.
	if size > float64(memory.Limit()) || size > 8e9 && float64(m.CountNonZeros()) < size/8/1000 {
		return fmt.Errorf("this format spells out every entry, and a %dx%d matrix has %s of them; .mtx and .npz list only those that are not 0", rows, cols, memory.FormatSize(size))
	}
	return nil
}

// checkTable also refuses lines that could be too long to read back.
func checkTable(m Matrix) error {
	if err := checkDense(m); err != nil {
		return err
	}
	const zero, longest = int64(len("0.0,")), int64(len("-1.2345678901234567e-308,"))
	rows, cols := m.Size()
	head := int64(min(rows, fewestRows)) * int64(cols)
	if head*zero+min(head, m.CountNonZeros())*(longest-zero) > int64(longestLine()) {
		return fmt.Errorf("lines of %d numbers would be too long to load again; save the transpose, or use .npy", cols)
	}
	return nil
}

// checkListed refuses more non-zeros than memory could hold one by one, as a
// huge matrix that is stored as a single value has.
func checkListed(m Matrix) error {
	if n := m.CountNonZeros(); n > memory.Limit()/4 {
		rows, cols := m.Size()
		return fmt.Errorf("the %dx%d matrix has %d entries that are not 0, too many to go through one by one", rows, cols, n)
	}
	return nil
}

// everyEntry yields the values of m row by row, zeros included.
func everyEntry(m Matrix) iter.Seq[Word] {
	return func(yield func(Word) bool) {
		rows, cols := m.Size()
		var next int64
		zerosUpTo := func(end int64) bool {
			for ; next < end; next++ {
				if !yield(0) {
					return false
				}
			}
			return true
		}
		for e := range m.NonZeros() {
			if !zerosUpTo(int64(e.Row)*int64(cols)+int64(e.Col)) || !yield(e.Value) {
				return
			}
			next++
		}
		zerosUpTo(int64(rows) * int64(cols))
	}
}

// isPattern reports whether m is an integer matrix of zeros and ones.
func isPattern(m Matrix) bool {
	if m.IsFloat() {
		return false
	}
	for e := range m.NonZeros() {
		if e.Value != 1 {
			return false
		}
	}
	return true
}
