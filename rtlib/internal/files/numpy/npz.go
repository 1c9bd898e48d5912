package numpy

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/mark"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/numeral"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// An archive is a .npz file: a zip of .npy files.
type archive struct {
	members map[string]*zip.File // by name, without .npy
	in      *input.Input
	team    *work.Team
}

// ReadNPZ reads what scipy.sparse.save_npz writes, or numpy.savez of one array.
func ReadNPZ(t *input.Text) (*listing.Listing, error) {
	in := t.In
	if start := t.Start(); !bytes.HasPrefix(start, []byte(mark.Zip)) && !bytes.HasPrefix(start, []byte(mark.EmptyZip)) {
		return nil, errors.New("this does not begin as a NumPy .npz file does")
	}
	z, err := openZip(in)
	if err != nil {
		return nil, err
	}
	a := archive{map[string]*zip.File{}, in, in.Team}
	only := ""
	for _, f := range z.File {
		if name, ok := strings.CutSuffix(f.Name, ".npy"); ok {
			a.members[name], only = f, name
		} else if f.Name == "[Content_Types].xml" || f.Name == "mimetype" {
			return nil, errors.New("this is a spreadsheet or an office document; save it as CSV")
		}
	}
	switch {
	case len(a.members) == 0:
		return nil, report.NeedsConverting("a zip archive without NumPy arrays", in.Src.Name)
	case len(a.members) == 1:
		return readMember(a, only, func(arr *array) (*listing.Listing, error) { return arr.readDense(a.team, -1) })
	case a.members["format"] == nil:
		return nil, fmt.Errorf("the archive has %d arrays and is not a SciPy sparse matrix; save the one you want as .npy", len(a.members))
	}
	return a.readSparse()
}

// openZip reads a plain file in place, and anything else into memory, since a
// zip's directory is at its end.
func openZip(in *input.Input) (*zip.Reader, error) {
	var r io.ReaderAt = &meterAt{r: in.File, total: in.Size, report: in.Src.Progress}
	size := in.Size
	if size < 0 {
		var buf bytes.Buffer
		for err := error(nil); err != io.EOF; {
			in.Team.Poll()
			if buf.Available() < 2*input.BlockSize {
				if err := listing.Reserve(2 * float64(buf.Cap())); err != nil {
					return nil, err
				}
			}
			if _, err = io.CopyN(&buf, in, input.BlockSize); err != nil && err != io.EOF {
				return nil, err
			}
		}
		r, size = bytes.NewReader(buf.Bytes()), int64(buf.Len())
	}
	z, err := zip.NewReader(r, size)
	if err != nil {
		return nil, fmt.Errorf("the zip archive is truncated or damaged (%w)", err)
	}
	return z, nil
}

// A meterAt reports how much of a file has been read in place.
type meterAt struct {
	r           io.ReaderAt
	done, total int64
	report      func(done, total int64)
}

func (m *meterAt) ReadAt(p []byte, offset int64) (int, error) {
	n, err := m.r.ReadAt(p, offset)
	if m.done += int64(n); m.report != nil {
		m.report(min(m.done, m.total), m.total)
	}
	return n, err
}

func readMember[T any](a archive, name string, read func(*array) (T, error)) (result T, err error) {
	f := a.members[name]
	if f == nil {
		return result, fmt.Errorf("the sparse matrix has no %s array", name)
	}
	r, err := f.Open()
	if err != nil {
		return result, input.Damaged("zip", err)
	}
	defer r.Close()
	arr, err := openArray(&input.Unpacker{R: r, Method: "zip"})
	if err == nil {
		result, err = read(arr)
	}
	if err != nil {
		err = fmt.Errorf("in %s: %w", report.Quote([]byte(f.Name)), err)
	}
	return result, err
}

func (a archive) integers(name string) ([]numeral.Word, error) {
	return readMember(a, name, func(arr *array) ([]numeral.Word, error) {
		if arr.class != 'i' && arr.class != 'u' {
			return nil, fmt.Errorf("expected integers, found the element type %s", report.Quote([]byte(arr.descr)))
		}
		return arr.readWords(a.team, -1)
	})
}
