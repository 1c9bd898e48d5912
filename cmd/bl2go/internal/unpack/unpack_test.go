package unpack

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/klauspost/compress/zstd"
	"github.com/parquet-go/parquet-go"
	"github.com/ulikunitz/xz"
)

const edges = "source,target\na,b\n"

func packed(text string, pack func(io.Writer) io.WriteCloser) string {
	var buf bytes.Buffer
	w := pack(&buf)
	io.WriteString(w, text)
	w.Close()
	return buf.String()
}

func inGzip(text string) string {
	return packed(text, func(w io.Writer) io.WriteCloser { return gzip.NewWriter(w) })
}

func inXZ(text string) string {
	return packed(text, func(w io.Writer) io.WriteCloser { z, _ := xz.WriterConfig{DictCap: 1 << 12}.NewWriter(w); return z })
}

// withLargestDictionary makes the first block of an xz stream declare 4 GiB.
func withLargestDictionary(stream string) string {
	b := []byte(stream)
	header := b[12:24]
	header[4] = 40
	binary.LittleEndian.PutUint32(header[8:], crc32.ChecksumIEEE(header[:8]))
	return string(b)
}

func inZstd(text string) string {
	return packed(text, func(w io.Writer) io.WriteCloser { z, _ := zstd.NewWriter(w); return z })
}

// archives returns a zip and a tar in which each of the names holds text.
func archives(text string, names ...string) (zipped, tarred string) {
	var z, t bytes.Buffer
	zw, tw := zip.NewWriter(&z), tar.NewWriter(&t)
	for _, name := range names {
		w, _ := zw.Create(name)
		tw.WriteHeader(&tar.Header{Name: name, Size: int64(len(text))})
		io.WriteString(io.MultiWriter(w, tw), text)
	}
	zw.Close()
	tw.Close()
	return z.String(), t.String()
}

func inParquet() string {
	type row struct {
		From   string    `parquet:"from,dict"`
		To     uint64    `parquet:"to"`
		Tags   []string  `parquet:"tags,list"`
		Weight *float64  `parquet:"weight,optional"`
		Price  int32     `parquet:"price,decimal(2:9)"`
		When   time.Time `parquet:"when,timestamp(millisecond)"`
	}
	var buf bytes.Buffer
	two, day := 2.0, time.Date(2020, 1, 2, 3, 4, 5, 0, time.UTC)
	parquet.Write(&buf, []row{{"Lee, \"Al\"", 1 << 63, []string{"x", "y"}, &two, -150, day}, {"#go", 7, nil, nil, 0, day}})
	return buf.String()
}

const parquetAsCSV = `from,to,weight,price,when
"Lee, ""Al""",9223372036854775808,2.0,-1.50,2020-01-02T03:04:05Z
"#go",7,,0.00,2020-01-02T03:04:05Z
`

// contents unpacks a stream, up to a megabyte of it.
func contents(name, data, member string) (string, error) {
	c := &Contents{Name: name, Reader: strings.NewReader(data)}
	defer c.Close()
	if err := c.unpack(member); err != nil {
		return "", err
	}
	text, err := io.ReadAll(io.LimitReader(c.Reader, 1<<20))
	return c.Ext + " " + string(text), err
}

type example struct{ name, data, member, want string }

func examples() []example {
	oneZip, oneTar := archives(edges, "d/README.txt", "d/g.csv", "d/meta.g")
	twoZip, twoTar := archives(edges, "g.csv", "h.tsv")
	nestedZip, _ := archives(inZstd(edges), "g.el.zst")
	table := inParquet()
	return []example{
		{"g.csv", edges, "", " " + edges},
		{"g.csv.gz", inGzip(edges), "", " " + edges},
		{"g.csv.xz", inXZ(edges), "", ".csv " + edges},
		{"g.CSV.zst", inZstd(edges), "", ".csv " + edges},
		{"a.zip", oneZip, "", ".csv " + edges},
		{"a.tar.gz", inGzip(oneTar), "", ".csv " + edges},
		{"a.zip", twoZip, "h.tsv", ".tsv " + edges},
		{"a.tar", twoTar, "h.tsv", ".tsv " + edges},
		{"a.zip", nestedZip, "", ".el " + edges},
		{"g.parquet", table, "", ".csv " + parquetAsCSV},

		{"a.zip", twoZip, "", `the archive has several files, ["g.csv" "h.tsv"]; pick one with -member`},
		{"a.tar", twoTar, "", `the archive has several files, ["g.csv" "h.tsv"]; pick one with -member`},
		{"a.tar", twoTar, "x", `the archive has no file "x", only ["g.csv" "h.tsv"]`},
		{"g.csv", edges, "x", "-member is for a zip or tar archive, and this is neither"},
		{"g.zst", inZstd(edges)[:12], "", "the zstd data is truncated"},
		{"g.xz", inXZ(edges)[:40], "", "the xz data is truncated"},
		{"a.tgz", strings.TrimSuffix(inGzip(oneTar), "\x00"), "", "the gzip data is truncated"},
		{"g.parquet", table[:len(table)-1], "", "the Parquet data is truncated"},
		{"g.parquet", table[:len(table)-8] + "\xff\xff\xff\x7fPAR1", "", "the Parquet data is damaged (its footer is longer than the file)"},
		{"g", inGzip(inGzip(inGzip(inGzip(inGzip(edges))))), "", "it is packed in more layers than the limit of 4"},
		{"g.zst", "\x28\xb5\x2f\xfd\x00\xa8\x01\x00\x00", "", "the zstd data looks back further than the limit of 128 MiB; unpack it with zstd -d --long=31"},
		{"g.xz", withLargestDictionary(inXZ(edges)), "", "the xz data looks back further than the limit of 128 MiB; unpack it with xz -d"},
	}
}

func TestContainers(t *testing.T) {
	for _, e := range examples() {
		got, err := contents(e.name, e.data, e.member)
		if err != nil {
			got = err.Error()
		}
		if got != e.want {
			t.Errorf("%s: got %q, want %q", e.name, got, e.want)
		}
	}
}

// Any bytes give contents, or an error that is worded for the user.
func FuzzContainers(f *testing.F) {
	for _, e := range examples() {
		f.Add([]byte(e.data))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		_, err := contents("a", string(data), "")
		if err != nil && !errors.As(err, new(refusal)) && !strings.Contains(err.Error(), "layers") {
			t.Fatal(err)
		}
	})
}

func TestParquetIsGuardedOnlyIfItHasAFormula(t *testing.T) {
	type row struct{ From, To string }
	for name, want := range map[string]string{"-7": "From,To\na,-7\n", "@me": "\"From\",To\na,'@me\n"} {
		path := filepath.Join(t.TempDir(), "g.parquet")
		if err := parquet.WriteFile(path, []row{{"a", name}}); err != nil {
			t.Fatal(err)
		}
		c, err := Open(path, Options{Guards: true})
		if err != nil {
			t.Fatal(err)
		}
		defer c.Close()
		if got, err := io.ReadAll(c.Reader); string(got) != want {
			t.Errorf("got %q, %v; want %q", got, err, want)
		}
	}
}
