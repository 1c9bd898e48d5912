// Package memory refuses allocations that cannot fit.
//
// A Go program that runs out of memory is killed, with no chance to say what it
// was doing. So code that allocates in proportion to its input does it through
// Make, which reserves the bytes before it takes them, or asks Check first.
//
// A request must pass the limits of the process (process.go) and the Budget of
// its call, if that has one (budget.go). The runtime is a guest in the process
// until it is told otherwise: see Own.
package memory

import (
	"fmt"
	"math"
	"os"
	"runtime"
	"sync"
	"sync/atomic"
	"unsafe"

	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
)

// Variable names the environment variable that overrides the limit.
const Variable = "BL2GO_MEMORY"

// unlimited stands for a bound that the system does not set.
const unlimited = math.MaxInt64

// owner is set when the process is a BLAStoff program, and hugePages when its
// heap may be given advice that outlasts our arrays.
var owner, hugePages atomic.Bool

// Own says that the process exists to run BLAStoff, so that the heap is ours to tune.
func Own() {
	owner.Store(true)
	UseHugePages()
	// Small arrays come from the start of the heap, where a fault for every page can
	// be half of a short program's time. Advice outlasts the array that it was given for.
	const start = 32 << 20
	preferHugePages(make([]byte, start))
	runtime.GC()
}

// UseHugePages lets Make ask for huge pages from now on.
func UseHugePages() { hugePages.Store(true) }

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

var limit = sync.OnceValue(func() int64 { return LimitAmong(1) })

// LimitAmong returns the limit of one of so many processes that share the machine's memory. Each has a ulimit to itself.
func LimitAmong(processes int) int64 {
	if size, _ := override(); size > 0 {
		return min(size, math.MaxInt)
	}
	size := min(installed()/8*7/int64(processes), addressable())
	if room := mappable(); room != unlimited {
		// Go never gives addresses back, so leave a share for the holes in its heap.
		size = min(size, (room+readHeap().mapped())/4*3)
	}
	return size
}

// Limit returns how many bytes the process may hold. If Variable is malformed, it
// returns the machine's limit, and Err and Check report the mistake.
func Limit() int64 { return limit() - forgone.Load() }

// forgone is the part of the limit that Lower has given up.
var forgone atomic.Int64

// Lower sets Limit to fewer bytes, for a process that does not have the machine to itself.
func Lower(bytes int64) { forgone.Store(max(0, limit()-bytes)) }

// Err returns an error if Variable is set to something other than a size.
func Err() error {
	_, err := override()
	return err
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

// A Request says what memory is wanted for.
type Request struct {
	Budget     *Budget // of the call, or nil
	Rows, Cols int     // of the matrix
	Uncleared  bool    // the caller writes each element before reading it
}

// Make returns n elements, unless they do not fit beside what is allocated and
// what other goroutines are about to allocate.
func Make[T Element](r Request, n int64) ([]T, error) {
	bytes := float64(unsafe.Sizeof(T(0))) * float64(n)
	if bytes <= Negligible {
		return make([]T, n), nil
	}
	if err := r.reserve(bytes); err != nil {
		return nil, err
	}
	var array []T
	defer func() { r.settle(bytes, bytesOf(array)) }()
	if r.Uncleared {
		array = Uncleared[T](int(n))
	} else {
		array = make([]T, n)
	}
	if hugePages.Load() {
		preferHugePages(array)
	}
	return array, nil
}

// Negligible is the size up to which an array is not worth asking about.
const Negligible = 1 << 12

// Check returns an error unless that many bytes would fit now. It is for failing
// early, and for arrays that grow by append; it reserves nothing.
func (r Request) Check(bytes float64) error {
	err := r.reserve(bytes)
	if err == nil {
		r.settle(bytes, nil)
	}
	return err
}

// Check is Request.Check for a matrix of that shape, outside any call's budget.
func Check(rows, cols int, bytes float64) error {
	return Request{Rows: rows, Cols: cols}.Check(bytes)
}

func (r Request) reserve(bytes float64) error {
	if err := Err(); err != nil {
		return err
	}
	obstacle := r.Budget.reserve(bytes)
	if obstacle == "" {
		if obstacle = process.reserve(bytes); obstacle == "" {
			return nil
		}
		r.Budget.settle(bytes, nil)
	}
	return fault.As(fault.ErrMemory, fmt.Errorf("out of memory: a %dx%d matrix needs %s, but %s", r.Rows, r.Cols, FormatSize(bytes), obstacle))
}

// settle ends a reservation, and records the array that came of it, if any.
func (r Request) settle(bytes float64, array []byte) {
	r.Budget.settle(bytes, array)
	process.settle(bytes, array)
}

func bytesOf[T Element](array []T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(array))), len(array)*int(unsafe.Sizeof(T(0))))
}
