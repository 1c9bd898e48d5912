package main

import (
	"bufio"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"strconv"

	"github.com/blastoff-lang/bl2go/bench/graphs"
)

const loadingProgram = `mode = toNumber(arg(1));
if (mode == 0) G = loadGraph(arg(0));
else G, names = loadLabelled(arg(0));
printf("seconds %g entries %d\n", clock(), nnz(G));
if (argc() > 2) save(arg(2), G, compressed => 0);
`

// loading times whole processes that load one directed graph, listed in random
// order, by number, by name and from an uncompressed archive.
func (b *bench) loading() {
	g := graphs.Kronecker(*scale)
	edges := shuffledEdges(g)
	numbered, named, archive := filepath.Join(b.dir, "numbered.csv"), filepath.Join(b.dir, "named.csv"), filepath.Join(b.dir, "stored.npz")
	writeEdges(numbered, edges, func(line []byte, v uint32) []byte { return strconv.AppendUint(line, uint64(v), 10) })
	writeEdges(named, edges, func(line []byte, v uint32) []byte {
		return strconv.AppendUint(append(line, "user_"...), uint64(v*2654435761), 36) // an odd factor keeps them distinct
	})
	executable := b.compile("loading", loadingProgram)
	execute(executable, numbered, "0", archive)

	heading(fmt.Sprintf("Loading %s, %d stored edges in random order; ms", g.Name, len(edges)),
		"File", "MiB", "Load", "Over numbers", "Over reading the bytes", "One thread over all", "Peak bytes for each edge")
	files := []struct {
		about, path, mode string
		peak              int
	}{
		{about: "CSV of numbers", path: numbered, mode: "0"},
		{about: "CSV of names, with the names", path: named, mode: "1"},
		{about: "uncompressed .npz", path: archive, mode: "0"},
	}
	var rows []func() []ms
	for k := range files {
		f := &files[k]
		rows = append(rows, func() []ms {
			all, mebibytes := loadOnce(executable, len(edges), runtime.GOMAXPROCS(0), f.path, f.mode)
			alone, _ := loadOnce(executable, len(edges), 1, f.path, f.mode)
			f.peak = max(f.peak, mebibytes)
			return []ms{all, alone, once(func() { readThrough(f.path) })}
		})
	}
	times := inRounds(rows)
	for k, f := range files {
		all, alone, raw := times[k][0], times[k][1], times[k][2]
		row(f.about, must(os.Stat(f.path)).Size()>>20, all, all.over(times[0][0]), all.over(raw), alone.over(all), fmt.Sprintf("%.1f", float64(f.peak<<20)/float64(len(edges))))
	}
}

func loadOnce(executable string, entries, threads int, args ...string) (took ms, peak int) {
	const variable = "GOMAXPROCS"
	defer os.Setenv(variable, os.Getenv(variable))
	check(os.Setenv(variable, strconv.Itoa(threads)))
	r, peak := execute(executable, args...)
	agree("entries loaded from "+args[0], r.numbers(`entries (\S+)`)[0], float64(entries))
	return r.best(`seconds (\S+)`), peak
}

func shuffledEdges(g *graphs.Graph) (edges [][2]uint32) {
	for u := range g.Vertices() {
		for _, v := range g.Columns[g.Offsets[u]:g.Offsets[u+1]] {
			edges = append(edges, [2]uint32{uint32(u), uint32(v)})
		}
	}
	rand.New(rand.NewPCG(6, 6)).Shuffle(len(edges), func(i, j int) { edges[i], edges[j] = edges[j], edges[i] })
	return edges
}

func writeEdges(path string, edges [][2]uint32, vertex func(line []byte, v uint32) []byte) {
	writing(func(w io.Writer) error {
		out := bufio.NewWriter(w)
		out.WriteString("source,target\n")
		for _, e := range edges {
			out.Write(append(vertex(append(vertex(out.AvailableBuffer(), e[0]), ','), e[1]), '\n'))
		}
		return out.Flush()
	})(path)
}

// readThrough reads a file from the disk's cache on one thread, as cat does, and keeps nothing.
func readThrough(path string) {
	f, buffer := must(os.Open(path)), make([]byte, 256<<10)
	defer f.Close()
	for err := error(nil); err != io.EOF; {
		if _, err = f.Read(buffer); err != io.EOF {
			check(err)
		}
	}
}
