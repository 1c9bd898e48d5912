// Package unpack opens the containers that need more than the standard library,
// or a choice: zstd, xz, zip, tar, Parquet and xlsx, within gzip and bzip2 or each
// other; and text in a code page.
package unpack

import (
	"bufio"
	"bytes"
	"cmp"
	"compress/bzip2"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
	"github.com/ulikunitz/xz/lzma"
)

// Limits.
const (
	deepest       = 4         // layers
	largestWindow = 128 << 20 // bytes that zstd and xz may look back, as zstd's own command allows
)

// Contents are what a file holds, as the runtime can read it.
type Contents struct {
	Name        string // for messages; that of a member follows its archive's
	Unpacked    io.Reader
	Reader      io.Reader // the same, or nil if the runtime is to open Name itself
	Beside      string    // the path next to which the files that belong with it lie, or ""
	Ext         string    // of what Reader has, if that was packed in a way that the runtime refuses
	WasParquet  bool      // it is CSV now
	wasWorkbook bool      // likewise, but it may lack a header

	options Options
	folder  string   // has the members that were kept, if any
	file    *os.File // has just what Reader does, or is nil
	closers []func()
}

// Options say what a file does not.
type Options struct {
	Name           string // of the file that standard input has
	Member         string // of an archive; may be empty if only one of its files can be data
	Sheet          string // of a workbook, likewise
	Encoding       string
	DropsEmptyRows bool // of Parquet
	Guards         bool // the text of Parquet, which may go to a spreadsheet as it is
}

// Title names the contents in a message.
func (c *Contents) Title() string {
	if c.Name == "-" {
		return "standard input"
	}
	return c.Name
}

// Close lets go of the files.
func (c *Contents) Close() {
	for _, release := range slices.Backward(c.closers) {
		release()
	}
}

// Open unpacks the file of that name, or standard input for "-".
func Open(name string, options Options) (*Contents, error) {
	c := &Contents{Name: name, Reader: os.Stdin, options: options}
	if name != "-" {
		f, err := os.Open(name)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, errors.Unwrap(err))
		}
		c.Reader, c.closers = f, append(c.closers, func() { f.Close() })
		if info, err := f.Stat(); err == nil && info.Mode().IsRegular() {
			c.file, c.Beside = f, name
		}
	}
	reopens := c.file != nil
	c.Name = cmp.Or(options.Name, name)
	if err := c.unpack(options.Member); err != nil {
		c.Close()
		return nil, fmt.Errorf("%s: %w", c.Title(), err)
	}
	// The runtime reads a file faster in place.
	if c.Unpacked = c.Reader; reopens && c.Ext == "" {
		c.Reader = nil
	}
	return c, nil
}

func (c *Contents) unpack(member string) error {
	foreign, picked := false, false
	for depth := 0; ; depth++ {
		buffered := bufio.NewReader(c.Reader)
		start, err := buffered.Peek(512)
		if c.Reader = buffered; err != nil && err != io.EOF {
			return err
		}
		kind := kindOf(start, c.Name)
		if kind == "" {
			break
		}
		if depth == deepest {
			return fmt.Errorf("it is packed in more layers than the limit of %d", deepest)
		}
		if err := c.removeLayer(kind, member); err != nil {
			return err
		}
		foreign, picked = foreign || kind != "gzip" && kind != "bzip2", picked || kind == "zip" || kind == "tar"
		if c.file = nil; c.WasParquet || c.wasWorkbook {
			break
		}
	}
	if member != "" && !picked {
		return errors.New("-member is for a zip or tar archive, and this is neither")
	}
	if c.options.Sheet != "" && !c.wasWorkbook {
		return errors.New("sheet is for a workbook, and this is none")
	}
	if c.options.Encoding != "" {
		text, err := Decode(c.Reader, c.options.Encoding)
		if err != nil {
			return err
		}
		c.Reader, foreign = text, true
	}
	if foreign {
		c.Ext = c.innerExtension()
	}
	return nil
}

func (c *Contents) innerExtension() string {
	if c.WasParquet || c.wasWorkbook {
		return ".csv"
	}
	name := strings.ToLower(c.Name)
	for slices.Contains([]string{".gz", ".bz2", ".xz", ".zst"}, path.Ext(name)) {
		name = strings.TrimSuffix(name, path.Ext(name))
	}
	return cmp.Or(path.Ext(name), ".")
}

