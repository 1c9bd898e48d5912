// Package memory refuses allocations that cannot fit.
//
// A Go program that runs out of memory is killed, with no chance to say what it
// was doing. So code that is about to allocate in proportion to its input asks
// Check first.
package memory

import (
	"fmt"
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"sync/atomic"
)

// Variable names the environment variable that overrides the limit.
const Variable = "BL2GO_MEMORY"

// unlimited stands for a bound that the system does not set.
const unlimited = math.MaxInt64

// Requests are looked into only once they add up to this many bytes.
const trifle = 4 << 20

// unexamined counts the bytes granted since the heap was last looked at.
var unexamined atomic.Int64

// override is the value of Variable, or 0 if it is not set.
var override = sync.OnceValues(func() (int64, error) {
	text := os.Getenv(Variable)
	if text == "" {
		return 0, nil
	}
	size, ok := parseSize(text)
	if !ok {
		return 0, fmt.Errorf("%s=%q is not a size; write it like 8GiB or 500M", Variable, text)
	}
	return size, nil
})

var limit = sync.OnceValue(func() int64 {
	if size, _ := override(); size > 0 {
		return min(size, math.MaxInt)
	}
	size := min(installed()/8*7, addressable())
	if room := mappable(); room != unlimited {
		// Go never gives addresses back, so leave a share for the holes in its heap.
		size = min(size, (room+readHeap().mapped())/4*3)
	}
	return size
})

// Limit returns how many bytes the heap may hold. If Variable is malformed, it
// returns the machine's limit, and Err and Check report the mistake.
func Limit() int64 { return limit() }

// Err returns an error if Variable is set to something other than a size.
func Err() error {
	_, err := override()
	return err
}

// Check returns an error unless the given number of bytes, wanted for a matrix
// of the given shape, fit beside what is already allocated.
func Check(rows, cols int, bytes float64) error {
	if err := Err(); err != nil {
		return err
	}
	if bytes < trifle && unexamined.Add(int64(bytes)) < trifle {
		return nil
	}
	unexamined.Store(0)
	obstacle := examine(bytes)
	if obstacle != "" && bytes <= float64(Limit()) {
		debug.FreeOSMemory()
		obstacle = examine(bytes)
	}
	if obstacle == "" {
		return nil
	}
	return fmt.Errorf("out of memory: a %dx%d matrix needs %s, but %s", rows, cols, FormatSize(bytes), obstacle)
}

// examine says what stands in the way of an allocation, if anything does.
func examine(bytes float64) (obstacle string) {
	const advice = "set " + Variable + " to change it, as in " + Variable + "=16GiB"
	limit, heap := float64(Limit()), readHeap()
	switch {
	case bytes > limit:
		return fmt.Sprintf("the limit is %s; %s", FormatSize(limit), advice)
	case bytes+float64(heap.resident()) > limit:
		return fmt.Sprintf("%s are in use and the limit is %s; %s", FormatSize(float64(heap.resident())), FormatSize(limit), advice)
	}
	// Without fresh addresses the request must fit one hole in the heap. The
	// runtime does not tell how large they are, so ask for a wide margin.
	if room := float64(mappable()); bytes > room && 4*bytes > float64(heap.free+heap.released) {
		return fmt.Sprintf("ulimit leaves only %s of address space; raise it, for %s cannot", FormatSize(room), Variable)
	}
	return ""
}

// addressable returns the heap size that pointers can be relied on to reach.
func addressable() int64 {
	switch {
	case runtime.GOARCH == "wasm":
		return 2 << 30
	case math.MaxInt == math.MaxInt32:
		return 5 << 28
	}
	return unlimited
}

// A heap is the runtime's account of its addresses, in bytes.
type heap struct {
	used     int64 // objects, live or not yet swept, and stacks
	free     int64 // vacant, and still backed by memory
	released int64 // vacant, and returned to the system
}

func (h heap) resident() int64 { return h.used + h.free }
func (h heap) mapped() int64   { return h.resident() + h.released }

func readHeap() heap {
	samples := []metrics.Sample{
		{Name: "/memory/classes/heap/objects:bytes"},
		{Name: "/memory/classes/heap/unused:bytes"},
		{Name: "/memory/classes/heap/stacks:bytes"},
		{Name: "/memory/classes/heap/free:bytes"},
		{Name: "/memory/classes/heap/released:bytes"},
	}
	metrics.Read(samples)
	at := func(i int) int64 { return int64(samples[i].Value.Uint64()) }
	return heap{used: at(0) + at(1) + at(2), free: at(3), released: at(4)}
}
