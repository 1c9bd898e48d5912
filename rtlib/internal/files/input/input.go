// Package input is the layers through which every reader sees a file.
//
// An Input undoes compression. A Text undoes the encoding and cuts the stream
// into blocks of whole lines. A reader studies the head of the text on one
// thread, then parses the blocks on all of them: plain lines on a fast path that
// only ever accepts, and the others on a general path that alone decides what is
// an error. Nothing is allocated on the word of a header.
package input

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
	"slices"
	"strings"

	"github.com/blastoff-lang/bl2go/rtlib/internal/memory"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// An Input is the bytes of a Source, with any compression undone.
type Input struct {
	*bufio.Reader
	Src  Source
	Team *work.Team
	Ext  string   // the format's extension, in lower case
	File *os.File // what to close, if anything
	Size int64    // the length, if this is a regular, uncompressed file; or -1

	meter      *meter
	helpers    []io.Closer // runs of the command
	isUnpacked bool        // by the command
}

// startSize is how much of a file can be looked at to tell its format.
const startSize = 8 << 10

// Open opens src. Its Format, if given, stands in for the extension.
func Open(src Source) (*Input, error) {
	if err := memory.Err(); err != nil {
		return nil, err
	}
	in := &Input{Src: src, Team: cmp.Or(src.Team, work.NewTeam()), Size: -1}
	in.Ext, _ = Extensions(src.Name)
	in.Ext = cmp.Or(src.Format, in.Ext)
	r := src.Reader
	switch {
	case r != nil:
	case src.Name == "-":
		r = os.Stdin
	default:
		f, err := in.Team.Open(src.Name, os.O_RDONLY)
		if err != nil {
			return nil, err
		}
		in.File, r = f, in.Team.Reader(f)
		if info, err := f.Stat(); err == nil && info.Mode().IsRegular() {
			in.Size = info.Size()
		}
	}
	in.meter = &meter{r: r, total: in.Size, progress: src.Progress}
	in.Reader = bufio.NewReaderSize(in.meter, startSize)
	if err := in.unpack(); err != nil {
		in.Close()
		return nil, err
	}
	return in, nil
}

// Close closes the file, if Open opened one.
func (in *Input) Close() {
	if in.File != nil {
		in.File.Close()
	}
	for _, helper := range slices.Backward(in.helpers) {
		helper.Close()
	}
}

// Extensions splits the end of a name such as g.mtx.gz into its two parts.
func Extensions(name string) (format, compression string) {
	name = strings.ToLower(name)
	if ext := filepath.Ext(name); slices.Contains([]string{".gz", ".bz2", ".xz", ".zst"}, ext) {
		return filepath.Ext(strings.TrimSuffix(name, ext)), ext
	}
	return filepath.Ext(name), ""
}

// unpack removes up to two layers of compression, as downloads sometimes gain
// a second one.
func (in *Input) unpack() error {
	for range 2 {
		var r io.Reader
		switch {
		case in.startsWith("\x1f\x8b"):
			z, err := gzip.NewReader(in.Reader)
			if err != nil {
				return Damaged("gzip", err)
			}
			r = &Unpacker{R: z, Method: "gzip"}
		case in.startsWith("BZh") && (in.has(4, "1AY&SY") || in.has(4, "\x17rE8P\x90")):
			r = &Unpacker{R: bzip2.NewReader(in.Reader), Method: "bzip2"}
		default:
			continue
		}
		in.Reader, in.Size = bufio.NewReaderSize(r, startSize), -1
	}
	return nil
}

// Recode undoes any encoding that the program has named.
func (in *Input) Recode() error {
	if in.Src.Encoding == "" {
		return nil
	}
	text, err := in.Decoded(in.Reader, in.Src.Encoding)
	in.Reader, in.Size = bufio.NewReaderSize(text, startSize), -1
	return err
}

// UnpackByCommand replaces the bytes of in by what its Source's Unpack makes of them.
func (in *Input) UnpackByCommand() error {
	contents, err := in.Src.Unpack(in.Reader, in.Src.Name, in.Src.Arguments)
	if err != nil {
		return err
	}
	in.Reader, in.Size, in.helpers = bufio.NewReaderSize(contents, startSize), -1, append(in.helpers, contents)
	in.isUnpacked = true
	preface, err := in.ReadString('\n')
	ext, isTable := strings.CutSuffix(strings.TrimSpace(preface), " with a header")
	if in.Ext = cmp.Or(in.Src.Format, ext); isTable {
		in.Src.Header = cmp.Or(in.Src.Header, Yes)
	}
	return err
}

func (in *Input) startsWith(magic string) bool { return in.has(0, magic) }

// has looks ahead for magic. An error in doing so recurs on the next read.
func (in *Input) has(offset int, magic string) bool {
	head, err := in.Peek(offset + len(magic))
	return err == nil && string(head[offset:]) == magic
}

// A meter reports how much has been read. Its first error is final.
type meter struct {
	r           io.Reader
	done, total int64
	progress    func(done, total int64)
	err         error
}

func (m *meter) Read(p []byte) (n int, err error) {
	if m.err == nil {
		n, m.err = m.r.Read(p)
	}
	if m.done += int64(n); n > 0 && m.progress != nil {
		m.progress(m.done, m.total)
	}
	return n, m.err
}

// An Unpacker words a decompressor's errors for users. Its first error is final.
type Unpacker struct {
	R      io.Reader
	Method string
	err    error
}

func (u *Unpacker) Read(p []byte) (n int, err error) {
	if u.err == nil {
		if n, u.err = u.R.Read(p); u.err != nil && u.err != io.EOF {
			u.err = Damaged(u.Method, u.err)
		}
	}
	return n, u.err
}

// Damaged words the error of a decompressor.
func Damaged(method string, err error) error {
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return fmt.Errorf("the %s archive is truncated", method)
	}
	return fmt.Errorf("the %s archive is damaged (%w)", method, err)
}
