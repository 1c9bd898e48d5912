package unpack

import (
	"bytes"
	"io"
	"runtime"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"
)

func liveHeap() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

// A small container may expand to any size, so none may be held whole.
func TestExpansionIsStreamed(t *testing.T) {
	const size, step, mostHeld = 32 << 20, 4 << 20, 16 << 20
	name := strings.Repeat("a", 1023)
	text := strings.Repeat(name+"\n", size/1024)
	zipped, tarred := archives(text, "g.csv")

	type row struct {
		Name string `parquet:"name,dict"`
	}
	var table bytes.Buffer
	w := parquet.NewGenericWriter[row](&table)
	for range size / 1024 {
		w.Write([]row{{name}})
	}
	w.Close()

	for file, data := range map[string]string{
		"g.zst": inZstd(text), "g.xz": inXZ(text), "g.zip": zipped, "g.tar.zst": inZstd(tarred), "g.parquet": table.String(),
	} {
		before, held, read := liveHeap(), int64(0), int64(0)
		c := &Contents{Name: file, Reader: strings.NewReader(data)}
		err := c.unpack("")
		for err == nil {
			var n int64
			n, err = io.CopyN(io.Discard, c.Reader, step)
			read, held = read+n, max(held, liveHeap()-before)
		}
		c.Close()
		if err != io.EOF || read < size || held > mostHeld {
			t.Errorf("%s: read %d of %d bytes, holding up to %d, and ended with %v", file, read, size, held, err)
		}
	}
	// Freeing these meanwhile would hide as much growth.
	runtime.KeepAlive(text)
	runtime.KeepAlive(tarred)
}