// kindOf names the container that starts so, or returns "".
func kindOf(start []byte, name string) string {
	has := func(at int, magic string) bool { return len(start) > at && bytes.HasPrefix(start[at:], []byte(magic)) }
	const zipFirstName = 30
	switch {
	case has(0, "\x1f\x8b"):
		return "gzip"
	case has(0, "BZh") && has(4, "1AY&SY"):
		return "bzip2"
	case has(0, "\xfd7zXZ\x00"):
		return "xz"
	case has(0, "\x28\xb5\x2f\xfd"), has(1, "\x2a\x4d\x18") && start[0]>>4 == 5: // or a frame to skip
		return "zstd"
	case has(0, "PAR1\x15"):
		return "Parquet"
	case has(257, "ustar") && bytes.IndexByte(start[:257], 0) >= 0:
		return "tar"
	case has(0, "PK\x03\x04") && len(start) > zipFirstName:
		first := string(start[zipFirstName:min(len(start), zipFirstName+int(binary.LittleEndian.Uint16(start[26:])))])
		isOffice := first == "[Content_Types].xml" || slices.Contains([]string{"_rels", "xl", "docProps"}, strings.Split(first, "/")[0])
		if isOffice || slices.Contains([]string{".xlsx", ".xlsm"}, strings.ToLower(path.Ext(name))) {
			return "xlsx"
		} else if !strings.HasSuffix(first, ".npy") { // NumPy's archives are the runtime's to read
			return "zip"
		}
	}
	return ""
}

func (c *Contents) removeLayer(kind, member string) (err error) {
	var r io.Reader
	if kind == "tar" || kind == "zip" {
		c.Beside = ""
	}
	switch kind {
	case "gzip":
		r, err = gzip.NewReader(c.Reader)
	case "bzip2":
		r = bzip2.NewReader(c.Reader)
	case "xz":
		r, err = xz.ReaderConfig{DictCap: largestWindow}.NewReader(c.Reader)
	case "zstd":
		var z *zstd.Decoder
		if z, err = zstd.NewReader(c.Reader, zstd.WithDecoderMaxWindow(largestWindow), zstd.WithDecoderConcurrency(1)); err == nil {
			r, c.closers = z, append(c.closers, z.Close)
		}
	case "tar":
		r, err = c.fromTar(member)
	case "zip":
		r, err = c.fromZip(member)
	case "xlsx":
		r, err = c.fromWorkbook()
		c.wasWorkbook = true
	case "Parquet":
		r, err = c.fromParquet()
	}
	if err != nil {
		return damaged(kind, err)
	}
	c.Reader = &layer{r: r, kind: kind}
	return nil
}

// A refusal is an error that is already worded for the user.
type refusal struct{ error }

func refuse(format string, args ...any) error { return refusal{fmt.Errorf(format, args...)} }

func damaged(kind string, err error) error {
	switch {
	case errors.As(err, new(refusal)):
		return err
	case errors.Is(err, io.ErrUnexpectedEOF), err == io.EOF:
		return refuse("the %s data is truncated", kind)
	case errors.Is(err, zstd.ErrWindowSizeExceeded), errors.Is(err, zstd.ErrDecoderSizeExceeded):
		return refuse("the zstd data looks back further than the limit of %d MiB; unpack it with zstd -d --long=31", largestWindow>>20)
	case errors.As(err, new(*lzma.ErrDictSize)):
		return refuse("the xz data looks back further than the limit of %d MiB; unpack it with xz -d", largestWindow>>20)
	}
	return refuse("the %s data is damaged (%w)", kind, err)
}

// A layer words the errors of a container. Its first is final.
type layer struct {
	r    io.Reader
	kind string
	err  error
}

func (l *layer) Read(p []byte) (n int, err error) {
	if l.err == nil {
		if n, l.err = l.r.Read(p); l.err != nil && l.err != io.EOF {
			l.err = damaged(l.kind, l.err)
		}
	}
	return n, l.err
}

// inPlace returns the contents for a format whose directory is at its end. What
// is not a file already goes to a temporary one.
func (c *Contents) inPlace() (io.ReaderAt, int64, error) {
	if c.file != nil {
		info, err := c.file.Stat()
		if err != nil {
			return nil, 0, refusal{err}
		}
		return c.file, info.Size(), nil
	}
	f, err := os.CreateTemp("", "bl2go-unpack-")
	if err != nil {
		return nil, 0, refusal{err}
	}
	// Where an open file can be removed, nothing is left behind even by a kill.
	os.Remove(f.Name())
	c.closers = append(c.closers, func() {
		f.Close()
		os.Remove(f.Name())
	})
	size, err := io.Copy(f, c.Reader)
	if err != nil {
		return nil, 0, refusal{err}
	}
	return f, size, nil
}
