package formats

import (
	"bufio"
	"cmp"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
)

// A writer is one output format.
type writer struct {
	check func(listing.Graph) error // refuses a matrix that is absurd in this format
	write func(*bufio.Writer, listing.Graph) error
}

// CheckWritable refuses an extension that stands for no format that is written.
func CheckWritable(ext string) error {
	if slices.Contains([]string{".mtx", ".csv", ".tsv", ".el", ".npy", ".npz", ".graphml", ".json", ".dot", ".svg", ".png"}, ext) {
		return nil
	}
	return errors.New("the name must end in .mtx, .csv, .tsv, .el, .npy, .npz, .graphml, .json, .dot, .svg or .png, which .gz may follow")
}

// HoldsNames reports whether a file with that extension can hold the names of vertices.
func HoldsNames(ext string) bool {
	return slices.Contains([]string{".csv", ".tsv", ".el", ".graphml", ".json", ".dot", ".svg"}, ext)
}

// Prepare makes every refusal to write g to a file of that name, before anything
// is opened, and returns the function that writes it. Unless g says otherwise,
// the format is that of the extension, and for "-" Matrix Market.
func Prepare(name string, g listing.Graph) (func(io.Writer) error, error) {
	ext, _ := input.Extensions(name)
	if name == "-" {
		ext = ".mtx"
	}
	g.Ext = cmp.Or(g.Ext, ext)
	format := OfExtension(g.Ext)
	if err := CheckWritable(g.Ext); err != nil {
		return nil, err
	}
	if g.RowNames != nil && !HoldsNames(g.Ext) {
		return nil, fmt.Errorf("%s cannot hold names; .csv, .tsv, .el, .graphml, .json, .dot and .svg can, and saveTable writes them alone", g.Ext)
	}
	if g.Colours != nil && format != SVG {
		return nil, errors.New("colour applies only to a drawing, which is .svg")
	}
	if g.Uncompressed && format != NPZ {
		return nil, errors.New("compressed applies only to .npz; any other file is compressed by adding .gz")
	}
	if format == Table && (g.RowNames != nil || g.AsEdges) {
		format = EdgeList
	}
	w, linked := writers()[format]
	if !linked {
		return nil, fmt.Errorf("this program was built without the writer of %s files", g.Ext)
	}
	if err := w.check(g); err != nil {
		return nil, err
	}
	return Packed(name, func(out *bufio.Writer) error { return w.write(out, g) })
}

// Packed gives write a buffer, and compresses what it writes if name ends in .gz.
func Packed(name string, write func(*bufio.Writer) error) (func(io.Writer) error, error) {
	plain := func(w io.Writer) error {
		buffered := bufio.NewWriterSize(w, 64<<10)
		if err := write(buffered); err != nil {
			return err
		}
		return buffered.Flush()
	}
	switch _, compression := input.Extensions(name); compression {
	case "":
		return plain, nil
	case ".bz2", ".xz", ".zst":
		return nil, fmt.Errorf("%s can be read but not written; use .gz", compression)
	}
	return func(w io.Writer) error {
		z := gzip.NewWriter(w)
		if err := plain(z); err != nil {
			return err
		}
		return z.Close()
	}, nil
}
