// Package kernel writes the GPU's kernels, and launches them.
//
// The loops are the .h files here, and know no arithmetic. That comes from Nodes, whose
// operators are the host's own, translated from package algebra by gen. A kernel that meets
// what it cannot vouch for, such as an overflow, says that it is unsure and carries on.
package kernel

//go:generate go run ./gen

import (
	"embed"
	"strings"

	"github.com/blastoff-lang/bl2go/rtlib/gpu/internal/device"
	"github.com/blastoff-lang/bl2go/rtlib/gpu/internal/driver"
)

//go:embed *.h
var files embed.FS

func text(name string) string {
	text, err := files.ReadFile(name)
	if err != nil {
		panic(err) // embedded files can always be read
	}
	return string(text)
}

// source returns a loop with those functions. Each of macros is a name, and perhaps its value.
func source(loop string, functions string, macros ...string) device.Source {
	defines := ""
	for _, macro := range macros {
		defines += "#define " + macro + "\n"
	}
	return device.Source{Key: loop + defines + functions, Text: func() string {
		return strings.Join([]string{defines, text("prelude.h"), text("operators_gen.h"), functions, text(loop)}, "\n")
	}}
}

// A Queue launches the kernels of one call.
type Queue struct {
	*device.Call
	status *device.Buffer
	doubts bool // a kernel that may be unsure has run since the status was read
}

// NewQueue returns a Queue that launches through c.
func NewQueue(c *device.Call) *Queue { return &Queue{Call: c} }

// groupsFor returns how many groups have so many threads.
func groupsFor(threads int) int { return max(1, (threads+driver.GroupSize-1)/driver.GroupSize) }

// groupsToLoop is groupsFor for threads that go on to further work: as many as the device runs at once.
func (q *Queue) groupsToLoop(threads int) int {
	const perUnit = 8
	return min(groupsFor(threads), perUnit*q.Units)
}

func words(numbers ...int) []uint64 {
	list := make([]uint64, len(numbers))
	for i, n := range numbers {
		list[i] = uint64(n)
	}
	return list
}

// Place writes a list's exceptions, which are all iso if vals is nil, into the words of y.
func (q *Queue) Place(y, idx, vals *device.Buffer, iso uint64) {
	if idx != nil {
		count := idx.Bytes / 4
		q.Launch(q.Kernel(source("place.h", "")), q.groupsToLoop(count), []uint64{uint64(count), iso}, y, idx, vals)
	}
}
