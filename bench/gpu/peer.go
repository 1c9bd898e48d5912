package main

import (
	"bytes"
	_ "embed"
	"fmt"
	"io"
	"log"
	"os/exec"
	"time"
	"unsafe"

	"github.com/blastoff-lang/bl2go/bench/graphs"
)

//go:embed pagerank.py
var cupyScript string

// cupyRound returns CuPy's time for a round of PageRank on g, and its sum of the squared ranks.
// The time is 0 if there is no CuPy.
func cupyRound(g *graphs.Graph, rounds int) (took time.Duration, squares float64) {
	if exec.Command("python3", "-c", "import cupy").Run() != nil {
		return 0, 0
	}
	cmd := exec.Command("python3", "-c", cupyScript, fmt.Sprint(g.Vertices()), fmt.Sprint(len(g.Columns)), fmt.Sprint(rounds))
	cmd.Stdin, cmd.Stderr = io.MultiReader(raw(g.Offsets), raw(g.Columns)), log.Writer()
	var seconds float64
	must(fmt.Sscan(string(must(cmd.Output())), &seconds, &squares))
	return time.Duration(seconds * 1e9), squares
}

func raw[T int | uint32](array []T) io.Reader {
	return bytes.NewReader(unsafe.Slice((*byte)(unsafe.Pointer(&array[0])), len(array)*int(unsafe.Sizeof(array[0]))))
}
