package format

import (
	"bufio"
	"cmp"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/blastoff-lang/bl2go/rtlib/internal/memory"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// An input is the bytes of a Source, with any compression undone.
type input struct {
	*bufio.Reader
	src  Source
	team *work.Team
	ext  string   // the format's extension, in lower case
	file *os.File // what to close, if anything
	size int64    // the length, if this is a regular, uncompressed file; or -1
}

// foreign lists the files that people try to load and that would otherwise be
// reported as bad text.
var foreign = []struct {
	offset      int
	magic, what string
}{
	{0, "\xfd7zXZ\x00", "compressed with xz; unpack it, or use gzip or bzip2"},
	{0, "\x28\xb5\x2f\xfd", "compressed with zstd; unpack it, or use gzip or bzip2"},
	{0, "7z\xbc\xaf\x27\x1c", "a 7-Zip archive; unpack it first"},
	{257, "ustar\x00", "a tar archive; unpack it first"},
	{257, "ustar  \x00", "a tar archive; unpack it first"},
	{0, "\xd0\xcf\x11\xe0", "an Excel workbook; save it as CSV"},
	{0, "\x89PNG", "a picture, which cannot be loaded"},
	{0, "\x89HDF", "an HDF5 file; export it as Matrix Market or .npy"},
	{0, "MATLAB 5.0 MAT", "a MATLAB file; export it as Matrix Market or CSV"},
	{0, "version https://git-lfs", "a Git LFS pointer; fetch the data with git lfs pull"},
}

func open(src Source) (*input, error) {
	if err := memory.Err(); err != nil {
		return nil, err
	}
	in := &input{src: src, team: cmp.Or(src.Team, work.NewTeam()), size: -1}
	in.ext, _ = extensions(src.Name)
	r := src.Reader
	switch {
	case r != nil:
	case src.Name == "-":
		r = os.Stdin
	default:
		f, err := os.Open(src.Name)
		if err != nil {
			return nil, err
		}
		in.file, r = f, f
		if info, err := f.Stat(); err == nil && info.Mode().IsRegular() {
			in.size = info.Size()
		}
	}
	in.Reader = bufio.NewReader(&meter{r: r, total: in.size, report: src.Progress})
	if err := in.unpack(); err != nil {
		in.close()
		return nil, err
	}
	return in, nil
}

func (in *input) close() {
	if in.file != nil {
		in.file.Close()
	}
}

// extensions splits the end of a name such as g.mtx.gz into its two parts.
func extensions(name string) (format, compression string) {
	name = strings.ToLower(name)
	if ext := filepath.Ext(name); ext == ".gz" || ext == ".bz2" {
		return filepath.Ext(strings.TrimSuffix(name, ext)), ext
	}
	return filepath.Ext(name), ""
}

// unpack removes up to two layers of compression, as downloads sometimes gain
// a second one.
func (in *input) unpack() error {
	for range 2 {
		var r io.Reader
		switch {
		case in.startsWith("\x1f\x8b"):
			z, err := gzip.NewReader(in.Reader)
			if err != nil {
				return damaged("gzip", err)
			}
			r = &unpacker{r: z, method: "gzip"}
		case in.startsWith("BZh") && (in.has(4, "1AY&SY") || in.has(4, "\x17rE8P\x90")):
			r = &unpacker{r: bzip2.NewReader(in.Reader), method: "bzip2"}
		default:
			continue
		}
		in.Reader, in.size = bufio.NewReader(r), -1
	}
	for _, f := range foreign {
		if in.has(f.offset, f.magic) {
			return errors.New("this is " + f.what)
		}
	}
	return nil
}

func (in *input) startsWith(magic string) bool { return in.has(0, magic) }

// has looks ahead for magic. An error in doing so recurs on the next read.
func (in *input) has(offset int, magic string) bool {
	head, err := in.Peek(offset + len(magic))
	return err == nil && string(head[offset:]) == magic
}

// A meter reports how much has been read. Its first error is final.
type meter struct {
	r           io.Reader
	done, total int64
	report      func(done, total int64)
	err         error
}

func (m *meter) Read(p []byte) (n int, err error) {
	if m.err == nil {
		n, m.err = m.r.Read(p)
	}
	if m.done += int64(n); n > 0 && m.report != nil {
		m.report(m.done, m.total)
	}
	return n, m.err
}

// An unpacker words a decompressor's errors for users. Its first error is final.
type unpacker struct {
	r      io.Reader
	method string
	err    error
}

func (u *unpacker) Read(p []byte) (n int, err error) {
	if u.err == nil {
		if n, u.err = u.r.Read(p); u.err != nil && u.err != io.EOF {
			u.err = damaged(u.method, u.err)
		}
	}
	return n, u.err
}

func damaged(method string, err error) error {
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return fmt.Errorf("the %s archive is truncated", method)
	}
	return fmt.Errorf("the %s archive is damaged (%w)", method, err)
}
